package peers_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lightningnetwork/lnd/tlv"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/lightning/bolt1"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// lndN1 is the namespace n1, as lnd declares one.
type lndN1 struct {
	amount, scid uint64
	node         bolt1.Node
	delta        uint16
}

func (v *lndN1) records() []tlv.Record {
	const nodeSize = 49
	encodeNode := func(w io.Writer, _ any, buf *[8]byte) error {
		return cmp.Or(tlv.EUint8(w, &v.node.Parity, buf), tlv.EBytes32(w, &v.node.X, buf),
			tlv.EUint64(w, &v.node.AmountMsat1, buf), tlv.EUint64(w, &v.node.AmountMsat2, buf))
	}
	decodeNode := func(r io.Reader, _ any, buf *[8]byte, size uint64) error {
		err := cmp.Or(tlv.DUint8(r, &v.node.Parity, buf, 1), tlv.DBytes32(r, &v.node.X, buf, 32),
			tlv.DUint64(r, &v.node.AmountMsat1, buf, 8), tlv.DUint64(r, &v.node.AmountMsat2, buf, 8))
		if size != nodeSize || v.node.Parity&^1 != 2 {
			return errors.New("not a node")
		}
		return err
	}
	return []tlv.Record{
		tlv.MakeDynamicRecord(1, &v.amount, func() uint64 { return tlv.SizeTUint64(v.amount) }, tlv.ETUint64, tlv.DTUint64),
		tlv.MakePrimitiveRecord(2, &v.scid),
		tlv.MakeStaticRecord(3, &v.node, nodeSize, encodeNode, decodeNode),
		tlv.MakePrimitiveRecord(254, &v.delta),
	}
}

// decode adds the rule about even types, which lnd leaves to its callers.
func (v *lndN1) decode(data []byte) (tlv.TypeMap, error) {
	types, err := tlv.MustNewStream(v.records()...).DecodeWithParsedTypesP2P(bytes.NewReader(data))
	for t := range types {
		if t%2 == 0 && t != 2 && t != 254 {
			return nil, errors.New("an unknown even type")
		}
	}
	return types, err
}

func encodeWithLnd(records []tlv.Record) ([]byte, error) {
	var out bytes.Buffer
	err := tlv.MustNewStream(records...).Encode(&out)
	return out.Bytes(), err
}

func randomN1(random *rand.Rand) *lndN1 {
	return &lndN1{random.Uint64() >> random.IntN(65), random.Uint64(), bolt1.Node{Parity: 3, AmountMsat2: random.Uint64()}, uint16(random.Uint32())}
}

func readWithLnd(data []byte, stream *bolt1.Stream[bolt1.N1]) error {
	var theirs lndN1
	types, err := theirs.decode(data)
	for _, t := range slices.Sorted(maps.Keys(types)) {
		value, known := map[tlv.Type]bolt1.N1{
			1: {AmountMsat: &theirs.amount}, 2: {SCID: &theirs.scid}, 3: {Node: &theirs.node}, 254: {CLTVDelta: &theirs.delta},
		}[t]
		if !known {
			value.Unknown = new(types[t])
		}
		stream.Records = append(stream.Records, bolt1.Record[bolt1.N1]{Type: uint64(t), Value: value})
	}
	return err
}

func TestStreamsAgreeWithLnd(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var samples []bolt1.Stream[bolt1.N1]
	for range 300 {
		odd := randomBytes(random, random.IntN(4))
		records := append(randomN1(random).records(), tlv.MakePrimitiveRecord(tlv.Type(random.Uint64()>>random.IntN(56)|0x101), &odd))
		data, err := encodeWithLnd(slices.DeleteFunc(records, func(tlv.Record) bool { return random.IntN(3) == 0 }))
		require.NoError(t, err)
		samples = append(samples, decoded[bolt1.Stream[bolt1.N1]](t, data))
	}
	// A message has at most so many bytes, and lnd refuses a longer record.
	wiretest.Of[bolt1.Stream[bolt1.N1]](wire.MaxBytes(65_535)).Agree(noneStricter{t}, readWithLnd, samples...)
}

func tlvContenders(b *testing.B) []contender {
	theirs, ours := randomN1(rand.New(rand.NewPCG(1, 1))), new(bolt1.Stream[bolt1.N1])
	encode := func(v *lndN1) ([]byte, error) { return encodeWithLnd(v.records()) }
	data, err := encode(theirs)
	sample.Must(b, cmp.Or(err, wire.Unmarshal(data, ours)))
	return []contender{
		contend("strictwire", ours, sample.Marshal, sample.Unmarshal),
		contend("lnd", theirs, encode, func(data []byte, into *lndN1) error { _, err := into.decode(data); return err }),
	}
}

func BenchmarkPeersUnmarshalTLV(b *testing.B) { decodeEach(b, tlvContenders(b)) }

func BenchmarkPeersMarshalTLV(b *testing.B) { encodeEach(b, tlvContenders(b)) }
