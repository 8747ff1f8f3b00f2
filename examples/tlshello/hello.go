package main

import (
	"errors"

	"github.com/strictwire/strictwire/wire"
)

// Record is a TLS record that holds one whole handshake message (RFC 8446, 5.1).
// It leaves out a message that is split over records, and the rules of each extension.
type Record struct {
	_             uint8  `wire:"const=22"` // handshake
	LegacyVersion uint16 `wire:"u16be"`
	_             uint16 `wire:"u16be,sizeof=Handshake,max=0x4000"`
	Handshake     Handshake
}

// Handshake is a union of the handshake messages (4). Only the first is declared here.
type Handshake struct {
	_           wire.Union   `wire:"u8"`
	ClientHello *ClientHello `wire:"case=1,size=u24be"`
}

// ClientHello opens a connection (4.1.2). TLS gives a vector's length in bytes, not in elements, so most are frames.
type ClientHello struct {
	LegacyVersion      uint16 `wire:"u16be"`
	Random             [32]byte
	SessionID          []byte      `wire:"u8,max=32"`
	CipherSuites       []uint16    `wire:"size=u16be,min=1,dive,u16be"`
	CompressionMethods []byte      `wire:"u8,min=1"`
	Extensions         *Extensions `wire:"optional=rest,size=u16be"` // before TLS 1.3 a hello may end here
}

// Extensions come in any order, with at most one of each type (4.2).
type Extensions []Extension

var errRepeatedExtension = errors.New("an extension is repeated")

// CheckWire applies that rule.
func (all Extensions) CheckWire() error {
	seen := map[uint16]bool{}
	for _, extension := range all {
		if seen[extension.Type] {
			return errRepeatedExtension
		}
		seen[extension.Type] = true
	}
	return nil
}

// Extension keeps its data as bytes, since a server must pass over the types that it does not know (4.2).
type Extension struct {
	Type uint16 `wire:"u16be"`
	Data []byte `wire:"u16be"`
}

const serverNameExtension = 0

// ServerNameList is the data of the server name extension (RFC 6066, 3).
type ServerNameList struct {
	Names []ServerName `wire:"size=u16be,min=1,sorted"` // at most one of each type
}

// ServerName is a union of the types of name.
type ServerName struct {
	_        wire.Union `wire:"u8"`
	HostName *string    `wire:"case=0,u16be,min=1"`
}
