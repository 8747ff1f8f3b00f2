package byhand

import (
	"encoding/binary"
	"math"
	"math/big"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire"
)

// Shapes of numbers that are not simply copied.

// Readings is bit fields, and two fields that they turn on.
type Readings struct {
	Values []Reading `wire:"u32be"`
}

// Reading is one of those.
type Reading struct {
	Version           uint8  `wire:"bits=3"`
	HasTime, HasLevel bool   `wire:"bits=1"`
	Channel           uint16 `wire:"bits=11"`
	Time              uint32 `wire:"if=HasTime,u32be"`
	Level             uint16 `wire:"if=HasLevel,u16be"`
}

// DecodeReadings decodes Readings.
func DecodeReadings(data []byte, v *Readings) error {
	c := over(data)
	v.Values = makeList[Reading](c.count(uint64(c.u32be()), 2))
	for i := range v.Values {
		r, bits := &v.Values[i], c.u16be()
		r.Version = uint8(bits >> 13)
		r.HasTime = bits>>12&1 == 1
		r.HasLevel = bits>>11&1 == 1
		r.Channel = bits & 0x7ff
		if r.HasTime {
			r.Time = c.u32be()
		}
		if r.HasLevel {
			r.Level = c.u16be()
		}
	}
	return c.finish()
}

// AppendReadings encodes Readings.
func AppendReadings(b []byte, v *Readings) ([]byte, error) {
	be := binary.BigEndian
	b = be.AppendUint32(b, uint32(len(v.Values)))
	for i := range v.Values {
		r := &v.Values[i]
		if r.Version > 7 || r.Channel > 0x7ff || !r.HasTime && r.Time != 0 || !r.HasLevel && r.Level != 0 {
			return nil, errRefused
		}
		bits := uint16(r.Version)<<13 | r.Channel
		if r.HasTime {
			bits |= 1 << 12
		}
		if r.HasLevel {
			bits |= 1 << 11
		}
		b = be.AppendUint16(b, bits)
		if r.HasTime {
			b = be.AppendUint32(b, r.Time)
		}
		if r.HasLevel {
			b = be.AppendUint16(b, r.Level)
		}
	}
	return b, nil
}

// Balances is integers of 128 bits.
type Balances struct {
	Values []big.Int `wire:"u32be,dive,u128be"`
}

// DecodeBalances decodes Balances.
func DecodeBalances(data []byte, v *Balances) error {
	c := over(data)
	v.Values = makeList[big.Int](c.count(uint64(c.u32be()), 16))
	for i := range v.Values {
		v.Values[i].SetBytes(c.take(16))
	}
	return c.finish()
}

// AppendBalances encodes Balances.
func AppendBalances(b []byte, v *Balances) ([]byte, error) {
	b = binary.BigEndian.AppendUint32(b, uint32(len(v.Values)))
	for i := range v.Values {
		n := &v.Values[i]
		if n.Sign() < 0 || n.BitLen() > 128 {
			return nil, errRefused
		}
		b = append(b, zeros[:16]...)
		n.FillBytes(b[len(b)-16:])
	}
	return b, nil
}

// Heights is integers with hooks.
type Heights struct {
	Values []Height `wire:"u32be"`
}

// Height is one of those.
type Height uint32

// MarshalWire writes it.
func (h *Height) MarshalWire(w *wire.Writer) error { return w.Uint("u32be", uint64(*h)) }

// UnmarshalWire reads it.
func (h *Height) UnmarshalWire(r *wire.Reader) error {
	v, err := r.Uint("u32be")
	*h = Height(v)
	return err
}

// DecodeHeights decodes Heights.
func DecodeHeights(data []byte, v *Heights) error {
	c := over(data)
	v.Values = makeList[Height](c.count(uint64(c.u32be()), 4))
	for i := range v.Values {
		v.Values[i] = Height(c.u32be())
	}
	return c.finish()
}

// AppendHeights encodes Heights.
func AppendHeights(b []byte, v *Heights) ([]byte, error) {
	b = binary.BigEndian.AppendUint32(b, uint32(len(v.Values)))
	for _, h := range v.Values {
		b = binary.BigEndian.AppendUint32(b, uint32(h))
	}
	return b, nil
}

// Payment is one small record with a varint in it.
type Payment struct {
	Version uint16 `wire:"u16le,max=9"`
	Amount  uint64 `wire:"leb128"`
	Payee   string `wire:"u8"`
	Nonce   uint32 `wire:"u32be"`
}

// DecodePayment decodes a Payment.
func DecodePayment(data []byte, p *Payment) error {
	c := over(data)
	p.Version, p.Amount = c.u16le(), c.varint()
	payee := c.take(c.count(uint64(c.u8()), 1))
	c.require(p.Version <= 9 && utf8.Valid(payee))
	p.Payee, p.Nonce = string(payee), c.u32be()
	return c.finish()
}

// AppendPayment encodes a Payment.
func AppendPayment(b []byte, p *Payment) ([]byte, error) {
	if p.Version > 9 || len(p.Payee) > math.MaxUint8 || !utf8.ValidString(p.Payee) {
		return nil, errRefused
	}
	b = binary.AppendUvarint(binary.LittleEndian.AppendUint16(b, p.Version), p.Amount)
	return binary.BigEndian.AppendUint32(append(append(b, byte(len(p.Payee))), p.Payee...), p.Nonce), nil
}
