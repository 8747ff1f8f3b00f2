package wiretest_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func linesOf[T any](t *testing.T) (lines []string, log string) {
	t.Setenv("WIRETEST_UPDATE", "1")
	path, r := filepath.Join(t.TempDir(), "format.jsonl"), &recorder{TB: t}
	wiretest.Golden[T](r, path)
	require.Empty(t, r.failure)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(text)), "\n"), r.log
}

func TestEveryFieldAndLabelIsInAValidLine(t *testing.T) {
	lines, log := linesOf[struct {
		Flags, Type uint8
		A           uint8  `wire:"if=Flags&1"`
		B           uint16 `wire:"if=Flags&2,u16be"`
		C           uint8  `wire:"if=Type==1"`
		D           uint16 `wire:"if=Type==77,u16be,oneof=5|900|4000"`
		Inner       struct {
			E uint8 `wire:"if=^Flags&0x40"`
		} `wire:"if=Flags&4"`
		Box armed[tenLabels]
	}](t)
	assert.Empty(t, log)
	text := strings.Join(lines, "\n")
	for _, pattern := range []string{`"A":[1-9]`, `"B":[1-9]`, `"C":[1-9]`, `"D":5\b`, `"D":900`, `"D":4000`, `"E":[1-9]`, `"Other":"\w`} {
		assert.Regexp(t, pattern, text)
	}
	for _, label := range "abcdefghij" {
		assert.Contains(t, text, `"Kind":"`+string(label)+`","Body":{"Box"`)
	}
	for _, log := range []string{logOf[everyTag](t), logOf[laterWords](t)} {
		assert.Empty(t, log)
	}

	assert.Contains(t, logOf[struct {
		Len     uint8
		Len64   uint64 `wire:"if=Len==127,u64be,min=65536"`
		Payload []byte `wire:"len=Len64"`
	}](t), "Len64 other than zero, or Payload other than zero; pass samples")
}

func logOf[T any](t *testing.T) string {
	_, log := linesOf[T](t)
	return log
}

func TestSumsAreRightAroundAFault(t *testing.T) {
	lines, _ := linesOf[struct {
		On bool
		_  crc `wire:"u32le,sumof=On"`
		N  struct {
			_     crc   `wire:"u32le,sumof=.."`
			Level uint8 `wire:"max=9"`
		}
	}](t)
	assert.Contains(t, strings.Join(lines, "\n"), `"Level":9`)
	assert.Contains(t, strings.Join(lines, "\n"), `"class":"limit","path":"N.Level"`)

	r := &recorder{TB: t}
	wiretest.Check[struct {
		Flag truthy
		_    crc `wire:"u32le,sumof=Flag"`
	}](r)
	assert.Contains(t, r.failure, "encode back as", "the lenient hook is behind a sum")
}

type (
	message[Variants any] struct {
		Version uint16     `wire:"u16be,min=1"`
		Name    string     `wire:"u8"`
		Bodies  []Variants `wire:"u8"`
	}
	twoVariants struct {
		_    wire.Union `wire:"u8"`
		Move *point     `wire:"case=0"`
		Say  *string    `wire:"case=1,leb128"`
	}
	threeVariants struct {
		_    wire.Union `wire:"u8"`
		Move *point     `wire:"case=0"`
		Say  *string    `wire:"case=1,leb128"`
		Pay  *uint64    `wire:"case=9,u64le"`
	}

	box struct {
		_    uint32 `wire:"u32be,sizeof=.."`
		Type [4]byte
		Body struct {
			_        wire.Union
			Children *[]box          `wire:"case='moov'|'trak'|'mdia',rest"`
			Table    *map[uint8]*box `wire:"case='stbl',u8,dive,optional"`
			Pair     *[2]box         `wire:"case='pair'"`
			Other    *[]byte         `wire:"case=default,rest,max=100000"`
		} `wire:"switch=Type"`
	}
)

func TestAGoldenFileIsStableAndSmall(t *testing.T) {
	before, _ := linesOf[message[twoVariants]](t)
	after, _ := linesOf[message[threeVariants]](t)
	rewritten := slices.DeleteFunc(before, func(line string) bool { return slices.Contains(after, line) })
	assert.LessOrEqual(t, len(rewritten), 2, "%q", rewritten)

	lines, log := linesOf[box](t)
	assert.Empty(t, log)
	assert.Less(t, len(strings.Join(lines, "")), 32<<10)
}

type nonEmpty struct {
	B []byte `wire:"rest,min=1"`
}

func (n nonEmpty) CheckWire() error {
	if n.B[0] == 77 {
		return errors.New("unlucky")
	}
	return nil
}

func TestACheckSeesOnlyValuesThatKeepTheirTags(t *testing.T) {
	lines, _ := linesOf[nonEmpty](t)
	assert.Contains(t, lines, `{"hex":"","error":{"class":"limit","path":"B","offset":0}}`)
}
