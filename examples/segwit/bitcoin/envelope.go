package bitcoin

import "github.com/strictwire/strictwire/wire"

// Envelope is a message of the P2P protocol, on the network whose magic is the parameter $Magic.
type Envelope struct {
	_       wire.Defaults `wire:"bitcoin"`
	_       wire.As[Body, bodies]
	_       uint32   `wire:"u32be,const=$Magic"`
	Command string   `wire:"size=12,pad"`
	_       uint32   `wire:"sizeof=Body,max=4_000_000"`
	_       checksum `wire:"sumof=Body"`
	Body    Body     `wire:"switch=Command"`
}

// The options of two networks.
var (
	Mainnet  = wire.Param("Magic", 0xf9beb4d9)
	Testnet3 = wire.Param("Magic", 0x0b110907)
)

// CheckWire applies the rule for the command's letters.
func (e *Envelope) CheckWire() error { return checkCommand(e.Command) }

// Body is what an Envelope carries: a [*Version], a [Ping], a [*Tx] or an [Unknown].
type Body interface{ isBody() }

type bodies struct {
	_       wire.Union
	Version *Version `wire:"case='version'"`
	Ping    Ping     `wire:"case='ping'"`
	Tx      *Tx      `wire:"case='tx'"`
	Unknown Unknown  `wire:"case=default,rest"`
}

// Ping is a nonce that the peer is to send back.
type Ping uint64

// Unknown is the payload of any other command.
type Unknown []byte

func (*Version) isBody() {}
func (Ping) isBody()     {}
func (*Tx) isBody()      {}
func (Unknown) isBody()  {}
