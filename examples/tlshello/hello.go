package main

import "github.com/strictwire/strictwire/wire"

// Record is a TLS record that holds one whole handshake message (RFC 8446, 5.1).
type Record struct {
	_             uint8     `wire:"const=22"` // handshake
	LegacyVersion uint16    `wire:"u16be"`
	Handshake     Handshake `wire:"size=u16be"`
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
	Extensions         []Extension `wire:"size=u16be"`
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
