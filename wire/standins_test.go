package wire_test

import (
	"errors"
	"fmt"
	"image"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

type action interface{ act() }

type (
	stop struct{}
	send struct{ Amount uint16 }
	note string

	// An interface holds these two in its own data word.
	boxedMemo struct{ Text *string }
	tally     map[uint8]uint8

	stranger struct{}
)

func (stop) act()      {}
func (*send) act()     {}
func (note) act()      {}
func (boxedMemo) act() {}
func (tally) act()     {}
func (stranger) act()  {}

type actions struct {
	_     wire.Union
	Stop  stop
	Send  *send
	Note  note
	Memo  boxedMemo
	Tally tally
}

type script struct {
	_     wire.Defaults `wire:"borsh"`
	_     wire.As[action, actions]
	Steps []action `wire:"u8"`
}

var asActions = []wire.Option{wire.Format("borsh"), wire.With[action, actions]()}

func TestAnInterfaceIsAUnion(t *testing.T) {
	steps := []action{stop{}, &send{5}, note("hi"), boxedMemo{}, boxedMemo{new("a")}, tally(nil), tally{1: 2}}
	roundTrips(t, script{Steps: steps}, "07 00 010500 02020000006869 0300 03010100000061 0400000000 04010000000102")
	wiretest.Check[script](t)

	refusesBytes[script](t, "01 05", fault{wire.ErrUnknownCase, "Steps[0]", 1})
	refusesBytes[script](t, "01 0105", fault{wire.ErrTruncated, "Steps[0].Send.Amount", 2})
	for _, bad := range []action{nil, (*send)(nil), stranger{}, &stop{}} {
		refusesValue(t, script{Steps: []action{bad}}, fault{wire.ErrInvalid, "Steps[0]", 1})
	}
}

func TestAnInterfaceAtTheTop(t *testing.T) {
	var a action
	require.NoError(t, wire.Unmarshal(unhex("010500"), &a, asActions...))
	assert.Equal(t, &send{5}, a)
	data, err := wire.Marshal(&a, asActions...)
	require.NoError(t, err)
	assert.Equal(t, unhex("010500"), data)

	for _, lost := range []action{a, note("hi")} {
		_, err = wire.Marshal(lost, asActions...)
		assert.ErrorAs(t, err, new(*wire.TypeError))
		assert.ErrorContains(t, err, "&action")
	}
}

// batch has the methods of an action, and needs the stand-in for its own steps.
type batch struct{ Steps []action }

func (batch) act() {}

func TestAValueThatIsNoVariantIsRefusedEverywhere(t *testing.T) {
	for _, bad := range []action{stranger{}, &stranger{}, &stop{}, new(note("hi"))} {
		_, err := wire.Marshal(bad, asActions...)
		assert.ErrorAs(t, err, new(*wire.TypeError), "%T", bad)
		refusesValue(t, &bad, fault{wire.ErrInvalid, "", 0}, asActions...)
		refusesValue(t, struct{ Step action }{bad}, fault{wire.ErrInvalid, "Step", 0}, asActions...)
		refusesValue(t, []action{bad}, fault{wire.ErrInvalid, "[0]", 4}, asActions...)
	}
	_, err := wire.Marshal(&stop{}, wire.Format("borsh"), wire.With[any, actions]())
	assert.ErrorAs(t, err, new(*wire.TypeError))

	roundTrips(t, batch{[]action{stop{}}}, "01000000 00", asActions...)
	wiretest.Of[stranger](asActions...).Check(t)
}

func TestALongListOfEmptyVariantsIsWithinTheBudget(t *testing.T) {
	var steps []action
	require.NoError(t, wire.Unmarshal(make([]byte, 200_000), &steps, append(asActions, wire.Tag("rest"))...))
	assert.Len(t, steps, 200_000)
}

func TestInterfacesSurviveForcedCollections(t *testing.T) {
	var want script
	for i := range 50 {
		want.Steps = append(want.Steps, &send{uint16(i)}, note(fmt.Sprint(i)), boxedMemo{new(strings.Repeat("a", i+1))}, tally{1: uint8(i)}, stop{})
	}
	data, err := wire.Marshal(&want)
	require.NoError(t, err)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 20 {
				var got script
				assert.NoError(t, wire.Unmarshal(data, &got))
				runtime.GC()
				assert.Equal(t, want, got)
			}
		})
	}
	group.Wait()
}

type unixSeconds time.Time

func (s unixSeconds) MarshalWire(w *wire.Writer) error {
	if time.Time(s).Nanosecond() != 0 {
		return errors.New("not a whole second")
	}
	return w.Value("", time.Time(s).Unix(), "i64le")
}

func (s *unixSeconds) UnmarshalWire(r *wire.Reader) error {
	var seconds int64
	err := r.Value("", &seconds, "i64le")
	*s = unixSeconds(time.Unix(seconds, 0).UTC())
	return err
}

type (
	theirEvent struct{ At time.Time }

	smallPoint struct {
		X int `wire:"i8"`
		Y int `wire:"i8"`
	}
	widePoint struct {
		X int `wire:"i16be"`
		Y int `wire:"i16be"`
	}
	// viaHook shows that a stand-in reaches through hooks.
	viaHook struct{ point image.Point }
)

func (h *viaHook) MarshalWire(w *wire.Writer) error   { return w.Value("", h.point, "") }
func (h *viaHook) UnmarshalWire(r *wire.Reader) error { return r.Value("", &h.point, "") }

func TestAStandInReachesOtherPeoplesTypes(t *testing.T) {
	type inner struct {
		_     wire.As[image.Point, widePoint]
		Point image.Point
		Event theirEvent
	}
	type outer struct {
		_      wire.As[time.Time, unixSeconds]
		_      wire.As[image.Point, smallPoint]
		Inner  inner
		Hooked viaHook
		Names  map[image.Point]bool `wire:"u8,sorted=X"`
	}
	second := theirEvent{time.Unix(1, 0).UTC()}
	roundTrips(t, second, "0100000000000000", wire.With[time.Time, unixSeconds]())
	roundTrips(t, outer{Inner: inner{Point: image.Pt(1, 2), Event: second}, Hooked: viaHook{image.Pt(3, 4)}, Names: map[image.Point]bool{{5, 6}: true}},
		"00010002 0100000000000000 0304 01050601")
}

func TestMistakesWithStandInsSayWhatToWrite(t *testing.T) {
	type (
		byValue struct {
			_    wire.Union `wire:"u8"`
			Send send       `wire:"case=0"`
		}
		twice struct {
			_ wire.Union `wire:"u8"`
			A stop       `wire:"case=0"`
			B stop       `wire:"case=1"`
		}
		late struct {
			A uint8
			_ wire.As[action, actions]
		}
	)
	for fix, err := range map[string]error{
		"wire.As[wire_test.action, thatUnion]":   errorOf(wire.Compile[struct{ A action }]()),
		"wire.As[time.Time, yours]":              errorOf(wire.Compile[theirEvent]()),
		"wire.As[image.Point, yours]":            errorOf(wire.Compile[struct{ P image.Point }]()),
		"wire.With[time.Time, yours]":            errorOf(wire.Compile[time.Time]()),
		"declare the variant as *wire_test.send": errorOf(wire.Compile[action](wire.With[action, byValue]())),
		"a named type for one of them":           errorOf(wire.Compile[action](wire.With[action, twice]())),
		"_ wire.Union first":                     errorOf(wire.Compile[action](wire.With[action, send]())),
		"time.Time has no exported field Amount": errorOf(wire.Compile[theirEvent](wire.With[time.Time, send]())),
		"put it before them":                     errorOf(wire.Compile[late]()),
	} {
		assert.ErrorAs(t, err, new(*wire.TypeError), fix)
		assert.ErrorContains(t, err, fix)
	}
}

func errorOf[T any](_ T, err error) error { return err }
