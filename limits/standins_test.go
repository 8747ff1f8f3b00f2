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
