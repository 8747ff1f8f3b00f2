package limits_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-playground/validator/v10"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/wire"
)

type Even uint8

func (e *Even) Validate() bool { return *e%2 == 0 }

// Where a tag has dive and no pointer is nil, plain validator reaches all that Validate does.
type everyRule struct {
	Even     Even              `validate:"validateFn"`
	Only     Strict            `validate:"structonly"`
	NoLevel  *Strict           `validate:"nostructlevel"`
	Sparse   []Strict          `validate:"dive,omitempty"`
	Pointers []*Strict         `validate:"dive,omitempty"`
	Zero     *Strict           `validate:"omitzero"`
	Shallow  []item            `validate:"dive,structonly"`
	Items    []item            `validate:"omitnil,max=2,dive"`
	Number   *uint8            `validate:"max=3"`
	Table    map[string]Strict `validate:"dive,keys,max=1,endkeys,omitempty"`
	Aside    item              `wire:"-"`
}

func TestAgreesWithPlainValidator(t *testing.T) {
	plain, random, verdicts := validator.New(validator.WithRequiredStructEnabled()), rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	rarely := func() int { return random.IntN(10) / 9 }
	strict := func() Strict { return Strict{Name: "a"[:random.IntN(2)]} }
	for range 2000 {
		v := everyRule{
			Even: Even(rarely()), Only: strict(), NoLevel: new(strict()), Sparse: []Strict{strict()},
			Pointers: []*Strict{{Name: "a"[rarely():]}}, Zero: new(strict()), Shallow: []item{{make([]byte, 3)}},
			Items: slices.Repeat([]item{{make([]byte, 2+rarely())}}, 2+rarely()), Number: new(uint8(3 + rarely())),
			Table: map[string]Strict{"ab"[:1+rarely()]: strict()}, Aside: item{make([]byte, 2+rarely())},
		}
		failures, refused := errors.AsType[validator.ValidationErrors](plain.Struct(&v))
		verdicts[refused]++
		for _, form := range []any{v, &v} {
			e, ok := errors.AsType[*wire.Error](limits.Validate(form))
			require.Equal(t, refused, ok, "%+v: %v", v, failures)
			require.True(t, !ok || slices.ContainsFunc(failures, func(f validator.FieldError) bool {
				return f.StructNamespace() == "everyRule."+e.Path
			}), "%v is not among %v", e, failures)
		}
	}
	assert.Greater(t, min(verdicts[true], verdicts[false]), 500)
}

type absent struct {
	Mode    uint8
	Bounded *uint8   `validate:"max=3"`
	List    *[]uint8 `validate:"dive,max=3"`
	Inner   []*uint8 `validate:"dive,min=1"`
	Needed  *uint8   `validate:"max=3,required_if=Mode 1"`
}

func TestNilMeetsOnlyRulesAboutPresence(t *testing.T) {
	assert.NoError(t, limits.Validate(absent{Inner: []*uint8{nil}}))
	assert.NoError(t, limits.Validate(struct{ absent }{}))
	assert.ErrorContains(t, limits.Validate(absent{Mode: 1}), "Needed: invalid value: it breaks the rule required_if")
	assert.ErrorIs(t, limits.Validate(absent{Needed: new(uint8(4))}), wire.ErrLimit)
	assert.ErrorContains(t, limits.Validate(absent{List: &[]uint8{4}}), "List[0]")
	assert.ErrorContains(t, limits.Validate(struct {
		N *uint8 `validate:"max=3,required"`
	}{}), "required")
}

func TestTheFaultInAMapIsAlwaysTheSame(t *testing.T) {
	var v struct {
		Table map[int]int `validate:"dive,max=0"`
	}
	v.Table = map[int]int{2: 1, 3: 1, 10: 1, 11: 1, 1: 0}
	for range 20 {
		assert.ErrorContains(t, limits.Validate(v), "Table[2]")
	}
}

type family struct {
	Parent   *family `wire:"-"`
	Children []*family
	Age      uint8 `validate:"max=99"`
}

func TestABackPointerIsNotFollowed(t *testing.T) {
	root := new(family)
	root.Children = []*family{{Parent: root}, {Parent: root}}
	assert.NoError(t, limits.Validate(root))
	root.Children[1].Age = 100
	assert.ErrorContains(t, limits.Validate(*root), "wire: Children[1].Age")
}
