package bolt1

import (
	"encoding/binary"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/examples/internal/corpus"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestBigSize(t *testing.T) {
	corpus.Each(t, "bolt1-bigsize.jsonl", func(t *testing.T, c corpus.Case, data []byte) {
		if v := corpus.Decode[uint64](t, c, data, wire.Tag("bigsize")); c.Valid {
			assert.Equal(t, c.Expected["value"], fmt.Sprint(v))
		}
	})
}

func TestInit(t *testing.T) {
	corpus.Each(t, "bolt1-init.jsonl", func(t *testing.T, c corpus.Case, data []byte) { corpus.Decode[Init](t, c, data) })
}

func TestStreams(t *testing.T) {
	corpus.Each(t, "bolt1-tlv.jsonl", func(t *testing.T, c corpus.Case, data []byte) {
		if c.Expected["namespace"] != "n1" {
			corpus.Decode[Stream[N2]](t, c, data)
		}
		if c.Expected["namespace"] == "n2" {
			return
		}
		records := corpus.Decode[Stream[N1]](t, c, data).Records
		for name, read := range map[string]func(N1) any{
			"amount_msat":   func(v N1) any { return *v.AmountMsat },
			"scid":          func(v N1) any { return *v.SCID },
			"amount_msat_2": func(v N1) any { return v.Node.AmountMsat2 },
			"cltv_delta":    func(v N1) any { return *v.CLTVDelta },
		} {
			if want, ok := c.Expected[name]; ok {
				assert.Equal(t, want, fmt.Sprint(read(records[0].Value)))
			}
		}
	})
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[Init](t)
	wiretest.Check[Stream[N1]](t)
}

func TestAnInitFitsAMessage(t *testing.T) {
	initWith := func(features int) []byte {
		data := binary.BigEndian.AppendUint16([]byte{0, 16, 0, 0}, uint16(features))
		return append(append(data, make([]byte, features)...), 1, 0)
	}
	assert.NoError(t, wire.Unmarshal(initWith(65_535-8), new(Init)))
	assert.ErrorIs(t, wire.Unmarshal(initWith(65_535-7), new(Init)), wire.ErrLimit)
}
