package limits_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/wire"
)

type item struct {
	Data []byte `wire:"u8" validate:"max=2"`
}

type Window struct {
	From uint8
	To   uint8 `validate:"gtefield=From"`
}

type variants struct {
	_    wire.Union `wire:"u8"`
	None *struct{}  `wire:"case=0"`
	List *[]item    `wire:"case=1,u8"`
}

type generic[T any] struct {
	Inner T
	Level uint8 `validate:"lt=9"`
}

type message struct {
	item
	*Window
	Plain    []item
	Dived    []item `validate:"max=3,dive"`
	Grid     [1][]*item
	Table    map[string]item
	Union    variants
	Generic  generic[item]
	Digits   []uint8 `validate:"dive,max=9"`
	Balance  big.Int
	Exempt   item   `validate:"-"`
	Optional Strict `validate:"omitempty"`
}

type Strict struct {
	Name string `validate:"required"`
}

func TestValidateReachesEveryStruct(t *testing.T) {
	good, bad := item{make([]byte, 2)}, item{make([]byte, 3)}
	require.NoError(t, limits.Validate(message{item: good, Plain: []item{good}, Grid: [1][]*item{{nil}}, Exempt: bad}))
	for path, m := range map[string]message{
		"Data":               {item: bad},
		"Plain[1].Data":      {Plain: []item{good, bad}},
		"Dived":              {Dived: make([]item, 4)},
		"Dived[1].Data":      {Dived: []item{good, bad}},
		"Grid[0][1].Data":    {Grid: [1][]*item{{nil, &bad}}},
		"Table[b].Data":      {Table: map[string]item{"a": good, "b": bad, "c": bad}},
		"Union.List[0].Data": {Union: variants{List: &[]item{bad}}},
		"Generic.Inner.Data": {Generic: generic[item]{Inner: bad}},
		"Generic.Level":      {Generic: generic[item]{Level: 9}},
		"Digits[1]":          {Digits: []uint8{9, 10}},
	} {
		for _, form := range []any{m, &m} {
			var e *wire.Error
			require.ErrorAs(t, limits.Validate(form), &e, path)
			assert.Equal(t, path, e.Path)
			assert.ErrorIs(t, e, wire.ErrLimit)
		}
	}
	assert.ErrorContains(t, limits.Validate([]item{bad}), "wire: [0].Data: ")
	assert.ErrorContains(t, limits.Validate(struct{ In item }{bad}), "wire: In.Data: ")
}

func TestOtherRulesAreInvalid(t *testing.T) {
	err := limits.Validate(message{Window: &Window{From: 2, To: 1}})
	assert.ErrorIs(t, err, wire.ErrInvalid)
	assert.EqualError(t, err, "wire: To: invalid value: it breaks the rule gtefield=From")
}

type ring struct {
	Next  *ring
	Table map[int]*ring
}

type spiral struct{ *spiral }

func TestBadInput(t *testing.T) {
	assert.ErrorIs(t, limits.Validate(nil), wire.ErrInvalid)
	assert.ErrorIs(t, limits.Validate((*item)(nil)), wire.ErrInvalid)

	byPointer, byMap := new(ring), new(ring)
	byPointer.Next, byMap.Table = byPointer, map[int]*ring{1: byMap, 2: byMap}
	assert.ErrorIs(t, limits.Validate(byPointer), wire.ErrBudget)
	assert.ErrorIs(t, limits.Validate(byMap), wire.ErrBudget)
	byEmbedding := new(spiral)
	byEmbedding.spiral = byEmbedding
	assert.ErrorIs(t, limits.Validate(byEmbedding), wire.ErrBudget)

	assert.ErrorAs(t, limits.Validate(struct {
		N uint8 `validate:"mxa=3"`
	}{}), new(*wire.TypeError))
}

func ExampleValidate() {
	type Memo struct {
		Text []byte `wire:"leb128" validate:"max=4"`
	}
	type Batch struct {
		Memos []Memo `wire:"leb128"`
	}
	fmt.Println(limits.Validate(Batch{[]Memo{{[]byte("ok")}, {[]byte("too long")}}}))
	// Output: wire: Memos[1].Text: limit exceeded: it breaks the rule max=4
}
