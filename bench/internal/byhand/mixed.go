package byhand

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"unicode/utf8"
)

// Two shapes that mix many words.

// Archive is the entries of a file archive, up to a terminator.
type Archive struct {
	Entries []Entry `wire:"end=ffff"`
}

// Entry has a constant, a count apart from its list, a listed value, a padded name, a C string and aligned data.
type Entry struct {
	_     [2]byte `wire:"const='PK'"`
	_     uint16  `wire:"u16le,lenof=Data"`
	Mode  uint8   `wire:"oneof=0|8|12"`
	Owner string  `wire:"size=8,pad"`
	Name  string  `wire:"end=00,max=255"`
	Data  []byte  `wire:"align=4"`
}

func isMode(mode uint8) bool { return mode == 0 || mode == 8 || mode == 12 }

// DecodeArchive decodes an Archive.
func DecodeArchive(data []byte, v *Archive) error {
	c := over(data)
	v.Entries = nil
	for magic := c.u16be(); magic != 0xffff && !c.bad; magic = c.u16be() {
		size, mode := uint64(c.u16le()), c.u8()
		owner, padding, _ := bytes.Cut(c.take(8), zeros[:1])
		length := bytes.IndexByte(data[c.pos:], 0)
		c.require(magic == 'P'<<8|'K' && isMode(mode) && bytes.Equal(padding, zeros[:len(padding)]) && length >= 0 && length <= 255)
		name := c.take(c.count(uint64(length), 1))
		c.require(c.u8() == 0 && utf8.Valid(owner) && utf8.Valid(name))
		v.Entries = append(v.Entries, Entry{Mode: mode, Owner: string(owner), Name: string(name), Data: c.clone(size)})
		c.require(bytes.Equal(c.take(int(-size&3)), zeros[:-size&3]))
	}
	return c.finish()
}

// AppendArchive encodes an Archive.
func AppendArchive(b []byte, v *Archive) ([]byte, error) {
	isText := func(text string, most int) bool {
		return len(text) <= most && strings.IndexByte(text, 0) < 0 && utf8.ValidString(text)
	}
	for i := range v.Entries {
		e := &v.Entries[i]
		if !isMode(e.Mode) || !isText(e.Owner, 8) || !isText(e.Name, 255) || len(e.Data) > math.MaxUint16 {
			return nil, errRefused
		}
		b = append(binary.LittleEndian.AppendUint16(append(b, "PK"...), uint16(len(e.Data))), e.Mode)
		b = append(append(b, e.Owner...), zeros[len(e.Owner):8]...)
		b = append(append(b, e.Name...), 0)
		b = append(append(b, e.Data...), zeros[:-len(e.Data)&3]...)
	}
	return append(b, 0xff, 0xff), nil
}

// Ledger is postings in the order of their accounts.
type Ledger struct {
	Postings []Posting `wire:"leb128,sorted=Account"`
}

// Posting has varints, a marker, a list under a condition, an option in a frame and a check.
type Posting struct {
	Account  uint64   `wire:"leb128"`
	Change   int64    `wire:"zigzag"`
	IsSigned bool     `wire:"marker=00"`
	Parties  uint8    `wire:"min=1,max=4"`
	Signers  []uint16 `wire:"if=IsSigned,len=Parties,dive,u16be"`
	Memo     *string  `wire:"size=u8,optional=rest,rest"`
}

// CheckWire refuses a posting that changes nothing.
func (p *Posting) CheckWire() error {
	if p.Change == 0 {
		return errRefused
	}
	return nil
}

// DecodeLedger decodes a Ledger.
func DecodeLedger(data []byte, v *Ledger) error {
	c := over(data)
	v.Postings = makeList[Posting](c.count(c.varint(), 4))
	for i := range v.Postings {
		p := &v.Postings[i]
		p.Account = c.varint()
		change := c.varint()
		p.Change = int64(change>>1) ^ -int64(change&1)
		p.Parties = c.u8()
		p.IsSigned = p.Parties == 0
		if p.IsSigned {
			p.Parties = c.u8()
			p.Signers = makeList[uint16](c.count(uint64(p.Parties), 2))
			for k := range p.Signers {
				p.Signers[k] = c.u16be()
			}
		}
		memo := c.take(c.count(uint64(c.u8()), 1))
		if len(memo) > 0 {
			p.Memo = new(string(memo))
		}
		c.require(p.Change != 0 && p.Parties >= 1 && p.Parties <= 4 && utf8.Valid(memo) && (i == 0 || v.Postings[i-1].Account < p.Account))
	}
	return c.finish()
}

// AppendLedger encodes a Ledger.
func AppendLedger(b []byte, v *Ledger) ([]byte, error) {
	b = binary.AppendUvarint(b, uint64(len(v.Postings)))
	for i := range v.Postings {
		p, signers, memo := &v.Postings[i], 0, ""
		b = binary.AppendVarint(binary.AppendUvarint(b, p.Account), p.Change)
		if p.IsSigned {
			b, signers = append(b, 0), int(p.Parties)
		}
		if p.Memo != nil {
			memo = *p.Memo
		}
		if p.Change == 0 || p.Parties < 1 || p.Parties > 4 || len(p.Signers) != signers || i > 0 && v.Postings[i-1].Account >= p.Account ||
			len(memo) > math.MaxUint8 || p.Memo != nil && memo == "" || !utf8.ValidString(memo) {
			return nil, errRefused
		}
		b = append(b, p.Parties)
		for _, signer := range p.Signers {
			b = binary.BigEndian.AppendUint16(b, signer)
		}
		b = append(append(b, byte(len(memo))), memo...)
	}
	return b, nil
}
