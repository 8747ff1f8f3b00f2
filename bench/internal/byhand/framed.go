package byhand

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire"
)

// Shapes whose parts have their size before them.

// Records is type, size and value, with a variant for unknown types.
type Records struct {
	Values []Record `wire:"u32be"`
}

// Record is one of those.
type Record struct {
	Type  uint8
	Value RecordValue `wire:"size=u16be,switch=Type"`
}

// RecordValue is a union of the values.
type RecordValue struct {
	_      wire.Union
	Amount *uint64 `wire:"case=1,u64be"`
	Name   *string `wire:"case=2,rest"`
	Other  *[]byte `wire:"case=default,rest"`
}

// DecodeRecords decodes Records.
func DecodeRecords(data []byte, v *Records) error {
	c := over(data)
	v.Values = makeList[Record](c.count(uint64(c.u32be()), 3))
	for i := range v.Values {
		r := &v.Values[i]
		r.Type = c.u8()
		body := c.take(c.count(uint64(c.u16be()), 1))
		switch {
		case r.Type == 1 && len(body) == 8:
			r.Value.Amount = new(binary.BigEndian.Uint64(body))
		case r.Type == 2 && utf8.Valid(body):
			r.Value.Name = new(string(body))
		case r.Type == 1 || r.Type == 2:
			c.fail()
		default:
			r.Value.Other = new(append([]byte(nil), body...))
		}
	}
	return c.finish()
}

// AppendRecords encodes Records.
func AppendRecords(b []byte, v *Records) ([]byte, error) {
	be := binary.BigEndian
	b = be.AppendUint32(b, uint32(len(v.Values)))
	for i := range v.Values {
		kind, variants := v.Values[i].Type, &v.Values[i].Value
		b = append(b, kind)
		switch {
		case kind == 1 && variants.Amount != nil && variants.Name == nil && variants.Other == nil:
			b = be.AppendUint64(be.AppendUint16(b, 8), *variants.Amount)
		case kind == 2 && variants.Amount == nil && variants.Name != nil && variants.Other == nil && len(*variants.Name) <= math.MaxUint16 && utf8.ValidString(*variants.Name):
			b = append(be.AppendUint16(b, uint16(len(*variants.Name))), *variants.Name...)
		case kind != 1 && kind != 2 && variants.Amount == nil && variants.Name == nil && variants.Other != nil && len(*variants.Other) <= math.MaxUint16:
			b = append(be.AppendUint16(b, uint16(len(*variants.Other))), *variants.Other...)
		default:
			return nil, errRefused
		}
	}
	return b, nil
}

// Chunks is bodies, each with a size that counts its header, and a CRC.
type Chunks struct {
	Values []Chunk `wire:"u32be"`
}

// Chunk is one of those.
type Chunk struct {
	_    uint16 `wire:"u16be,sizeof=..Body"`
	Kind uint8
	Body []byte
	_    CRC `wire:"u32be,sumof=..Body"`
}

const chunkHeader = 3

// CRC is the checksum of a Chunk.
type CRC uint32

// SumWire computes it.
func (c *CRC) SumWire(data []byte) { *c = CRC(crc32.ChecksumIEEE(data)) }

// DecodeChunks decodes Chunks.
func DecodeChunks(data []byte, v *Chunks) error {
	c := over(data)
	v.Values = makeList[Chunk](c.count(uint64(c.u32be()), chunkHeader+4))
	for i := range v.Values {
		start := c.pos
		size := uint64(c.u16be())
		c.require(size >= chunkHeader)
		v.Values[i].Kind, v.Values[i].Body = c.u8(), c.clone(size-chunkHeader)
		sum := crc32.ChecksumIEEE(data[start:c.pos])
		c.require(c.u32be() == sum)
	}
	return c.finish()
}

// AppendChunks encodes Chunks.
func AppendChunks(b []byte, v *Chunks) ([]byte, error) {
	be := binary.BigEndian
	b = be.AppendUint32(b, uint32(len(v.Values)))
	for i := range v.Values {
		chunk, start := &v.Values[i], len(b)
		if len(chunk.Body) > math.MaxUint16-chunkHeader {
			return nil, errRefused
		}
		b = append(append(be.AppendUint16(b, uint16(chunkHeader+len(chunk.Body))), chunk.Kind), chunk.Body...)
		b = be.AppendUint32(b, crc32.ChecksumIEEE(b[start:]))
	}
	return b, nil
}

// Tree has children with their sizes in LEB128.
type Tree struct {
	Value    uint32 `wire:"u32le"`
	Children []Tree `wire:"u8,dive,size=leb128"`
}

const maxTreeDepth = 1024

// DecodeTree decodes a Tree.
func DecodeTree(data []byte, t *Tree) error {
	c := over(data)
	c.tree(t, 1)
	return c.finish()
}

func (c *cursor) tree(t *Tree, depth int) {
	c.require(depth <= maxTreeDepth)
	t.Value = c.u32le()
	t.Children = makeList[Tree](c.count(uint64(c.u8()), 6))
	for i := range t.Children {
		size := c.count(c.varint(), 1)
		outer := c.end
		c.end = c.pos + size
		c.tree(&t.Children[i], depth+1)
		c.require(c.left() == 0)
		c.end = outer
	}
}

// AppendTree encodes a Tree. It leaves a byte for each size, and moves the child if that proves too little.
func AppendTree(b []byte, t *Tree) (_ []byte, err error) {
	if len(t.Children) > math.MaxUint8 {
		return nil, errRefused
	}
	b = append(binary.LittleEndian.AppendUint32(b, t.Value), byte(len(t.Children)))
	for i := range t.Children {
		at := len(b)
		if b, err = AppendTree(append(b, 0), &t.Children[i]); err != nil {
			return nil, err
		}
		if size := len(b) - at - 1; size < 0x80 {
			b[at] = byte(size)
		} else {
			var form [binary.MaxVarintLen64]byte
			b = slices.Replace(b, at, at+1, form[:binary.PutUvarint(form[:], uint64(size))]...)
		}
	}
	return b, nil
}
