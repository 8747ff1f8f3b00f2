package wire_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

type located struct {
	ID    uint8
	Name  string      `wire:"u8"`
	Where wire.Extent `wire:"extentof=ID..Name"`
}

func TestExtents(t *testing.T) {
	const text = "02 07026869 0800"
	items := []located{{7, "hi", wire.Extent{Start: 1, End: 5}}, {8, "", wire.Extent{Start: 5, End: 7}}}
	roundTrips(t, items, text, wire.Tag("u8"))
	assert.Equal(t, unhex("0800"), items[1].Where.Of(unhex(text)))
	assert.Nil(t, items[1].Where.Of(unhex("0800")))
	assert.Nil(t, wire.Extent{Start: -1}.Of(unhex(text)))

	data, err := wire.Marshal(located{ID: 8, Where: wire.Extent{Start: 40, End: 2}})
	require.NoError(t, err)
	assert.Equal(t, unhex("0800"), data)
	wiretest.Of[[]located](wire.Tag("u8")).Check(t)
}

func TestMistakesWithExtents(t *testing.T) {
	assert.Contains(t, typeError(struct{ Where wire.Extent }{}).Fix, "extentof=First..Last")
	assert.Contains(t, typeError(struct {
		A uint8 `wire:"extentof=A"`
	}{}).Fix, "wire.Extent")
	assert.Contains(t, typeError(struct {
		Where wire.Extent `wire:"extentof=A"`
	}{}).Problem, `named "A"`)
	assert.Contains(t, typeError(struct {
		A, B  uint8       `wire:"bits=4"`
		Where wire.Extent `wire:"extentof=B"`
	}{}).Problem, "inside a byte")
}

// sparelyPadded reads records of five bytes while they fit, and then a spare zero if there is one.
type sparelyPadded struct {
	records [][]byte
	isSpare bool
}

func (p *sparelyPadded) MarshalWire(w *wire.Writer) error {
	for _, record := range p.records {
		_ = w.Value("", record, "len=5")
	}
	if p.isSpare {
		return w.Uint("u8", 0)
	}
	return nil
}

func (p *sparelyPadded) UnmarshalWire(r *wire.Reader) error {
	for r.Has(5) {
		record, _ := r.Bytes(5)
		p.records = append(p.records, record)
	}
	if p.isSpare = r.Has(1); p.isSpare {
		return r.Value("", new(uint8), "const=0")
	}
	return nil
}

func TestAHookAsksWhetherBytesAreLeft(t *testing.T) {
	record := [][]byte{unhex("0700 0100 aa")}
	roundTrips(t, sparelyPadded{record, true}, "0700 0100 aa 00")
	roundTrips(t, sparelyPadded{record, false}, "0700 0100 aa")
	roundTrips(t, []sparelyPadded{{nil, true}, {record, false}}, "02 01 00 05 0700 0100 aa", wire.Tag("u8,dive,size=u8"))
}
