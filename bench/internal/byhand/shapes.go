package byhand

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

// The shapes that formats are made of. Each has its tags, and plain code with the same checks.

// Words is fixed-width integers.
type Words struct {
	Values []uint32 `wire:"u32be,dive,u32be"`
}

// DecodeWords decodes Words.
func DecodeWords(data []byte, v *Words) error {
	if len(data) < 4 || uint64(len(data)-4) != 4*uint64(binary.BigEndian.Uint32(data)) {
		return errRefused
	}
	values := makeList[uint32](len(data)/4 - 1)
	data = data[4:]
	for i := range values {
		values[i] = binary.BigEndian.Uint32(data[4*i:])
	}
	v.Values = values
	return nil
}

// AppendWords encodes Words.
func AppendWords(b []byte, v *Words) ([]byte, error) {
	b = binary.BigEndian.AppendUint32(b, uint32(len(v.Values)))
	for _, value := range v.Values {
		b = binary.BigEndian.AppendUint32(b, value)
	}
	return b, nil
}

func makeList[T any](count int) []T {
	if count == 0 {
		return nil
	}
	return make([]T, count)
}

// Varints is LEB128 integers.
type Varints struct {
	Values []uint64 `wire:"u32be,dive,leb128"`
}

// DecodeVarints decodes Varints.
func DecodeVarints(data []byte, v *Varints) error {
	if len(data) < 4 || uint64(len(data)-4) < uint64(binary.BigEndian.Uint32(data)) {
		return errRefused
	}
	values := makeList[uint64](int(binary.BigEndian.Uint32(data)))
	at := 4
	for i := range values {
		value, n := binary.Uvarint(data[at:])
		at += n
		if n <= 0 || n > 1 && data[at-1] == 0 {
			return errRefused
		}
		values[i] = value
	}
	v.Values = values
	if at < len(data) {
		return errRefused
	}
	return nil
}

// AppendVarints encodes Varints.
func AppendVarints(b []byte, v *Varints) ([]byte, error) {
	b = binary.BigEndian.AppendUint32(b, uint32(len(v.Values)))
	for _, value := range v.Values {
		b = binary.AppendUvarint(b, value)
	}
	return b, nil
}

// Row is nine integers of mixed widths, with padding between them in memory.
type Row struct {
	_     wire.Defaults `wire:"be"`
	Kind  uint8
	ID    uint64
	Port  uint16
	Time  int64
	Flags uint8
	Size  uint32
	Delta int16
	Count uint32
	Sum   uint64
}

// Rows is a list of them.
type Rows struct {
	Values []Row `wire:"u32be"`
}

const rowSize = 38

// DecodeRow decodes a Row.
func DecodeRow(b []byte, r *Row) error {
	if len(b) != rowSize {
		return errRefused
	}
	be := binary.BigEndian
	r.Kind = b[0]
	r.ID = be.Uint64(b[1:])
	r.Port = be.Uint16(b[9:])
	r.Time = int64(be.Uint64(b[11:]))
	r.Flags = b[19]
	r.Size = be.Uint32(b[20:])
	r.Delta = int16(be.Uint16(b[24:]))
	r.Count = be.Uint32(b[26:])
	r.Sum = be.Uint64(b[30:])
	return nil
}

// AppendRow encodes a Row.
func AppendRow(b []byte, r *Row) ([]byte, error) {
	be := binary.BigEndian
	b = be.AppendUint16(be.AppendUint64(append(b, r.Kind), r.ID), r.Port)
	b = be.AppendUint32(append(be.AppendUint64(b, uint64(r.Time)), r.Flags), r.Size)
	return be.AppendUint64(be.AppendUint32(be.AppendUint16(b, uint16(r.Delta)), r.Count), r.Sum), nil
}

// DecodeRows decodes Rows.
func DecodeRows(data []byte, v *Rows) error {
	if len(data) < 4 || uint64(len(data)-4) != rowSize*uint64(binary.BigEndian.Uint32(data)) {
		return errRefused
	}
	v.Values = makeList[Row](len(data) / rowSize)
	for i := range v.Values {
		if err := DecodeRow(data[4+i*rowSize:][:rowSize], &v.Values[i]); err != nil {
			return err
		}
	}
	return nil
}

// AppendRows encodes Rows.
func AppendRows(b []byte, v *Rows) (_ []byte, err error) {
	b = binary.BigEndian.AppendUint32(b, uint32(len(v.Values)))
	for i := 0; i < len(v.Values) && err == nil; i++ {
		b, err = AppendRow(b, &v.Values[i])
	}
	return b, err
}

// Table is a map of integers.
type Table struct {
	_      wire.Defaults `wire:"borsh"`
	Values map[uint64]uint64
}

// DecodeTable decodes a Table.
func DecodeTable(data []byte, v *Table) error {
	c := over(data)
	count := c.count(uint64(c.u32le()), 16)
	if count > 0 {
		v.Values = make(map[uint64]uint64, count)
	}
	var previous uint64
	for i := range count {
		key := c.u64le()
		c.require(i == 0 || key > previous)
		v.Values[key], previous = c.u64le(), key
	}
	return c.finish()
}

// AppendTable encodes a Table.
func AppendTable(b []byte, v *Table) ([]byte, error) {
	keys := slices.AppendSeq(make([]uint64, 0, len(v.Values)), maps.Keys(v.Values))
	slices.Sort(keys)
	b = binary.LittleEndian.AppendUint32(b, uint32(len(keys)))
	for _, key := range keys {
		b = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(b, key), v.Values[key])
	}
	return b, nil
}
