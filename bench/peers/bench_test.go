package peers_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"

	btcd "github.com/btcsuite/btcd/wire/v2"
	"github.com/ethereum/go-ethereum/rlp"
	"github.com/fxamacker/cbor/v2"
	bin "github.com/gagliardetto/binary"
	"github.com/lunixbochs/struc"

	"github.com/strictwire/strictwire/bench/internal/byhand"
	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/types/panjuha"
)

// A contender measures one library on its own form of a value.
type contender struct{ decode, encode func(*testing.B) }

func contend[T any](name string, v *T, encode func(*T) ([]byte, error), decode func([]byte, *T) error) contender {
	return contender{
		encode: func(b *testing.B) { sample.MeasureEncoder(b, name, v, encode) },
		decode: func(b *testing.B) {
			data, err := encode(v)
			sample.Must(b, err)
			data = bytes.Clone(data) // an encoder may use its buffer again
			// A decoder that skipped part of the value would look fast.
			var decoded T
			sample.Must(b, decode(data, &decoded))
			if again, err := encode(&decoded); err != nil || !bytes.Equal(again, data) {
				b.Fatalf("%s does not round-trip: %v", name, err)
			}
			sample.MeasureDecoder(b, name, data, decode)
		},
	}
}

func decodeEach(b *testing.B, contenders []contender) {
	for _, c := range contenders {
		c.decode(b)
	}
}

func encodeEach(b *testing.B, contenders []contender) {
	for _, c := range contenders {
		c.encode(b)
	}
}

type btcdMessage[T any] interface {
	*T
	SerializeSizeStripped() int
	SerializeNoWitness(io.Writer) error
	DeserializeNoWitness(io.Reader) error
}

// btcd's own code sizes the buffer first, as here.
func btcdContender[T any, M btcdMessage[T]](b *testing.B, data []byte) contender {
	decode := func(data []byte, into *T) error { return M(into).DeserializeNoWitness(bytes.NewReader(data)) }
	v := new(T)
	sample.Must(b, decode(data, v))
	return contend("btcd", v, func(v *T) ([]byte, error) {
		buf := bytes.NewBuffer(make([]byte, 0, M(v).SerializeSizeStripped()))
		err := M(v).SerializeNoWitness(buf)
		return buf.Bytes(), err
	}, decode)
}

func blockContenders(b *testing.B) []contender {
	block := sample.Block(b)
	data := sample.Encode(b, block)
	return []contender{
		contend("strictwire", block, sample.Marshal, sample.Unmarshal),
		contend("by-hand-tuned", block, byhand.EncodeBlock, byhand.SharedChunks.DecodeBlock),
		btcdContender[btcd.MsgBlock](b, data),
		contend("rlp", block,
			func(v *panjuha.Block) ([]byte, error) { return rlp.EncodeToBytes(v) },
			func(data []byte, into *panjuha.Block) error { return rlp.DecodeBytes(data, into) }),
		contend("cbor", forCBOR(block),
			func(v *cborBlock) ([]byte, error) { return cbor.Marshal(v) },
			func(data []byte, into *cborBlock) error { return cbor.Unmarshal(data, into) }),
		contend("gagliardetto", block,
			func(v *panjuha.Block) ([]byte, error) { return bin.MarshalBorsh(v) },
			func(data []byte, into *panjuha.Block) error { return bin.UnmarshalBorsh(into, data) }),
		contend("struc", forStruc(block),
			func(v *strucBlock) ([]byte, error) {
				var buf bytes.Buffer
				err := struc.Pack(&buf, v)
				return buf.Bytes(), err
			},
			func(data []byte, into *strucBlock) error { return struc.Unpack(bytes.NewReader(data), into) }),
	}
}

func txContenders(b *testing.B) []contender {
	return []contender{
		contend("strictwire", sample.Tx(), sample.Marshal, sample.Unmarshal),
		btcdContender[btcd.MsgTx](b, sample.Encode(b, sample.Tx())),
	}
}

func BenchmarkPeersUnmarshalBlock(b *testing.B) { decodeEach(b, blockContenders(b)) }

func BenchmarkPeersMarshalBlock(b *testing.B) { encodeEach(b, blockContenders(b)) }

func BenchmarkPeersStreamBlock(b *testing.B) {
	block := sample.Block(b)
	contend("strictwire", block, sample.Marshal, sample.DecodeStream).decode(b)
	btcdContender[btcd.MsgBlock](b, sample.Encode(b, block)).decode(b)
}

func BenchmarkPeersUnmarshalTx(b *testing.B) { decodeEach(b, txContenders(b)) }

func BenchmarkPeersMarshalTx(b *testing.B) { encodeEach(b, txContenders(b)) }

func BenchmarkPeersUnmarshalHeader(b *testing.B) {
	contend("strictwire", sample.Header(), sample.Marshal, sample.Unmarshal).decode(b)
	contend("encoding-binary", sample.Header(),
		func(v *panjuha.BlockHeader) ([]byte, error) { return binary.Append(nil, binary.LittleEndian, v) },
		func(data []byte, into *panjuha.BlockHeader) error {
			_, err := binary.Decode(data, binary.LittleEndian, into)
			return err
		}).decode(b)
}
