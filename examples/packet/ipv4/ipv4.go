// Package ipv4 declares IPv4, UDP and TCP in tags. It keeps options as bytes, and does not check the sums of UDP and TCP.
//
// It is stricter than a router in one case. Where the header's checksum comes to 0000, routers also take ffff, the other
// zero of that arithmetic (RFC 1624). That would be a second encoding of the packet, so it is refused here. To take both,
// make the checksum a named field and verify it in CheckWire.
package ipv4

import (
	"encoding/binary"

	"github.com/strictwire/strictwire/wire"
)

// Packet is a header and its payload (RFC 791, 3.1).
type Packet struct {
	_             wire.Defaults `wire:"be"`
	_             uint8         `wire:"bits=4,const=4"`
	_             uint8         `wire:"bits=4,sizeof=..Options/4"`
	Service       uint8
	_             uint16 `wire:"sizeof=.."`
	ID            uint16
	_, Whole      bool   `wire:"bits=1"`  // reserved, and "don't fragment"
	Fragment      uint16 `wire:"bits=14"` // "more fragments" and the offset, which are both zero if there is only one
	TTL, Protocol uint8
	_             checksum `wire:"sumof=..Options"`
	From, To      [4]byte
	Options       []byte
	Payload       Payload `wire:"switch=Fragment"`
}

// checksum is that of RFC 1071.
type checksum uint16

func (c *checksum) SumWire(header []byte) {
	var sum uint32
	for i := 0; i+1 < len(header); i += 2 {
		sum += uint32(binary.BigEndian.Uint16(header[i:]))
	}
	sum = sum>>16 + sum&0xffff
	*c = ^checksum(sum>>16 + sum)
}

// Payload is a union: a piece of a datagram cannot be read by itself.
type Payload struct {
	_     wire.Union
	Whole *Transport `wire:"case=0,switch=^Protocol"`
	Piece *[]byte    `wire:"case=default,rest"`
}

// Transport is a union of the protocols that a packet carries.
// Their checksums take in the addresses, and are kept as they are.
type Transport struct {
	_     wire.Union
	TCP   *TCP    `wire:"case=6"`
	UDP   *UDP    `wire:"case=17"`
	Other *[]byte `wire:"case=default,rest"`
}

// UDP is a datagram (RFC 768).
type UDP struct {
	From, To uint16
	_        uint16 `wire:"sizeof=.."`
	Checksum uint16
	Data     []byte
}

// TCP is a segment (RFC 9293, 3.1).
type TCP struct {
	From, To                               uint16
	Sequence, Acknowledged                 uint32
	_                                      uint8 `wire:"bits=4,sizeof=..Options/4"`
	Reserved                               uint8 `wire:"bits=4"`
	CWR, ECE, URG, ACK, PSH, RST, SYN, FIN bool  `wire:"bits=1"`
	Window, Checksum, Urgent               uint16
	Options                                []byte
	Data                                   []byte `wire:"rest"`
}
