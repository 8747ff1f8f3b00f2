package wiretest_test

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func golden[T any](t *testing.T, update, path string, samples ...T) string {
	t.Setenv("WIRETEST_UPDATE", update)
	r := &recorder{TB: t}
	wiretest.Golden(r, path, samples...)
	return r.failure
}

// afterChange locks the format of one type, and returns the failure of another.
func afterChange[Before, After any](t *testing.T) string {
	path := filepath.Join(t.TempDir(), "new folder", "format.jsonl")
	require.Empty(t, golden[Before](t, "1", path))
	require.Empty(t, golden[Before](t, "", path))
	return strings.ReplaceAll(strings.TrimPrefix(golden[After](t, "", path), "wiretest: "+reflect.TypeFor[After]().String()), path, "")
}

func TestGoldenNamesTheFieldThatHasChanged(t *testing.T) {
	for _, c := range []struct {
		change, field string
		failure       func(*testing.T) string
	}{
		{"swapped fields", "From|To", afterChange[struct {
			From, To uint32 `wire:"u32le"`
		}, struct {
			To, From uint32 `wire:"u32le"`
		}]},
		{"swapped bools", "Paid|Sent", afterChange[struct{ Paid, Open, Sent bool }, struct{ Sent, Open, Paid bool }]},
		{"swapped bits", "Paid|Sent", afterChange[struct {
			Rest       uint8 `wire:"bits=6"`
			Paid, Sent bool  `wire:"bits=1"`
		}, struct {
			Rest       uint8 `wire:"bits=6"`
			Sent, Paid bool  `wire:"bits=1"`
		}]},
		{"swapped arms", "Buy|Sell", afterChange[struct {
			_    wire.Union `wire:"u8"`
			Buy  *struct{}  `wire:"case=0"`
			Sell *struct{}  `wire:"case=1"`
		}, struct {
			_    wire.Union `wire:"u8"`
			Buy  *struct{}  `wire:"case=1"`
			Sell *struct{}  `wire:"case=0"`
		}]},
		{"a new arm", "Order", afterChange[struct {
			Order struct {
				_   wire.Union `wire:"u32le"`
				Buy *bool      `wire:"case=0"`
			}
		}, struct {
			Order struct {
				_    wire.Union `wire:"u32le"`
				Buy  *bool      `wire:"case=0"`
				Sell *bool      `wire:"case=1"`
			}
		}]},
		{"a renamed field", "Paid", afterChange[struct{ Paid bool }, struct{ Sent bool }]},
		{"wider", "Field", afterChange[struct {
			Field uint32 `wire:"u16le"`
			Next  uint8
		}, struct {
			Field uint32 `wire:"u32le"`
			Next  uint8
		}]},
		{"narrower", "Field", afterChange[struct {
			Field uint32 `wire:"u32le"`
			Next  uint8
		}, struct {
			Field uint32 `wire:"u16le"`
			Next  uint8
		}]},
		{"byte order", "Field", afterChange[struct {
			Field uint32 `wire:"u32le"`
			Next  uint8
		}, struct {
			Field uint32 `wire:"u32be"`
			Next  uint8
		}]},
		{"a higher max", "Field", afterChange[struct {
			Field uint32 `wire:"u32le,max=1000"`
			Next  uint8
		}, struct {
			Field uint32 `wire:"u32le,max=1001"`
			Next  uint8
		}]},
		{"a lower min", "Field", afterChange[struct {
			Field int16 `wire:"i16le,min=-5"`
			Next  uint8
		}, struct {
			Field int16 `wire:"i16le,min=-6"`
			Next  uint8
		}]},
		{"a new max", "Field", afterChange[struct {
			Field uint32 `wire:"u32le"`
			Next  uint8
		}, struct {
			Field uint32 `wire:"u32le,max=4294967294"`
			Next  uint8
		}]},
		{"a longer list", "Field", afterChange[struct {
			Field []byte `wire:"leb128,max=5_000_000"`
			Next  uint8
		}, struct {
			Field []byte `wire:"leb128,max=5_000_001"`
			Next  uint8
		}]},
		{"a shorter list", "Field", afterChange[struct {
			Field []byte `wire:"leb128,max=5_000_000"`
			Next  uint8
		}, struct {
			Field []byte `wire:"leb128,max=4_999_999"`
			Next  uint8
		}]},
		{"a list gains a max", "Field", afterChange[struct {
			Field []byte `wire:"u32le"`
			Next  uint8
		}, struct {
			Field []byte `wire:"u32le,max=5_000_000"`
			Next  uint8
		}]},
		{"another count", "Field", afterChange[struct {
			Field []byte `wire:"u8,max=9"`
			Next  uint8
		}, struct {
			Field []byte `wire:"compactsize,max=9"`
			Next  uint8
		}]},
		{"a longer C string", "Field", afterChange[struct {
			Field string `wire:"end=00,max=500"`
			Next  uint8
		}, struct {
			Field string `wire:"end=00,max=501"`
			Next  uint8
		}]},
		{"a bound in a frame", "Field", afterChange[struct {
			Field uint64 `wire:"size=u8,leb128,max=16383"`
			Next  uint8
		}, struct {
			Field uint64 `wire:"size=u8,leb128,max=16384"`
			Next  uint8
		}]},
		{"a wide bound", "Field", afterChange[struct {
			Field big.Int `wire:"u128le,max=77"`
			Next  uint8
		}, struct {
			Field big.Int `wire:"u128le,max=78"`
			Next  uint8
		}]},
		{"no longer sorted", "Field", afterChange[struct {
			Field []uint8 `wire:"u8,sorted"`
			Next  uint8
		}, struct {
			Field []uint8 `wire:"u8"`
			Next  uint8
		}]},
		{"no longer text", "Field", afterChange[struct {
			Field string `wire:"u8"`
			Next  uint8
		}, struct {
			Field string `wire:"u8,binary"`
			Next  uint8
		}]},
		{"another choice", "Field", afterChange[struct {
			Field uint16 `wire:"u16le,oneof=5|900"`
			Next  uint8
		}, struct {
			Field uint16 `wire:"u16le,oneof=5|900..901"`
			Next  uint8
		}]},
		{"a carried count", "Field", afterChange[struct {
			_     uint32 `wire:"u32le,lenof=Field/4+1"`
			Field []byte `wire:"max=400_000"`
		}, struct {
			_     uint32 `wire:"u32le,lenof=Field/4+1"`
			Field []byte `wire:"max=400_004"`
		}]},
	} {
		assert.Regexp(t, c.field, c.failure(t), c.change)
	}
}

func TestGoldenAllowsAnotherDeclarationOfTheSameFormat(t *testing.T) {
	type tagged struct {
		Amount uint64 `wire:"u64le"`
		Memo   string `wire:"u32le"`
	}
	type untagged struct {
		_      wire.Defaults `wire:"borsh"`
		Amount uint64
		Memo   string
	}
	assert.Empty(t, afterChange[tagged, untagged](t))
	assert.Empty(t, afterChange[everyTag, everyTag](t))
}

type score struct {
	Points uint8 `wire:"max=9"`
}

func TestGoldenFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "score.jsonl")
	assert.Contains(t, golden[score](t, "", path), "write it with WIRETEST_UPDATE=1")
	assert.NoFileExists(t, path)
	assert.Contains(t, golden(t, "1", path, score{10}), "sample 0 is not valid")

	require.Empty(t, golden(t, "1", path, score{7}))
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Subset(t, strings.Split(string(text), "\n"), []string{
		`{"hex":"07","value":{"Points":7}}`,
		`{"hex":"09","value":{"Points":9}}`,
		`{"hex":"0a","error":{"class":"limit","path":"Points","offset":0}}`,
		`{"hex":"","error":{"class":"truncated","path":"Points","offset":0}}`,
	})
	require.Empty(t, golden(t, "1", path, score{7}))
	again, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, text, again)
	assert.Contains(t, golden(t, "", path, score{7}, score{5}), "sample 1 is not in")

	for content, want := range map[string]string{
		"\n":                                "missing or empty",
		`{"hex":"07"}`:                      ":1: a line is one object",
		`{"hex":"7","value":1}`:             ":1: encoding/hex",
		"\n<<<<<<<":                         ":2: invalid character",
		`{"hex":"07","value":{"Points":8}}`: "the bytes differ from Points on",
		`{"hex":"0a","error":{"class":"limit","path":"Points","offset":1}}`: "is now refused as limit in Points at byte 0",
	} {
		require.NoError(t, os.WriteFile(path, []byte(content), 0o644))
		assert.Contains(t, golden[score](t, "", path), want)
	}
	require.NoError(t, os.WriteFile(path, bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")), 0o644))
	assert.Empty(t, golden[score](t, "", path))
}

type (
	armed[Arms any] struct {
		Kind string `wire:"u8"`
		Body Arms   `wire:"switch=Kind"`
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
	const want = `strictwire layout 1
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
	require.NoError(t, os.WriteFile(layout, []byte("\ufeffstrictwire layout 1\r\n(value) struct\r\nPoints  u8,max=9\r\n\r\n"), 0o644))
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
	message[Arms any] struct {
		Version uint16 `wire:"u16be,min=1"`
		Name    string `wire:"u8"`
		Bodies  []Arms `wire:"u8"`
	}
	twoArms struct {
		_    wire.Union `wire:"u8"`
		Move *point     `wire:"case=0"`
		Say  *string    `wire:"case=1,leb128"`
	}
	threeArms struct {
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
	before, _ := linesOf[message[twoArms]](t)
	after, _ := linesOf[message[threeArms]](t)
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
