package peers_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/packet/ipv4"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// randomPacket has a transport layer whose ports are those of no protocol that gopacket would go on to read.
func randomPacket(tb testing.TB, random *rand.Rand, isTCP bool) []byte {
	coin, port := func() bool { return random.IntN(2) == 0 }, func() uint16 { return uint16(50_000 + random.IntN(1000)) }
	ip := &layers.IPv4{
		Version: 4, TOS: uint8(random.Uint32()), Id: uint16(random.Uint32()), Flags: layers.IPv4DontFragment * layers.IPv4Flag(random.IntN(2)),
		TTL: 64, Protocol: layers.IPProtocolUDP, SrcIP: randomBytes(random, 4), DstIP: randomBytes(random, 4),
		Options: slices.Repeat([]layers.IPv4Option{{OptionType: 148, OptionLength: 4, OptionData: []byte{0, 0}}}, random.IntN(4)),
	}
	var transport interface {
		gopacket.SerializableLayer
		SetNetworkLayerForChecksum(gopacket.NetworkLayer) error
	} = &layers.UDP{SrcPort: layers.UDPPort(port()), DstPort: layers.UDPPort(port())}
	if isTCP {
		ip.Protocol, transport = layers.IPProtocolTCP, &layers.TCP{
			SrcPort: layers.TCPPort(port()), DstPort: layers.TCPPort(port()), Seq: random.Uint32(), Ack: random.Uint32(), Window: port(),
			FIN: coin(), SYN: coin(), RST: coin(), PSH: coin(), ACK: coin(), URG: coin(), ECE: coin(), CWR: coin(), Urgent: port(),
			Options: slices.Repeat([]layers.TCPOption{{OptionType: layers.TCPOptionKindMSS, OptionData: []byte{5, 0xb4}}}, random.IntN(3)),
		}
	}
	out := gopacket.NewSerializeBuffer()
	sample.Must(tb, cmp.Or(transport.SetNetworkLayerForChecksum(ip), gopacket.SerializeLayers(out,
		gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, ip, transport, gopacket.Payload(randomBytes(random, random.IntN(100))))))
	return out.Bytes()
}

func orNil(b []byte) []byte { return append([]byte(nil), b...) }

// fromGopacket returns nil unless gopacket has read the header, found its checksum right, and read any TCP or UDP in it.
func fromGopacket(data []byte) *ipv4.Packet {
	packet := gopacket.NewPacket(data, layers.LayerTypeIPv4, gopacket.Default)
	ip, ok := packet.Layer(layers.LayerTypeIPv4).(*layers.IPv4)
	if !ok || len(ip.Contents) < 20 || len(ip.SrcIP) == 0 {
		return nil
	}
	if err, result := ip.VerifyChecksum(); err != nil || !result.Valid {
		return nil
	}
	transport := new(ipv4.Transport)
	p := &ipv4.Packet{
		Service: ip.TOS, ID: ip.Id, Whole: ip.Flags&layers.IPv4DontFragment != 0, Fragment: uint16(ip.Flags&layers.IPv4MoreFragments)<<13 | ip.FragOffset,
		TTL: ip.TTL, Protocol: uint8(ip.Protocol), From: [4]byte(ip.SrcIP), To: [4]byte(ip.DstIP), Options: orNil(ip.Contents[20:]),
		Payload: ipv4.Payload{Whole: transport},
	}
	switch l := packet.TransportLayer().(type) {
	case *layers.UDP:
		transport.UDP = &ipv4.UDP{From: uint16(l.SrcPort), To: uint16(l.DstPort), Checksum: l.Checksum, Data: orNil(l.Payload)}
	case *layers.TCP:
		if len(l.Contents) < 20 {
			return nil
		}
		transport.TCP = &ipv4.TCP{
			From: uint16(l.SrcPort), To: uint16(l.DstPort), Sequence: l.Seq, Acknowledged: l.Ack, Reserved: l.Contents[12] & 0xf,
			CWR: l.CWR, ECE: l.ECE, URG: l.URG, ACK: l.ACK, PSH: l.PSH, RST: l.RST, SYN: l.SYN, FIN: l.FIN,
			Window: l.Window, Checksum: l.Checksum, Urgent: l.Urgent, Options: orNil(l.Contents[20:]), Data: orNil(l.Payload),
		}
	default:
		return nil
	}
	return p
}

// gopacket takes lengths that disagree, so it accepts more. It also reads the inside of options and of other protocols, which
// we keep as bytes, so it is asked only about TCP and UDP whose options it knows.
func TestPacketsAgreeWithGopacket(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	var samples []transported
	for i := range 300 {
		samples = append(samples, decoded[transported](t, randomPacket(t, random, i%2 == 0)))
	}
	wiretest.Agree(t, func(data []byte, p *transported) error {
		theirs := fromGopacket(data)
		if theirs == nil {
			return errors.New("gopacket finds no TCP or UDP")
		}
		p.Packet = *theirs
		return nil
	}, samples...)
}

type transported struct{ Packet ipv4.Packet }

func (p *transported) CheckWire() error {
	repeats := func(options []byte, option string) bool { return strings.ReplaceAll(string(options), option, "") == "" }
	switch transport := p.Packet.Payload.Whole; {
	case transport == nil || transport.Other != nil:
		return errors.New("it is no TCP or UDP")
	case !repeats(p.Packet.Options, "\x94\x04\x00\x00") || transport.TCP != nil && !repeats(transport.TCP.Options, "\x02\x04\x05\xb4"):
		return errors.New("it has other options")
	}
	return nil
}

// NewPacket does not verify the checksum, and we do.
func BenchmarkPeersUnmarshalPacket(b *testing.B) {
	data := randomPacket(b, rand.New(rand.NewPCG(1, 1)), true)
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[ipv4.Packet])
	sample.MeasureDecoder(b, "gopacket", data, func(data []byte, into *gopacket.Packet) error {
		if *into = gopacket.NewPacket(data, layers.LayerTypeIPv4, gopacket.Default); (*into).TransportLayer() == nil {
			return errors.New("no transport layer")
		}
		return nil
	})
}
