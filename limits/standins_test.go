package limits_test

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/wire"
)

func TestValidateFollowsStandIns(t *testing.T) {
	type (
		nearPoint struct {
			X int `wire:"i8" validate:"max=9"`
			Y int `wire:"i8"`
		}
		move    struct{ To image.Point }
		actions struct {
			_    wire.Union `wire:"u8"`
			Move *move      `wire:"case=0"`
		}
		script struct {
			_     wire.As[any, actions]
			_     wire.As[image.Point, nearPoint]
			Steps []any `wire:"u8"`
		}
	)
	assert.NoError(t, limits.Validate(script{Steps: []any{&move{image.Pt(9, 10)}}}))
	err := limits.Validate(script{Steps: []any{&move{image.Pt(10, 0)}}})
	assert.ErrorIs(t, err, wire.ErrLimit)
	assert.ErrorContains(t, err, "Steps[0].Move.To.X")
}

func TestValidateReachesEveryVariant(t *testing.T) {
	type (
		memo struct {
			Text string `wire:"u8" validate:"max=1"`
		}
		nearPoint struct {
			X int `wire:"i8" validate:"max=9"`
			Y int `wire:"i8"`
		}
		actions struct {
			_     wire.As[image.Point, nearPoint]
			_     wire.Union  `wire:"u8"`
			Note  string      `wire:"case=0,u8" validate:"min=1,max=2"`
			Votes []uint8     `wire:"case=1,u8" validate:"dive,max=1"`
			Limit *uint8      `wire:"case=2" validate:"max=1"`
			Memo  memo        `wire:"case=3"`
			To    image.Point `wire:"case=4"`
		}
		script struct {
			_     wire.As[any, actions]
			Steps []any `wire:"u8"`
		}
	)
	assert.NoError(t, limits.Validate(script{Steps: []any{"ab", []uint8{1}, new(uint8(1)), memo{"a"}, image.Pt(9, 0)}}))
	for path, step := range map[string]any{
		"Steps[0].Note":      "abc",
		"Steps[0].Votes[1]":  []uint8{1, 2},
		"Steps[0].Limit":     new(uint8(2)),
		"Steps[0].Memo.Text": memo{"ab"},
		"Steps[0].To.X":      image.Pt(10, 0),
	} {
		var e *wire.Error
		if assert.ErrorAs(t, limits.Validate(script{Steps: []any{step}}), &e, path) {
			assert.ErrorIs(t, e, wire.ErrLimit)
			assert.Equal(t, path, e.Path)
		}
	}
}

func TestValidateFollowsStandInsOfEveryKind(t *testing.T) {
	type (
		theirs []struct{ N uint8 }
		middle []struct {
			N uint8 `json:"n"`
		}
		ours []struct {
			N uint8 `validate:"max=1"`
		}
		message struct {
			_    wire.As[theirs, middle]
			_    wire.As[middle, ours]
			List theirs `wire:"u8"`
		}
	)
	assert.NoError(t, limits.Validate(message{List: theirs{{1}}}))
	assert.ErrorIs(t, limits.Validate(message{List: theirs{{2}}}), wire.ErrLimit)
}
