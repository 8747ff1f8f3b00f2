package peers_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lightningnetwork/lnd/tlv"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/lightning/bolt1"
	"github.com/strictwire/strictwire/wire"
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

func agreeWithLnd(t *testing.T, data []byte) (accepted bool) {
	var ours bolt1.Stream[bolt1.N1]
	var theirs lndN1
	err := wire.Unmarshal(data, &ours)
	types, theirErr := theirs.decode(data)
	if require.Equal(t, theirErr == nil, err == nil, "%x: %v, and from lnd %v", data, err, theirErr); err != nil {
		return false
	}
	require.Len(t, ours.Records, len(types))
	for _, r := range ours.Records {
		want, known := map[uint64]bolt1.N1{
			1: {AmountMsat: &theirs.amount}, 2: {SCID: &theirs.scid}, 3: {Node: &theirs.node}, 254: {CLTVDelta: &theirs.delta},
		}[r.Type]
		if !known {
			want.Unknown = new(append([]byte(nil), types[tlv.Type(r.Type)]...))
		}
		require.Equal(t, want, r.Value)
	}
	require.True(t, bytes.Equal(data, sample.Encode(t, &ours)))
	return true
}

func TestStreamsAgreeWithLnd(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(7, 8)), verdicts{}
	for range 1000 {
		odd := randomBytes(random, random.IntN(4))
		records := append(randomN1(random).records(), tlv.MakePrimitiveRecord(tlv.Type(random.Uint64()>>random.IntN(56)|0x101), &odd))
		data, err := encodeWithLnd(slices.DeleteFunc(records, func(tlv.Record) bool { return random.IntN(3) == 0 }))
		require.NoError(t, err)
		require.True(t, agreeWithLnd(t, data))
		for _, mutant := range mutants(random, data, 20) {
			seen[agreeWithLnd(t, mutant)]++
		}
	}
	seen.requireBoth(t, 3000)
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
