package wiretest_test

import (
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// A change writes a lock, and returns what Golden says after one thing has been altered.
type change func(t *testing.T) string

func between[Before, After any](before, after []wire.Option) change {
	return func(t *testing.T) string {
		path := filepath.Join(t.TempDir(), "format.jsonl")
		for _, update := range []string{"1", ""} {
			t.Setenv("WIRETEST_UPDATE", update)
			wiretest.Of[Before](before...).Golden(t, path)
		}
		r := &recorder{TB: t}
		wiretest.Of[After](after...).Golden(r, path)
		return r.failure
	}
}

func ofOptions[T any](before, after wire.Option, common ...wire.Option) change {
	return between[T, T](append(slices.Clone(common), before), append(slices.Clone(common), after))
}

func ofTag[T any](before, after string) change {
	return ofOptions[T](wire.Tag(before), wire.Tag(after))
}

func ofFormat[T any](before, after string) change {
	return ofOptions[T](wire.Format(before), wire.Format(after))
}

// ofParam changes $N from 1 to 2.
func ofParam[T any]() change { return ofOptions[T](wire.Param("N", 1), wire.Param("N", 2)) }

func ofType[Before, After any]() change { return between[Before, After](nil, nil) }

func ofAdding(option wire.Option) change {
	return ofOptions[[]byte](wire.Tag("u8"), option, wire.Tag("u8"))
}

type (
	seconds      time.Time
	milliseconds time.Time
	xorSum       uint8
)

func writeTime(w *wire.Writer, count int64) error { return w.Uint("u32be", uint64(count)) }

func (s *seconds) MarshalWire(w *wire.Writer) error { return writeTime(w, time.Time(*s).Unix()) }

func (s *seconds) UnmarshalWire(r *wire.Reader) error {
	count, err := r.Uint("u32be")
	*s = seconds(time.Unix(int64(count), 0))
	return err
}

func (m *milliseconds) MarshalWire(w *wire.Writer) error {
	return writeTime(w, time.Time(*m).UnixMilli())
}

func (m *milliseconds) UnmarshalWire(r *wire.Reader) error {
	count, err := r.Uint("u32be")
	*m = milliseconds(time.UnixMilli(int64(count)))
	return err
}

func (x *xorSum) SumWire(data []byte) {
	for _, b := range data {
		*x ^= xorSum(b)
	}
}

type dated struct {
	When  time.Time
	Kind  uint8
	Where wire.Extent `wire:"extentof=When..Kind"`
}

type eitherOf struct {
	_ wire.Union
	A *uint8 `wire:"case=0"`
	B *uint8 `wire:"case=1"`
}

// changes has a row for each keyword, each setting of the defaults, and each option.
var changes = map[string]change{
	"align=":       ofTag[[]byte]("u8,align=4", "u8,align=8"),
	"size=":        ofTag[uint8]("size=u8", "size=leb128"),
	"pad":          ofTag[[]byte]("size=4,u8", "size=4,pad,u8"),
	"optional":     ofTag[*uint8]("optional", ""),
	"optional=":    ofTag[*uint8]("optional=u8", "optional=leb128"),
	"bits=":        ofTag[[]uint8]("u8,dive,bits=4", "u8,dive,bits=5"),
	"lsb":          ofTag[[]uint8]("u8,dive,bits=8", "u8,dive,bits=8,lsb"),
	"len=":         ofTag[[]byte]("len=2", "len=3"),
	"rest":         ofTag[[]byte]("rest", "end=00"),
	"end=":         ofTag[[]byte]("end=00", "end=01"),
	"null=":        ofTag[[]byte]("i32be,null=-1", "i32be,null=-2"),
	"min=":         ofTag[[]byte]("u8,min=1", "u8,min=2"),
	"max=":         ofTag[[]byte]("rest,max=1000000", "rest,max=1000001"),
	"const=":       ofTag[uint8]("const=1", "const=2"),
	"oneof=":       ofTag[string]("u8,oneof='a'|'b'", "u8,oneof='a'|'b'|'long'"),
	"sorted":       ofTag[[]int8]("u8", "u8,sorted"),
	"sorted=bytes": ofTag[[]int8]("u8,sorted", "u8,sorted=bytes"),
	"sorted=":      ofTag[[]struct{ A, B uint8 }]("u8,sorted=A", "u8,sorted=B"),
	"binary":       ofTag[string]("u8", "u8,binary"),
	"dive":         ofTag[[]uint8]("u8,max=9", "u8,dive,max=9"),
	"keys":         ofTag[map[uint8]uint8]("u8,dive,max=9", "u8,dive,keys,max=9,endkeys"),
	"endkeys":      ofTag[map[uint8]uint8]("u8,dive,keys,max=9,endkeys,min=1", "u8,dive,keys,max=9,min=1,endkeys"),
	"case=": ofParam[struct {
		_ wire.Union `wire:"u8"`
		A *uint8     `wire:"case=$N"`
	}](),
	"if=": ofParam[struct {
		Kind uint32 `wire:"u32be"`
		Body uint8  `wire:"if=Kind==$N|77777"`
	}](),
	"lenof=": ofParam[struct {
		_    uint8 `wire:"lenof=Body+$N"`
		Body []byte
	}](),
	"sizeof=": ofParam[struct {
		_    uint8 `wire:"sizeof=Body+$N"`
		Body []byte
	}](),
	"marker=": ofType[struct {
		IsSet bool `wire:"marker=00"`
	}, struct {
		IsSet bool `wire:"marker=01"`
	}](),
	"sumof=": ofType[struct {
		A, B uint8
		_    xorSum `wire:"sumof=A..B"`
	}, struct {
		A, B uint8
		_    xorSum `wire:"sumof=B"`
	}](),
	"extentof=": ofType[struct {
		A, B  uint8
		Where wire.Extent `wire:"extentof=A..B"`
	}, struct {
		A, B  uint8
		Where wire.Extent `wire:"extentof=B"`
	}](),
	"switch=": ofType[struct {
		X, Y uint8
		Body eitherOf `wire:"switch=X"`
	}, struct {
		X, Y uint8
		Body eitherOf `wire:"switch=Y"`
	}](),
	"peek": ofType[struct {
		_ wire.Union `wire:"peek"`
		A *uint8     `wire:"case=1"`
	}, struct {
		_ wire.Union `wire:"u8"`
		A *uint8     `wire:"case=1"`
	}](),

	"Tag":                     ofTag[uint16]("u16le", "u16be"),
	"Format":                  ofFormat[[]uint16]("borsh", "bcs"),
	"Format with be":          ofFormat[uint16]("le", "be"),
	"Format with count=":      ofFormat[string]("count=u8", "count=leb128"),
	"Format with case=":       ofFormat[eitherOf]("case=u8", "case=leb128"),
	"Format with optional=":   ofFormat[struct{ P *uint8 }]("optional=u8", "optional=leb128"),
	"Format with sorted":      ofFormat[map[int8]bool]("count=u8", "count=u8,sorted=bytes"),
	"Format with binary":      ofFormat[string]("count=u8", "count=u8,binary"),
	"Format with word=":       ofFormat[uint8]("be,word=4", "be,word=8"),
	"Param":                   ofOptions[uint8](wire.Param("N", 1), wire.Param("N", 2), wire.Tag("max=$N")),
	"With":                    ofOptions[dated](wire.With[time.Time, seconds](), wire.With[time.Time, milliseconds]()),
	"With, at the top level":  ofOptions[time.Time](wire.With[time.Time, seconds](), wire.With[time.Time, milliseconds]()),
	"With, in a map's values": ofOptions[map[uint8]*time.Time](wire.With[time.Time, seconds](), wire.With[time.Time, milliseconds](), wire.Tag("u8")),
	"With, by name":           ofOptions[struct{ A, B, C uint8 }](wire.With[struct{ A, B, C uint8 }, struct{ C, B, A uint8 }](), wire.With[struct{ A, B, C uint8 }, struct{ C, A, B uint8 }]()),
	"ZeroCopy":                ofAdding(wire.ZeroCopy()),
	"EmptyNotNil":             ofAdding(wire.EmptyNotNil()),
	"Unshared":                ofAdding(wire.Unshared()),
	"MaxBytes":                ofAdding(wire.MaxBytes(1 << 20)),
	"MaxAlloc":                ofAdding(wire.MaxAlloc(1 << 20)),
	"MaxDepth":                ofAdding(wire.MaxDepth(9)),
}

// encodingChange goes from an encoding to the next one of its class.
func encodingChange(name string) change {
	enc := number.Lookup(name)
	others := slices.DeleteFunc(slices.Clone(number.All), func(other *number.Encoding) bool {
		return other.Class != enc.Class || enc.Class == number.Float && other.Bits != enc.Bits
	})
	next := others[(slices.Index(others, enc)+1)%len(others)].Name
	switch {
	case enc.Class == number.Wide:
		return ofTag[big.Int](name, next)
	case enc.Class == number.Integer:
		return ofTag[int64](name, next)
	case enc.Bits == 32:
		return ofTag[float32](name, next)
	}
	return ofTag[float64](name, next)
}

// optionNames returns the functions of package wire that give an Option.
func optionNames(t *testing.T) (names []string) {
	files, err := filepath.Glob("../*.go")
	require.NoError(t, err)
	for _, file := range files {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, match := range regexp.MustCompile(`(?m)^func ([A-Z]\w*).*\) Option \{`).FindAllSubmatch(source, -1) {
			names = append(names, string(match[1]))
		}
	}
	require.Contains(t, names, "With")
	return names
}

func TestChangingAnyKeywordOrOptionFailsTheLock(t *testing.T) {
	rows := maps.Clone(changes)
	for _, name := range append(tag.Vocabulary(), optionNames(t)...) {
		if number.Lookup(name) != nil {
			rows[name] = encodingChange(name)
		}
		assert.NotNil(t, rows[name], "%s has no row in the table of changes", name)
	}
	for name, row := range rows {
		assert.Contains(t, row(t), "the format has changed", name)
	}
}

func TestTheExamplesSayWhatAnOpaqueHookMeans(t *testing.T) {
	assert.Regexp(t, `When meant \d{4}-.*Z, and now means 1970-`, changes["With"](t))
}

// These files have neither the meaning of examples nor the lines for extents.
func TestFilesOfVersion1StillPass(t *testing.T) {
	t.Setenv("WIRETEST_UPDATE", "")
	r := &recorder{TB: t}
	wiretest.Of[dated](wire.With[time.Time, seconds](), wire.ZeroCopy()).Golden(r, "testdata/version1.jsonl")
	assert.Empty(t, r.failure)
	assert.Contains(t, r.log, "locks no extents")
	assert.Contains(t, r.log, "does not record extents")
}
