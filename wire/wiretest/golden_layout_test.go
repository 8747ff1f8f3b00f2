package wiretest_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

type (
	armed[Variants any] struct {
		Kind string   `wire:"u8"`
		Body Variants `wire:"switch=Kind"`
	}
	tenLabels struct {
		_     wire.Union
		Box   *uint8  `wire:"case='a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'"`
		Other *[]byte `wire:"case=default,rest"`
	}
	nineLabels struct {
		_     wire.Union
		Box   *uint8  `wire:"case='a'|'b'|'c'|'d'|'e'|'f'|'h'|'i'|'j'"`
		Other *[]byte `wire:"case=default,rest"`
	}

	guarded struct {
		N uint8
		_ crc `wire:"u32le,sumof=N"`
	}
	unguarded guarded
)

func (g *guarded) CheckWire() error {
	if g.N == 77 {
		return errors.New("unlucky")
	}
	return nil
}

func layoutOf[T any](t *testing.T) string {
	path := filepath.Join(t.TempDir(), "format.jsonl")
	require.Empty(t, golden[T](t, "1", path))
	text, err := os.ReadFile(strings.TrimSuffix(path, "jsonl") + "layout")
	require.NoError(t, err)
	return string(text)
}

func TestGoldenCannotMissAChangeOfTags(t *testing.T) {
	assert.Regexp(t, `was: B if=Flags&0x2==2,u16be\n.*now: B if=Flags&0x2==2,u16le`, afterChange[struct {
		Flags uint8
		A     uint8  `wire:"if=Flags&1"`
		B     uint16 `wire:"if=Flags&2,u16be"`
	}, struct {
		Flags uint8
		A     uint8  `wire:"if=Flags&1"`
		B     uint16 `wire:"if=Flags&2,u16le"`
	}](t))
	assert.Contains(t, afterChange[struct {
		Len     uint8
		Len64   uint64 `wire:"if=Len==127,u64be,min=65536"`
		Payload []byte `wire:"len=Len64"`
	}, struct {
		Len     uint8
		Len64   uint64 `wire:"if=Len==127,u64le,min=65536"`
		Payload []byte `wire:"len=Len64"`
	}](t), "now: Len64 ")
	assert.Contains(t, afterChange[armed[tenLabels], armed[nineLabels]](t), "now: Body.Box ")
	assert.Contains(t, afterChange[struct {
		_ wire.Union `wire:"u8"`
		A *bool      `wire:"case=0"`
	}, struct {
		_   wire.Union `wire:"u8"`
		A   *bool      `wire:"case=0"`
		New *bool      `wire:"case=9"`
	}](t), "now: New case=9")
	assert.Contains(t, afterChange[struct {
		N uint8 `wire:"oneof=1|2"`
	}, struct {
		N uint8 `wire:"oneof=1|2|10"`
	}](t), "now: N u8,oneof=1..2|10")
	assert.Contains(t, afterChange[struct {
		M map[string]uint8 `wire:"u8,dive,keys,u8,endkeys"`
	}, struct {
		M map[string]uint8 `wire:"u8,sorted=bytes,dive,keys,u8,endkeys"`
	}](t), "now: M map,u8,sorted=bytes")
	assert.Contains(t, afterChange[struct{ G guarded }, struct{ G unguarded }](t), "was: G check,struct")
}

type (
	point  struct{ X, Y uint8 }
	corner struct{ X, Y uint8 }
	Head   struct{ Kind uint8 }
	chain  struct {
		Next *chain `wire:"optional"`
	}
)

func TestALayoutDoesNotDependOnSpelling(t *testing.T) {
	type one struct {
		_ uint16 `wire:"u16be,const=0x4350"`
		Head
		From, To point
		Name     string  `wire:"if=Kind>1,binary,u8,max=255"`
		Level    *uint8  `wire:"if=Kind&4,u32le,oneof=3|1|2"`
		Key      [2]byte `wire:"const='hi'"`
		Rest     chain
		Choice   struct {
			_ wire.Union `wire:"u8"`
			B *bool      `wire:"case=2"`
			A *bool      `wire:"case=1"`
		}
	}
	type other struct {
		_     wire.Defaults `wire:"le,case=u8"`
		_     [2]byte       `wire:"const='CP'"`
		Kind  uint8
		From  point
		To    corner
		Name  []byte `wire:"size=u8,if=Kind>=2"`
		Level uint32 `wire:"if=Kind&4==4,min=1,max=3"`
		Key   []byte `wire:"len=2,const=6869"`
		Rest  struct {
			Next *chain `wire:"optional"`
		}
		Choice struct {
			_ wire.Union
			A *bool `wire:"case=0x1"`
			B *bool `wire:"case=2"`
		}
	}
	const want = `strictwire layout 2
(value) struct
_1 bytes,len=2,const=4350
Kind u8
From struct
From.X u8
From.Y u8
To struct like From
Name if=Kind==2..255,bytes,u8
Level if=Kind&0x4==4,u32le,min=1,max=3
Key bytes,len=2,const=6869
Rest struct
Rest.Next optional=u8,struct like Rest
Choice union,u8
Choice.A case=1,bool,u8
Choice.B case=2,bool,u8
`
	assert.Equal(t, want, layoutOf[one](t))
	assert.Equal(t, want, layoutOf[other](t))
}

func TestAFileWithNoLayoutPassesWithAHint(t *testing.T) {
	folder := t.TempDir()
	path, layout := filepath.Join(folder, "score.jsonl"), filepath.Join(folder, "score.layout")
	require.Empty(t, golden[score](t, "1", path))
	require.NoError(t, os.WriteFile(layout, []byte("\ufeffstrictwire layout 2\r\n(value) struct\r\nPoints  u8,max=9\r\n\r\n"), 0o644))
	assert.Empty(t, golden[score](t, "", path))
	require.NoError(t, os.WriteFile(layout, nil, 0o644))
	assert.Contains(t, golden[score](t, "", path), "does not start with")

	require.NoError(t, os.Remove(layout))
	r := &recorder{TB: t}
	wiretest.Golden[score](r, path)
	assert.Empty(t, r.failure)
	assert.Contains(t, r.log, "score.layout is missing")
}

// linesOf writes the golden file of T, and returns its lines and the log.
