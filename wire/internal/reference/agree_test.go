package reference_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	tables "github.com/strictwire/strictwire/wire/internal/layout"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// isLong asks for five times as many random cases, and for every pair of keywords. It is not a variable, because go test
// would then not see it being read, and would answer a long run from the cached result of a short one.
func isLong() bool { return os.Getenv("STRICTWIRE_LONG") == "1" }

// scaled returns how many cases to try, of so many in a long run.
func scaled(long int) int {
	if isLong() {
		return long
	}
	return long / 5
}

// Flags on the command line, which are parsed later, take the place of these.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // The reference makes much garbage and keeps little.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": fmt.Sprint(scaled(1500)), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var allVerdicts = []error{
	nil, wire.ErrTruncated, wire.ErrIncomplete, wire.ErrNonCanonical, wire.ErrLimit, wire.ErrOverflow, wire.ErrInvalid, wire.ErrUnknownCase, wire.ErrTrailing,
	wire.ErrChecksum, errUnlucky,
}

func TestRandomTypes(t *testing.T) {
	seen := outcomes{}
	rapid.Check(t, seen.randomType)
	if t.Failed() {
		return
	}
	// Agreement means little unless the cases reach every verdict.
	for _, class := range allVerdicts {
		seen.requireMany(t, class)
	}
}

func FuzzRandomTypes(f *testing.F) {
	for seed := range byte(8) {
		f.Add(bytes.Repeat([]byte{seed, 3 * seed, 0x55, 7, seed + 0x80, 1, 0}, 4000))
	}
	f.Fuzz(rapid.MakeFuzz(outcomes{}.randomType))
}

// outcomes counts the verdicts on inputs.
type outcomes map[error]int

func (seen outcomes) requireMany(t *testing.T, class error) {
	least := scaled(10)
	if testing.Short() { // Rapid then makes a fifth of the cases, too few to meet every verdict.
		return
	}
	require.Greater(t, seen[class], least, "cases that gave %v", class)
}

func (seen outcomes) randomType(t *rapid.T) {
	d := dice{t: t}
	s := d.structure(d.upTo(3))
	t.Log(s.typ)
	for _, careless := range []bool{false, true} {
		v := reflect.New(s.typ)
		s.fill(dice{t: t, careless: careless}, v.Elem())
		seen.agreeAround(d, v)
	}
}

// agreeAround compares the two codecs on the value that v points to, on its bytes, and on bytes near those.
func (seen outcomes) agreeAround(d dice, v reflect.Value) {
	data, ok := agreeOnValue(d, v)
	if !ok {
		return
	}
	decoded := seen.agreeOnBytes(d, v.Type().Elem(), data)
	require.True(d.t, hasExtents(v) || reflect.DeepEqual(v.Interface(), decoded), "%x decodes as %+v, not %+v", data, decoded, v)
	for range 8 {
		from := d.upTo(len(data))
		to := min(from+one(d, 0, 1, 1, 1, 2, len(data)), len(data))
		patch := one(d, []byte{}, []byte{0}, []byte{1}, []byte{5}, []byte{0xff}, []byte{0x80, 0}, []byte{0xfd, 1, 0}, []byte{byte(d.upTo(255))})
		seen.agreeOnBytes(d, v.Type().Elem(), slices.Concat(data[:from], patch, data[to:]))
	}
}

func agreeOnValue(d dice, v reflect.Value) ([]byte, bool) {
	want, bad := encode(v.Elem(), d.topSpec(), context{})
	hasMarker := strings.Contains(v.Type().String(), "marker=")
	if bad == nil && hasMarker && !readsBack(v, want) {
		bad = &refusal{isVague: true}
	}
	v, options := d.forEngine(v), d.publicOptions()
	got, err := wire.Marshal(v.Interface(), options...)
	if bad != nil && hasMarker && strings.Contains(fmt.Sprint(err), "as that marker") {
		bad.isVague = true // the reference finds a marker that is completed beyond its struct only after every other fault
	}
	size, errSize := wire.Size(v.Interface(), options...)
	appended, errAppend := wire.Append(make([]byte, 1, 1+d.upTo(len(want))), v.Elem().Interface(), options...)
	for _, err := range []error{err, errSize, errAppend} {
		requireVerdict(d.t, bad, err, false)
	}
	if bad == nil {
		require.True(d.t, bytes.Equal(want, got), "got %x, want %x", got, want)
		require.Equal(d.t, len(want), size)
		require.Equal(d.t, append([]byte{0}, want...), appended)
		var written bytes.Buffer
		require.NoError(d.t, wire.Write(&written, v.Interface(), options...))
		require.True(d.t, bytes.Equal(want, written.Bytes()))
		appendsInPlace(d.t, v.Interface(), want, options)
	}
	return want, bad == nil
}

func (d dice) topSpec() spec { return shape{tag: d.topTag}.spec() }

// readsBack is false where the bytes after a struct complete one of its markers. Only types with no extents can have that.
func readsBack(v reflect.Value, data []byte) bool {
	again, r := reflect.New(v.Type().Elem()), reader{data: data, complete: map[any]bool{}}
	return hasExtents(v) || r.top(again.Elem(), spec{}) == nil && r.left() == 0 && reflect.DeepEqual(v.Interface(), again.Interface())
}

// hasExtents is true of a value that decoding adds to.
func hasExtents(v reflect.Value) bool { return strings.Contains(v.Type().String(), "wire.Extent") }

func (seen outcomes) agreeOnBytes(d dice, t reflect.Type, data []byte) any {
	d.t.Logf("input %x", data)
	want, r := reflect.New(t), reader{data: data, complete: map[any]bool{}}
	bad := r.top(want.Elem(), d.topSpec())
	engineWant, options := d.forEngine(want), d.publicOptions()
	check := func(bad *refusal, decode func(into any) error) {
		got := usedTarget(engineWant.Type().Elem())
		requireVerdict(d.t, bad, decode(got.Interface()), true)
		if bad != nil {
			require.True(d.t, got.Elem().IsZero(), "the target is not zero after an error")
		} else {
			require.True(d.t, reflect.DeepEqual(engineWant.Interface(), got.Interface()), "got %+v, want %+v", got, want)
		}
	}
	check(bad, func(into any) error {
		n, err := wire.UnmarshalPrefix(data, into, d.publicOptions(one(d, wire.ZeroCopy(), wire.Unshared()))...)
		require.True(d.t, err != nil || n == r.pos, "it took %d bytes, not %d", n, r.pos)
		return err
	})
	if len(data) > 0 { // otherwise a stream has ended between values
		check(bad, wire.NewDecoder(&chunked{data, one(d, 1, 2, 3, 7, 64, 4096)}, options...).Decode)
		check(bad, func(into any) error { return readOne(d, data, r.pos, into) })
	}
	for at := 1; at < len(data) && len(data) <= longestSplit; at++ {
		check(bad, wire.NewDecoder(splitAt(data, at), options...).Decode)
	}
	if bad == nil && r.left() > 0 {
		bad = &refusal{class: wire.ErrTrailing, offset: r.pos}
	}
	check(bad, func(into any) error { return wire.Unmarshal(data, into, options...) })
	check(bad, func(into any) error {
		spans, err := wire.Explain(data, into, options...)
		covered := 0
		for i, span := range spans {
			if i > 0 && strings.HasPrefix(span.Encoding, "bits ") && !strings.HasPrefix(span.Encoding, "bits 0-") {
				covered = spans[i-1].Offset // it shares its bytes
			}
			require.Equal(d.t, covered, span.Offset)
			covered += span.Length
		}
		require.True(d.t, err != nil || covered == len(data), "the spans cover %d bytes", covered)
		return err
	})
	agreeOnEmpty(d, t, data, bad)
	if bad != nil {
		seen[bad.class]++
		return nil
	}
	seen[nil]++
	again, err := wire.Marshal(engineWant.Interface(), options...)
	require.True(d.t, err == nil && bytes.Equal(data, again), "it encodes back as %x, %v", again, err)
	survivesJSON(d, engineWant, data)
	return want.Interface()
}

// survivesJSON also sees to it that every random type can be described.
func survivesJSON(d dice, v reflect.Value, data []byte) {
	c := d.config()
	n, err := plan.For(v.Type().Elem(), &c.Words)
	require.NoError(d.t, err)
	require.True(d.t, n.MinSize == uint64(len(data)) || n.MinSize < uint64(len(data)) && !n.IsFixed, "its least size is given as %d", n.MinSize)
	require.Contains(d.t, tables.Describe(n.Source), fault.Bytes(n.MinSize)+".")
	var text bytes.Buffer
	require.NoError(d.t, jsonvalue.Write(&text, n.Source, mem.OfValue(v), jsonvalue.Indented))
	back := reflect.New(v.Type().Elem())
	require.NoError(d.t, jsonvalue.Read(n.Source, mem.OfValue(back), text.Bytes()), "%s", &text)
	again, err := wire.Marshal(back.Interface(), d.publicOptions()...)
	require.True(d.t, err == nil && bytes.Equal(data, again), "%s encodes as %x, %v", &text, again, err)
}

func requireVerdict(t require.TestingT, want *refusal, got error, withOffset bool) {
	if want == nil {
		require.NoError(t, got)
		return
	}
	e, ok := errors.AsType[*wire.Error](got)
	if ok && want.isVague {
		return
	}
	// The reference reads every frame. One that the engine refuses by its size must prove to be wrong there, or inside.
	if _, isEarly := errors.AsType[*fault.FrameSizeError](got); isEarly {
		require.True(t, strings.HasPrefix(strings.TrimPrefix(want.path, "."), e.Path) && want.offset >= e.Offset, "got %v, want %+v", got, want)
		return
	}
	require.Equal(t, want.class == wire.ErrIncomplete, errors.Is(got, wire.ErrIncomplete), "got %v, want %+v", got, want)
	require.True(t, ok && errors.Is(e, want.class) && e.Path == strings.TrimPrefix(want.path, ".") && (!withOffset || e.Offset == want.offset),
		"got %v, want %v in %s at %d", got, want.class, want.path, want.offset)
}

// chunked gives its last bytes together with io.EOF.
type chunked struct {
	data []byte
	size int
}

func (c *chunked) Read(p []byte) (int, error) {
	n := copy(p, c.data[:min(c.size, len(c.data))])
	if c.data = c.data[n:]; len(c.data) == 0 {
		return n, io.EOF
	}
	return n, nil
}

// reflect.StructOf can make neither recursion nor methods, so this type has them.
type family struct {
	_        uint8 `wire:"lenof=Children"`
	Age      uint8
	Partner  *family          `wire:"optional,size=leb128"`
	Children []family         `wire:"max=3"`
	Friends  map[uint8]family `wire:"size=compactsize"`
	Rivals   []family         `wire:"end=ff,sorted=bytes,dive,size=leb128"`
	Notes    []byte           `wire:"u8"`
}

var errUnlucky = errors.New("unlucky")

func (f *family) CheckWire() error {
	if f.Age == 13 {
		return errUnlucky
	}
	return nil
}

func (d dice) family(depth int) family {
	f := family{Age: byte(d.upTo(200)), Notes: bytes.Repeat([]byte{1}, one(d, 1, 100, 130))}
	for range d.upTo(depth) {
		switch relative := d.family(depth - 1); d.upTo(3) {
		case 0:
			f.Partner = &relative
		case 1:
			f.Children = append(f.Children, relative)
		case 2:
			f.Rivals = append(f.Rivals, relative)
		default:
			f.Friends = map[uint8]family{relative.Age: relative, 0: d.family(0)}
		}
	}
	return f
}

func TestRecursiveTypeWithACheck(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t: t}
		outcomes{}.agreeAround(d, reflect.ValueOf(new(d.family(d.upTo(3)))))
	})
}
