package bench_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/byhand"
	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

// A comparison is fair only if the hand-written code does the same work, on good input and on bad.
func TestHandWrittenDecodersAgree(t *testing.T) {
	block, payload := sample.Block(t), sample.Payload()
	block.Txs = block.Txs[:5]
	payload.MicroTxs, payload.Mints, payload.Claims, payload.Evidences = payload.MicroTxs[:2], payload.Mints[:1], payload.Claims[:1], payload.Evidences[:6]

	agree(t, sample.Header(), byhand.DecodeHeader)
	agree(t, sample.Tx(), byhand.SharedChunks.DecodeTx)
	agree(t, block, byhand.EachList.DecodeBlock)
	agree(t, block, byhand.SharedChunks.DecodeBlock)
	agree(t, payload, byhand.DecodePayload)
	agree(t, sample.JormungandrBlock(t, 20), byhand.DecodeJormungandr)
}

func agree[T any](t *testing.T, v *T, decode func([]byte, *T) error) {
	valid := sample.Encode(t, v)
	compare := func(data []byte) {
		var ours, theirs T
		err := wire.Unmarshal(data, &ours)
		require.Equal(t, err == nil, decode(data, &theirs) == nil, "%T: %v", v, err)
		if err == nil {
			// A value has one encoding, and to compare encodings is much quicker than to compare values.
			require.True(t, bytes.Equal(data, sample.Encode(t, &theirs)), "%T", v)
		}
	}
	var ours, theirs T
	require.NoError(t, wire.Unmarshal(valid, &ours))
	require.NoError(t, decode(valid, &theirs))
	require.Equal(t, ours, theirs)

	compare(append(bytes.Clone(valid), 0))
	for i := range valid {
		changed := bytes.Clone(valid)
		changed[i] = []byte{0, 2, 0x80, 0xfd, 0xff}[i%5]
		compare(changed)
		compare(valid[:i])
	}
}

func TestHandWrittenEncodersAgree(t *testing.T) {
	same := func(want []byte) func([]byte, error) {
		return func(got []byte, err error) {
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, got))
		}
	}
	block := sample.Block(t)
	same(sample.Encode(t, block))(byhand.EncodeBlock(block))
	same(sample.Encode(t, sample.Tx()))(byhand.EncodeTx(sample.Tx()))
	same(sample.Encode(t, sample.Header()))(byhand.EncodeHeader(sample.Header()))

	_, err := byhand.EncodeTx(&panjuha.Transaction{Outputs: []panjuha.TxOut{{ScriptPubKey: make([]byte, 100_001)}}})
	require.Error(t, err)
}
