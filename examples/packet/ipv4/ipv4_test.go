package ipv4

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestGuarantees(t *testing.T) { wiretest.Check[Packet](t) }

func TestRefusals(t *testing.T) {
	valid, err := wire.Marshal(Packet{Protocol: 17, Payload: Payload{Whole: &Transport{UDP: &UDP{}}}})
	require.NoError(t, err)
	for _, c := range []struct {
		at    int
		value byte
		want  error
	}{{0, 0x65, wire.ErrInvalid}, {0, 0x44, wire.ErrOverflow}, {8, 1, wire.ErrChecksum}, {25, 9, wire.ErrTruncated}} {
		data := bytes.Clone(valid)
		data[c.at] = c.value
		assert.ErrorIs(t, wire.Unmarshal(data, new(Packet)), c.want, "%+v", c)
	}
}
