package bitcoin

import (
	"crypto/sha256"
	"errors"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// Message is an [Envelope] of the main network that needs no options, and holds its payload in a union of pointers.
type Message struct {
	_       wire.Defaults `wire:"bitcoin"`
	_       [4]byte       `wire:"const=f9beb4d9"`
	Command string        `wire:"size=12,pad"`
	_       uint32        `wire:"sizeof=Payload,max=4_000_000"`
	_       checksum      `wire:"sumof=Payload"`
	Payload Payload       `wire:"switch=Command"`
}

var errCommand = errors.New("the command is not printable ASCII")

// CheckWire applies the rule for the command's letters.
func (m *Message) CheckWire() error { return checkCommand(m.Command) }

func checkCommand(command string) error {
	if strings.ContainsFunc(command, func(r rune) bool { return r < ' ' || r > '~' }) {
		return errCommand
	}
	return nil
}

type checksum [4]byte

func (c *checksum) SumWire(data []byte) {
	first := sha256.Sum256(data)
	second := sha256.Sum256(first[:])
	*c = checksum(second[:4])
}

// Payload is a union of what a message carries. That of any other command is kept as it is.
type Payload struct {
	_       wire.Union
	Version *Version `wire:"case='version'"`
	Ping    *uint64  `wire:"case='ping'"`
	Tx      *Tx      `wire:"case='tx'"`
	Other   *[]byte  `wire:"case=default,rest"`
}

// Version opens a connection, in the form that nodes have sent since protocol 209. It leaves out the older forms, which stop
// after Receiver (46 bytes), Nonce or UserAgent. Nodes also pass over bytes after Relay, and this type refuses them.
type Version struct {
	Protocol         int32
	Services         uint64
	Time             int64
	Receiver, Sender Address
	Nonce            uint64
	UserAgent        string `wire:"max=256"`
	Height           int32
	Relay            *bool `wire:"optional=rest"` // BIP 37
}

// Address is where a node can be reached.
type Address struct {
	Services uint64
	IP       [16]byte
	Port     uint16 `wire:"u16be"`
}
