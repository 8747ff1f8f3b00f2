package peers_test

import (
	"testing"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/bench/peers/generated"
	"github.com/strictwire/strictwire/wire"
)

// msgp writes its own format, and does not check UTF-8 or NaN. Both contenders append into room.
func generatedContenders() []contender {
	codec, room := wire.MustCompile[small](wire.Format("borsh")), [3][128]byte{}
	withCode := wire.MustCompile[sample.WithCode[small]](wire.Format("borsh"))
	return []contender{
		contend("strictwire", oneSmall,
			func(v *small) ([]byte, error) { return codec.Append(room[0][:0], v) },
			func(data []byte, into *small) error { return codec.Unmarshal(data, into) }),
		contend("generated", &sample.WithCode[small]{Value: *oneSmall},
			func(v *sample.WithCode[small]) ([]byte, error) { return withCode.Append(room[2][:0], v) },
			func(data []byte, into *sample.WithCode[small]) error { return withCode.Unmarshal(data, into) }),
		contend("msgp", (*generated.Token)(oneSmall),
			func(v *generated.Token) ([]byte, error) { return v.MarshalMsg(room[1][:0]) },
			func(data []byte, into *generated.Token) error { _, err := into.UnmarshalMsg(data); return err }),
	}
}

func BenchmarkPeersUnmarshalGenerated(b *testing.B) { decodeEach(b, generatedContenders()) }

func BenchmarkPeersMarshalGenerated(b *testing.B) { encodeEach(b, generatedContenders()) }
