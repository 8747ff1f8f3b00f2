package wiretest_test

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/big"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// recorder keeps a failure instead of failing.
type recorder struct {
	testing.TB
	failure, log string
}

func (r *recorder) Logf(format string, args ...any) { r.log += fmt.Sprintf(format, args...) }

func (r *recorder) Errorf(format string, args ...any) { r.failure += fmt.Sprintf(format, args...) }

func failureOf[T any](t *testing.T, samples ...T) string {
	r := &recorder{TB: t}
	wiretest.Check(r, samples...)
	return r.failure
}

type choice struct {
	_    wire.Union
	None *struct{} `wire:"case=0"`
	Text *string   `wire:"case=1|200,end=00,max=9"`
}

type tree struct {
	_    wire.Union `wire:"leb128"`
	Fork *[2]tree   `wire:"case=300,size=leb128"`
	Leaf *int16     `wire:"case=7,i16be,min=-5"`
}

type everyTag struct {
	_       [2]byte `wire:"const=cafe"`
	Kind    uint8
	Width   uint32             `wire:"u24le,min=1"`
	Size    uint64             `wire:"compactsize"`
	_       uint8              `wire:"lenof=Rows"`
	Choice  choice             `wire:"switch=Kind"`
	Rows    [][]byte           `wire:"max=5,dive,len=Width"`
	Flags   []bool             `wire:"len=Rows"`
	Body    []tree             `wire:"size=Size"`
	Set     []string           `wire:"u8,sorted=bytes,dive,leb128"`
	Table   map[int32]*float32 `wire:"end=ffffffff,dive,keys,i32le,endkeys,optional,f32be"`
	Balance *big.Int           `wire:"i128le,min=-3"`
	Cache   int                `wire:"-"`
	Tail    []uint16           `wire:"rest,sorted,dive,u16be"`
}

func TestEveryTagPasses(t *testing.T) { wiretest.Check[everyTag](t) }

func FuzzEveryTag(f *testing.F) { wiretest.Fuzz[everyTag](f) }

// observed collects what the generator makes.
type observed struct {
	Number uint16 `wire:"u16le,min=10,max=5000"`
	Bytes  []byte `wire:"leb128,min=2,max=300"`
}

var numbersSeen, lengthsSeen = map[uint16]bool{}, map[int]bool{}

func (o *observed) CheckWire() error {
	numbersSeen[o.Number], lengthsSeen[len(o.Bytes)] = true, true
	return nil
}

func TestValuesFavourBoundaries(t *testing.T) {
	wiretest.Check[observed](t)
	assert.True(t, numbersSeen[10] && numbersSeen[5000], "both bounds of the number")
	assert.True(t, lengthsSeen[2] && lengthsSeen[300], "both bounds of the length")
}

// truthy takes any byte but 0 for true.
type truthy bool

func (b *truthy) MarshalWire(w *wire.Writer) error { return w.Value("", bool(*b), "") }

func (b *truthy) UnmarshalWire(r *wire.Reader) error {
	v, err := r.Uint("u8")
	*b = v != 0
	return err
}

// looseVarint takes a varint in long form.
type looseVarint uint8

func (v *looseVarint) MarshalWire(w *wire.Writer) error { return w.Uint("leb128", uint64(*v)) }

func (v *looseVarint) UnmarshalWire(r *wire.Reader) error {
	b, err := r.Peek(1)
	if err == nil && b[0] == 0x80 {
		if b, err = r.Peek(2); err == nil && b[1] == 0 {
			_, err = r.Bytes(2)
			return err
		}
	}
	return r.Value("", (*uint8)(v), "leb128")
}

// padding takes a missing byte for 0.
type padding uint8

func (p *padding) MarshalWire(w *wire.Writer) error { return w.Uint("u8", uint64(*p)) }

func (p *padding) UnmarshalWire(r *wire.Reader) error {
	if more, err := r.More(); !more {
		return err
	}
	return r.Value("", (*uint8)(p), "")
}

// forgetful leaves a field out.
type forgetful struct{ Kept, Lost uint8 }

func (f *forgetful) MarshalWire(w *wire.Writer) error   { return w.Value("Kept", f.Kept, "") }
func (f *forgetful) UnmarshalWire(r *wire.Reader) error { return r.Value("Kept", &f.Kept, "") }

// brittle panics on some input.
type brittle uint8

func (b *brittle) MarshalWire(w *wire.Writer) error { return w.Uint("u8", uint64(*b)) }

func (b *brittle) UnmarshalWire(r *wire.Reader) error {
	v, err := r.Uint("u8")
	*b = []brittle{0, 1, 2}[v]
	return err
}

func TestCatchesBadHooks(t *testing.T) {
	for name, c := range map[string]struct{ failure, want string }{
		"lenient bool":   {failureOf[truthy](t), "encode back as"},
		"in an element":  {failureOf[struct{ Flags [3]truthy }](t), "encode back as"},
		"long varint":    {failureOf[looseVarint](t), "encode back as 00"},
		"silent padding": {failureOf[struct{ A, B padding }](t), "encode back as"},
		"lost field":     {failureOf(t, forgetful{1, 2}), "gives another value"},
	} {
		assert.Contains(t, c.failure, c.want, name)
		assert.Contains(t, c.failure, "WIRETEST_SEED=", name)
		assert.Regexp(t, `bytes: [0-9a-f]+$`, c.failure, name)
	}
	assert.Contains(t, failureOf[brittle](t), "panic: runtime error")
}

type password struct{ Word [8]byte }

func (p *password) CheckWire() error {
	if string(p.Word[:]) != "sesame!!" {
		return errors.New("wrong word")
	}
	return nil
}

func TestSamples(t *testing.T) {
	assert.Contains(t, failureOf[password](t), "pass samples")
	assert.Empty(t, failureOf(t, password{[8]byte([]byte("sesame!!"))}))
	assert.Contains(t, failureOf(t, password{}), "a sample does not encode")
}

func TestReportsBadTags(t *testing.T) {
	assert.Contains(t, failureOf[struct{ N uint32 }](t), `wire:"u32le"`)
}

func TestSeed(t *testing.T) {
	t.Setenv("WIRETEST_SEED", "42")
	first := failureOf[truthy](t)
	assert.Contains(t, first, "WIRETEST_SEED=42")
	assert.Equal(t, first, failureOf[truthy](t))

	t.Setenv("WIRETEST_SEED", "many")
	assert.Contains(t, failureOf[bool](t), "invalid syntax")
}

type vault struct {
	Keys []password `wire:"u8"`
}

func TestAnUntestedTypeNeedsASample(t *testing.T) {
	assert.Regexp(t, `wiretest_test.password; pass samples`, failureOf[vault](t))
	assert.Contains(t, failureOf(t, vault{}), "wiretest_test.password")
	assert.Empty(t, failureOf(t, vault{[]password{{[8]byte([]byte("sesame!!"))}}}))
	assert.Empty(t, failureOf[struct{ None [0]password }](t))
}

type misnamed uint8

func (misnamed) Checkwire() error { return nil }

func TestNearMisses(t *testing.T) {
	assert.Contains(t, failureOf[struct{ Items [1]misnamed }](t), "Checkwire, which is never called; did you mean CheckWire?")
	assert.Contains(t, failureOf[struct {
		N uint8 `json:"n" wier:"max=3"`
	}](t), `.N has the tag wier:"max=3"`)
	assert.Empty(t, failureOf[struct {
		N uint8 `fire:"alarm"`
	}](t))
}

// branch is a tree whose hook links each child to its parent.
type branch struct {
	parent   *branch
	children []*branch
}

func (b *branch) MarshalWire(w *wire.Writer) error {
	return w.Value("children", b.children, "u8,max=2")
}

func (b *branch) UnmarshalWire(r *wire.Reader) error {
	if err := r.Value("children", &b.children, "u8,max=2"); err != nil {
		return err
	}
	for _, child := range b.children {
		child.parent = b
	}
	return nil
}

type instant struct{ at time.Time }

func (i *instant) MarshalWire(w *wire.Writer) error { return w.Value("", i.at.Unix(), "u32be") }

func (i *instant) UnmarshalWire(r *wire.Reader) error {
	seconds, err := r.Uint("u32be")
	i.at = time.Unix(int64(seconds), 0)
	return err
}

func TestNoFalseAlarms(t *testing.T) {
	root := new(branch)
	root.children = []*branch{{parent: root}, {parent: root}}
	assert.Empty(t, failureOf(t, struct{ Root *branch }{root}))
	assert.Empty(t, failureOf(t, instant{time.Date(2020, 1, 2, 3, 4, 5, 0, time.FixedZone("east", 3600))}))
	assert.Contains(t, failureOf(t, instant{time.Unix(5, 1)}), "gives another value")
}

// fickle gives another path on each call, which shows only where it refuses.
type fickle uint8

var fickleCalls int

func (f *fickle) MarshalWire(w *wire.Writer) error { return w.Value("", uint8(*f), "max=1") }

func (f *fickle) UnmarshalWire(r *wire.Reader) error {
	fickleCalls++
	return r.Value(fmt.Sprint("call", fickleCalls), (*uint8)(f), "max=1")
}

func TestCatchesASliceAndAStreamThatDisagree(t *testing.T) {
	assert.Contains(t, failureOf[fickle](t), "a slice and a stream disagree")
}

type crc uint32

func (c *crc) SumWire(data []byte) { *c = crc(crc32.ChecksumIEEE(data)) }

type row struct {
	Key  uint16 `wire:"quicvarint"`
	Data []byte `wire:"len=^Width*2+1"`
}

type byName struct {
	_     wire.Union
	Head  *uint8  `wire:"case='head'|'HEAD'"`
	Other *[]byte `wire:"case=default,bigsize"`
}

type laterWords struct {
	_       uint8  `wire:"bits=4,sizeof=..Options/4"`
	Level   int8   `wire:"bits=3,oneof=-2|1..3"`
	Flag    bool   `wire:"bits=1"`
	Version uint32 `wire:"zigzag"`
	Options []byte
	Marked  bool    `wire:"marker=0001"`
	Name    string  `wire:"size=7,pad"`
	Extra   *uint16 `wire:"if=Version==77|Marked,u16be"`
	_       uint8   `wire:"lenof=Pairs/2-1"`
	Pairs   []byte  `wire:"align=4"`
	Width   uint8   `wire:"max=3"`
	Rows    []row   `wire:"scalecompact,sorted=Key"`
	Kind    [4]byte
	Body    byName   `wire:"switch=Kind"`
	Exact   []uint16 `wire:"size=6,dive,u16le"`
	_       crc      `wire:"u32le,sumof=Name..Body"`
	First   *uint8   `wire:"optional=rest"`
	Second  *uint64  `wire:"optional=rest,trimmed,min=1"`
}

var laterSeen = map[string]bool{}

func (w *laterWords) CheckWire() error {
	for name, seen := range map[string]bool{
		"options": len(w.Options) > 2, "version": w.Version == 77 && !w.Marked, "marked": w.Marked, "no extra": w.Extra == nil,
		"full name": len(w.Name) == 7, "rows": len(w.Rows) > 1, "head": w.Body.Head != nil, "other": w.Body.Other != nil, "second": w.Second != nil,
	} {
		laterSeen[name] = laterSeen[name] || seen
	}
	return nil
}

func TestValuesReachEveryBranch(t *testing.T) {
	wiretest.Check[laterWords](t)
	require.NotEmpty(t, laterSeen)
	for name, seen := range laterSeen {
		assert.True(t, seen, name)
	}
}

type varint uint32

func (v *varint) MarshalWire(w *wire.Writer) error   { return w.Uint("leb128", uint64(*v)) }
func (v *varint) UnmarshalWire(r *wire.Reader) error { return r.Value("", (*uint32)(v), "leb128") }

func TestAHookedCountOrSizeIsTestedByItsList(t *testing.T) {
	wiretest.Check[struct {
		_     varint `wire:"lenof=Items"`
		Items []bool
	}](t)
	wiretest.Check[struct {
		_    varint `wire:"sizeof=Body"`
		Body string
	}](t)
}

// swapped reads its elements in one byte order, and writes them in the other.
type swapped []uint16

func (s swapped) MarshalWire(w *wire.Writer) error {
	return w.Value("", []uint16(s), "u32be,dive,u16be")
}

func (s *swapped) UnmarshalWire(r *wire.Reader) error {
	return r.Value("", (*[]uint16)(s), "u32be,dive,u16le")
}

// secret is zero for all input that a guess would find.
type secret struct{ Known bool }

func (s secret) MarshalWire(w *wire.Writer) error {
	if s.Known {
		return w.Value("", "sesame", "u8")
	}
	return w.Value("", "", "u8")
}

func (s *secret) UnmarshalWire(r *wire.Reader) error {
	var word string
	err := r.Value("", &word, "u8")
	if s.Known = word == "sesame"; !s.Known && word != "" {
		return errors.New("wrong word")
	}
	return err
}

func TestAHookNeedsMoreThanItsZeroValue(t *testing.T) {
	assert.Regexp(t, "another value|encode back", failureOf[struct{ List swapped }](t))
	assert.Contains(t, failureOf[secret](t), "the only valid wiretest_test.secret that was found is zero; pass samples")
	assert.Empty(t, failureOf(t, secret{true}))
}

type mistagged struct{ N uint16 }

func (m mistagged) MarshalWire(w *wire.Writer) error    { return w.Value("N", m.N, "u16be") }
func (m *mistagged) UnmarshalWire(r *wire.Reader) error { return r.Value("N", &m.N, "u16eb") }

func TestAHooksMistakeInATagIsReportedAsThat(t *testing.T) {
	for _, failure := range []string{failureOf[mistagged](t), failureOf(t, mistagged{1})} {
		assert.Contains(t, failure, `unknown keyword "u16eb"`)
		assert.NotContains(t, failure, "disagree")
	}
}

func TestOptionsReachEveryCall(t *testing.T) {
	type untagged struct {
		Amount uint64
		Memo   *string
	}
	suite := wiretest.Of[untagged](wire.Format("borsh"))
	suite.Check(t)
	wiretest.Of[*uint16](wire.Tag("optional,u16be,max=9")).Check(t)
	wiretest.Of[[]byte](wire.Tag("leb128"), wire.MaxBytes(100)).Check(t)

	path, r := filepath.Join(t.TempDir(), "untagged.jsonl"), &recorder{TB: t}
	t.Setenv("WIRETEST_UPDATE", "1")
	suite.Golden(t, path)
	t.Setenv("WIRETEST_UPDATE", "")
	suite.Golden(t, path)
	wiretest.Of[untagged](wire.Format("bcs")).Golden(r, path)
	assert.Contains(t, r.failure, "now: Memo optional=u8,text,leb128")
}

func FuzzWithOptions(f *testing.F) { wiretest.Of[[]string](wire.Format("bcs")).Fuzz(f) }
