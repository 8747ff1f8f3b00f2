package wire_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// staysWithin decodes data from slices and streams, and requires one of the verdicts at a measured cost.
func staysWithin[T any](t *testing.T, bytesAllowed int, data []byte, verdicts []error, opts ...wire.Option) {
	t.Helper()
	wire.MustCompile[T](opts...) // the plan is not the value's cost
	for name, decode := range decoders(data, opts...) {
		if name == "Explain" {
			continue
		}
		var err error
		target := new(T)
		allocated := allocatedBy(func() { err = decode(target) })
		assert.True(t, slices.ContainsFunc(verdicts, func(v error) bool { return errors.Is(err, v) }), "%T by %s: %v", *target, name, err)
		assert.LessOrEqual(t, allocated, bytesAllowed, "%T by %s", *target, name)
	}
}

// The slack is for the error and a stream's buffer.
func defaultBudget(data []byte) int { return 1<<20 + 64*len(data) + slack }

const slack = 256 << 10

var truncated, overBudget = []error{wire.ErrTruncated}, []error{wire.ErrBudget}

func TestALengthDoesNotDriveAllocation(t *testing.T) {
	const nextToNothing = 16 << 10
	for _, text := range []string{"ff 0000000000010000", "ff ffffffffffffffff", "fe 00000001"} {
		data := unhex(text)
		staysWithin[[]byte](t, nextToNothing, data, truncated, tag("compactsize"))
		staysWithin[string](t, nextToNothing, data, truncated, tag("size=compactsize"))
		staysWithin[[]uint64](t, nextToNothing, data, truncated, tag("compactsize,dive,u64le"))
		staysWithin[[]bag](t, nextToNothing, data, truncated, tag("compactsize"))
		staysWithin[map[uint8]bag](t, nextToNothing, data, truncated, tag("compactsize"))
		staysWithin[[][4 << 20]byte](t, nextToNothing, data, truncated, tag("compactsize"))
		staysWithin[blob](t, nextToNothing, data, truncated)
	}
}

func TestACountThatASliceCannotHoldIsNeverAllocatedFor(t *testing.T) {
	data, target := append(unhex("ffffffff"), make([]byte, 1<<20)...), new([]heavy)
	wire.MustCompile[[]heavy](tag("u32le"))
	assert.Less(t, allocatedBy(func() {
		fault{wire.ErrTruncated, "[1048576].Flag", len(data)}.check(t, wire.Unmarshal(data, target, tag("u32le")), "Unmarshal")
	}), 64<<10)
}

// heavy is one byte on the wire.
type heavy struct {
	Flag  bool
	Cache [512]byte `wire:"-"`
}

type nest struct {
	Inner []nest `wire:"u16le"`
}

func TestMemoryIsNotAmplified(t *testing.T) {
	data := append(unhex("a0860100"), make([]byte, 100_000)...)
	staysWithin[[]heavy](t, defaultBudget(data), data, overBudget, tag("u32le"))
	staysWithin[[]*heavy](t, defaultBudget(data), data, overBudget, tag("u32le"))
	staysWithin[[]heavy](t, defaultBudget(data), data[4:], overBudget, tag("rest"))

	type huge struct {
		Flag  bool
		Cache [256 << 10]byte `wire:"-"`
	}
	staysWithin[[]huge](t, defaultBudget(data), data[:len(data)-1], overBudget, tag("u32le"))

	tinyMaps := bytes.Repeat([]byte{1, 0, 0}, 30_000)
	staysWithin[[]map[uint8]heavy](t, defaultBudget(tinyMaps), tinyMaps, overBudget, tag("rest,dive,u8"))

	countsInCounts := bytes.Repeat([]byte{0x00, 0x40}, 50_000)
	staysWithin[nest](t, defaultBudget(countsInCounts), countsInCounts, []error{wire.ErrBudget, wire.ErrTruncated})
}

func TestMaxAllocBoundsWhatIsAllocated(t *testing.T) {
	const limit = 2 << 20
	budget, table := wire.MaxAlloc(limit), map[uint32]uint64{}
	for i := range uint32(200_000) {
		table[i] = 0
	}
	const tableTag = "u32le,dive,keys,u32le,endkeys,u8"
	entries, err := wire.Marshal(table, tag(tableTag))
	require.NoError(t, err)
	ones := bytes.Repeat([]byte{1}, 3<<20)

	staysWithin[map[uint32]uint64](t, limit+slack, entries, overBudget, budget, tag(tableTag))
	staysWithin[[]string](t, limit+slack, ones, overBudget, budget, tag("rest,dive,u8"))
	staysWithin[[]*uint8](t, limit+slack, ones, overBudget, budget, tag("rest,dive,optional"))
	staysWithin[[]big.Int](t, limit+slack, ones, overBudget, budget, tag("rest,dive,u128le"))
	staysWithin[[][]byte](t, limit+slack, ones, overBudget, budget, tag("rest,dive,len=33000"))
}

func TestMaxAllocAllowsWhatFits(t *testing.T) {
	roundTrips(t, []byte("abcd"), "04 61626364", tag("u8"), wire.MaxAlloc(4))
	refusesBytes[[]byte](t, "04 61626364", fault{class: wire.ErrBudget}, tag("u8"), wire.MaxAlloc(3))
	roundTrips(t, stamp{1, 2}, "01 0002", wire.MaxAlloc(0))
}

func TestDefaultMaxAllocWaitsForALargeValuesInput(t *testing.T) {
	data := append([]byte{1}, make([]byte, 2<<20)...)
	require.NoError(t, decoders(data, tag("optional"))["Decoder"](new(*[2 << 20]byte)))
	require.NoError(t, decoders(data, tag("u8"))["UnmarshalPrefix"](new([][2 << 20]byte)))
}

func TestMaxBytes(t *testing.T) {
	for _, rule := range []string{"len=3", "rest", "size=u8", "end=00"} {
		data, err := wire.Marshal("abc", tag(rule))
		require.NoError(t, err)
		for name, decode := range decoders(data, tag(rule), wire.MaxBytes(len(data))) {
			assert.NoError(t, decode(new(string)), "%s by %s", rule, name)
		}
		refusesBytes[string](t, fmt.Sprintf("%x", data), fault{class: wire.ErrBudget}, tag(rule), wire.MaxBytes(len(data)-1))
	}
	refusesBytes[[2]byte](t, "0102", fault{class: wire.ErrBudget}, wire.MaxBytes(-1))

	n, err := wire.UnmarshalPrefix(make([]byte, 100), new(stamp), wire.MaxBytes(3))
	require.NoError(t, err)
	assert.Equal(t, 3, n)

	huge := make([]byte, 64<<20+1)
	assert.NoError(t, wire.Unmarshal(huge[1:], new([]byte), tag("rest"), wire.ZeroCopy()))
	assert.ErrorIs(t, wire.Unmarshal(huge, new([]byte), tag("rest"), wire.ZeroCopy()), wire.ErrBudget)
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) { clear(p); return len(p), nil }

func TestAnEndlessStreamRunsOutOfBudget(t *testing.T) {
	const limit = 1 << 20
	for _, rule := range []string{"rest", "end=01", "rest,dive,max=1"} {
		assert.Less(t, allocatedBy(func() {
			assert.ErrorIs(t, wire.NewDecoder(zeros{}, tag(rule), wire.MaxBytes(limit)).Decode(new([]byte)), wire.ErrBudget)
		}), 5*limit, rule)
	}
}

func TestMaxAllocBoundsAStreamsBuffer(t *testing.T) {
	const limit = 1 << 20
	for _, rule := range []string{"rest", "end=01", "len=50_000_000", "u32le", "size=u32le,dive,max=9"} {
		endless := io.MultiReader(bytes.NewReader(unhex("00000002")), zeros{})
		assert.Less(t, allocatedBy(func() {
			assert.ErrorIs(t, wire.NewDecoder(endless, tag(rule), wire.MaxAlloc(limit)).Decode(new([]byte)), wire.ErrBudget)
		}), 5*limit, rule)
	}
	assert.NoError(t, wire.NewDecoder(zeros{}, tag(fmt.Sprint("len=", limit)), wire.MaxAlloc(limit)).Decode(new([]byte)))
}

func chain(length int) *node {
	var head *node
	for range length {
		head = &node{head}
	}
	return head
}

func TestMaxDepth(t *testing.T) {
	links := func(length int) string { return strings.Repeat("01", length-1) + "00" }
	roundTrips(t, *chain(1024), links(1024))
	tooDeep := fault{wire.ErrBudget, strings.Repeat("Next.", 1023) + "Next", 1023}
	refusesBytes[node](t, links(1025), tooDeep)
	refusesValue(t, chain(1025), tooDeep)

	type tree struct {
		Children []tree `wire:"u8"`
	}
	threeLevels := tree{[]tree{{[]tree{{}}}}}
	roundTrips(t, threeLevels, "01 01 00", wire.MaxDepth(3))
	tooDeep = fault{wire.ErrBudget, "Children[0].Children", 1}
	refusesBytes[tree](t, "01 01 00", tooDeep, wire.MaxDepth(2))
	refusesValue(t, threeLevels, tooDeep, wire.MaxDepth(2))
}

func TestRecursionCannotOverflowTheStack(t *testing.T) {
	ones := bytes.Repeat([]byte{1}, 1<<20)
	staysWithin[node](t, slack, ones, overBudget)
	staysWithin[hookedChain](t, slack, ones, overBudget)
	assert.ErrorIs(t, wire.Unmarshal(ones, new(node), wire.MaxDepth(math.MaxInt)), wire.ErrBudget)

	ring, list, table, hooked := new(node), make([]nest, 1), new(forest), new(hookedChain)
	ring.Next, list[0].Inner, table.Index, hooked.next = ring, list, map[string]*grove{"": {Owner: table}}, hooked
	for _, cyclic := range []any{ring, &list[0], table, hooked} {
		_, err := wire.Marshal(cyclic)
		assert.ErrorIs(t, err, wire.ErrBudget, "%T", cyclic)
	}
}

func TestExplainHasABudget(t *testing.T) {
	type deep struct {
		AVeryLongNameThatEveryPathBelowRepeats *deep  `wire:"optional"`
		Flags                                  []bool `wire:"u32le"`
	}
	v := &deep{Flags: make([]bool, 100_000)}
	for range 500 {
		v = &deep{AVeryLongNameThatEveryPathBelowRepeats: v}
	}
	data, err := wire.Marshal(v)
	require.NoError(t, err)
	assert.Less(t, allocatedBy(func() { _, err = wire.Explain(data, v) }), 9*defaultBudget(data))
	assert.ErrorIs(t, err, wire.ErrBudget)
	assert.Zero(t, *v)
}

func TestExplainKeepsToAnExplicitMaxAlloc(t *testing.T) {
	data := make([]byte, 1<<20)
	for maxAlloc, allowed := range map[int]int{1 << 20: 8 << 20, 2 << 20: 16 << 20} {
		var err error
		assert.Less(t, allocatedBy(func() {
			_, err = wire.Explain(data, new([1 << 20]bool), wire.MaxAlloc(maxAlloc))
		}), allowed+len(data)+slack)
		assert.ErrorIs(t, err, wire.ErrBudget)
	}
	_, err := wire.Explain(data[:10_000], new([10_000]bool), wire.MaxAlloc(0))
	assert.NoError(t, err)
}

func TestTheDefaultMaxAllocSaysWhyAndWhatToDo(t *testing.T) {
	fields := []reflect.StructField{{Name: "_", PkgPath: "wire_test", Type: reflect.TypeFor[wire.Union](), Tag: `wire:"u8"`}}
	for i := range 64 {
		fields = append(fields, reflect.StructField{
			Name: fmt.Sprint("Op", i), Type: reflect.TypeFor[*struct{}](), Tag: reflect.StructTag(fmt.Sprintf(`wire:"case=%d"`, i)),
		})
	}
	list, data := reflect.New(reflect.SliceOf(reflect.StructOf(fields))).Interface(), append(unhex("1770"), make([]byte, 6000)...)
	err := wire.Unmarshal(data, list, tag("u16be"))
	assert.ErrorIs(t, err, wire.ErrBudget)
	assert.Regexp(t, `takes \d+ bytes in memory and as few as 1 on the wire; the option wire.MaxAlloc`, err.Error())
	assert.NoError(t, wire.Unmarshal(data, list, tag("u16be"), wire.MaxAlloc(4<<20)))
}

func TestATruncatedSliceOfExactlyMaxBytes(t *testing.T) {
	for _, name := range []string{"Unmarshal", "UnmarshalPrefix", "Explain"} {
		fault{wire.ErrTruncated, "Time", 1}.check(t, decoders(unhex("01 00"), wire.MaxBytes(2))[name](new(stamp)), name)
	}
}

type layered struct {
	Next [1][1][1][1][1][1][1][1][1][1][1][1]*layered `wire:"dive,dive,dive,dive,dive,dive,dive,dive,dive,dive,dive,dive,optional"`
}

// Each level of these takes the longest way through the engine.
type (
	sortedLayers struct {
		Next [][][][][][]sortedLayers `wire:"u8,sorted=bytes,dive,u8,sorted=bytes,dive,u8,sorted=bytes,dive,u8,sorted=bytes,dive,u8,sorted=bytes,dive,u8,sorted=bytes,dive,align=2"`
	}
	sortedArrays struct {
		Next [1][1][1][1]*sortedArrays `wire:"sorted=bytes,dive,sorted=bytes,dive,sorted=bytes,dive,sorted=bytes,dive,optional"`
	}
)

func overflowsNoStack[T any](t *testing.T, ring *T) {
	deepest := wire.MaxDepth(math.MaxInt)
	assert.ErrorIs(t, wire.Unmarshal(bytes.Repeat([]byte{1}, 200_000), new(T), deepest), wire.ErrBudget)
	_, err := wire.Size(ring, deepest)
	assert.ErrorIs(t, err, wire.ErrBudget)
}

func TestNoMaxDepthOverflowsTheStack(t *testing.T) {
	lists, arrays := &sortedLayers{[][][][][][]sortedLayers{{{{{{{}}}}}}}}, new(sortedArrays)
	lists.Next[0][0][0][0][0][0], arrays.Next[0][0][0][0] = *lists, arrays
	overflowsNoStack(t, lists)
	overflowsNoStack(t, arrays)

	deepest, ring := wire.MaxDepth(math.MaxInt), new(layered)
	ring.Next[0][0][0][0][0][0][0][0][0][0][0][0] = ring
	overflowsNoStack(t, ring)

	assert.NoError(t, wire.Unmarshal(append(bytes.Repeat([]byte{1}, 99_999), 0), new(node), deepest))
}
