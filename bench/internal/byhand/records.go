package byhand

import (
	"encoding/binary"
	"math"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire"
)

// Accounts is a list of records as Borsh has them.
type Accounts struct {
	_      wire.Defaults `wire:"borsh"`
	Values []Account
}

// Account is a key, a string, a bool, an option and a union.
type Account struct {
	Key    [32]byte
	Name   string
	Frozen bool
	Expiry *uint64
	State  State
}

// State is a union of three.
type State struct {
	_      wire.Union
	Empty  *struct{}
	Amount *uint64
	Owner  *[32]byte
}

// Token is two short strings, two integers, a bool and a float.
type Token struct {
	_            wire.Defaults `wire:"borsh"`
	Name, Symbol string
	Supply       uint64
	Decimals     uint32
	Mutable      bool
	Rate         float64
}

func (c *cursor) text() string {
	b := c.take(c.count(uint64(c.u32le()), 1))
	c.require(utf8.Valid(b))
	return string(b)
}

func appendText(b []byte, text string) []byte {
	return append(binary.LittleEndian.AppendUint32(b, uint32(len(text))), text...)
}

func appendFlag(b []byte, set bool) []byte {
	if set {
		return append(b, 1)
	}
	return append(b, 0)
}

// DecodeAccounts decodes Accounts.
func DecodeAccounts(data []byte, v *Accounts) error {
	c := over(data)
	v.Values = makeList[Account](c.count(uint64(c.u32le()), 39))
	for i := range v.Values {
		a := &v.Values[i]
		a.Key = c.bytes32()
		a.Name = c.text()
		a.Frozen = c.flag()
		if c.flag() {
			a.Expiry = new(c.u64le())
		}
		switch c.u8() {
		case 0:
			a.State.Empty = &struct{}{}
		case 1:
			a.State.Amount = new(c.u64le())
		case 2:
			a.State.Owner = new(c.bytes32())
		default:
			c.fail()
		}
	}
	return c.finish()
}

// AppendAccounts encodes Accounts.
func AppendAccounts(b []byte, v *Accounts) ([]byte, error) {
	b = binary.LittleEndian.AppendUint32(b, uint32(len(v.Values)))
	for i := range v.Values {
		a := &v.Values[i]
		if !utf8.ValidString(a.Name) {
			return nil, errRefused
		}
		b = appendFlag(appendFlag(appendText(append(b, a.Key[:]...), a.Name), a.Frozen), a.Expiry != nil)
		if a.Expiry != nil {
			b = binary.LittleEndian.AppendUint64(b, *a.Expiry)
		}
		switch s := &a.State; {
		case s.Empty != nil && s.Amount == nil && s.Owner == nil:
			b = append(b, 0)
		case s.Empty == nil && s.Amount != nil && s.Owner == nil:
			b = binary.LittleEndian.AppendUint64(append(b, 1), *s.Amount)
		case s.Empty == nil && s.Amount == nil && s.Owner != nil:
			b = append(append(b, 2), s.Owner[:]...)
		default:
			return nil, errRefused
		}
	}
	return b, nil
}

// DecodeToken decodes a Token.
func DecodeToken(data []byte, t *Token) error {
	c := over(data)
	t.Name = c.text()
	t.Symbol = c.text()
	t.Supply = c.u64le()
	t.Decimals = c.u32le()
	t.Mutable = c.flag()
	t.Rate = math.Float64frombits(c.u64le())
	c.require(!math.IsNaN(t.Rate))
	return c.finish()
}

// AppendToken encodes a Token.
func AppendToken(b []byte, t *Token) ([]byte, error) {
	if !utf8.ValidString(t.Name) || !utf8.ValidString(t.Symbol) || math.IsNaN(t.Rate) {
		return nil, errRefused
	}
	le := binary.LittleEndian
	b = le.AppendUint32(le.AppendUint64(appendText(appendText(b, t.Name), t.Symbol), t.Supply), t.Decimals)
	return le.AppendUint64(appendFlag(b, t.Mutable), math.Float64bits(t.Rate)), nil
}
