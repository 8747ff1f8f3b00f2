package wiretest_test

import (
	"bytes"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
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
		{"swapped variants", "Buy|Sell", afterChange[struct {
			_    wire.Union `wire:"u8"`
			Buy  *struct{}  `wire:"case=0"`
			Sell *struct{}  `wire:"case=1"`
		}, struct {
			_    wire.Union `wire:"u8"`
			Buy  *struct{}  `wire:"case=1"`
			Sell *struct{}  `wire:"case=0"`
		}]},
		{"a new variant", "Order", afterChange[struct {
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
