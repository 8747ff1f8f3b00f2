// Package byhand is what a careful programmer would write without the library. Each decoder accepts just what the
// library does and owns its result, but says only that an input is bad, not where or why.
package byhand

import (
	"encoding/binary"
	"errors"
)

var errRefused = errors.New("byhand: refused")

// cursor goes on giving zeros after a fault, so that callers test for one only at the end.
type cursor struct {
	data     []byte
	pos, end int // moving integers needs no write barrier, as reslicing would
	bad      bool
}

var zeros [128]byte

func over(data []byte) cursor { return cursor{data: data, end: len(data)} }

func (c *cursor) left() int { return c.end - c.pos }

func (c *cursor) fail() { c.pos, c.bad = c.end, true }

func (c *cursor) require(ok bool) {
	if !ok {
		c.fail()
	}
}

func (c *cursor) finish() error {
	if c.bad || c.left() > 0 {
		return errRefused
	}
	return nil
}

// take returns the next n bytes. n has been checked by count, or is at most len(zeros).
func (c *cursor) take(n int) []byte {
	if n > c.left() {
		c.fail()
		return zeros[:n]
	}
	c.pos += n
	return c.data[c.pos-n : c.pos]
}

func (c *cursor) u8() uint8         { return c.take(1)[0] }
func (c *cursor) u16be() uint16     { return binary.BigEndian.Uint16(c.take(2)) }
func (c *cursor) u32be() uint32     { return binary.BigEndian.Uint32(c.take(4)) }
func (c *cursor) u64be() uint64     { return binary.BigEndian.Uint64(c.take(8)) }
func (c *cursor) u16le() uint16     { return binary.LittleEndian.Uint16(c.take(2)) }
func (c *cursor) u32le() uint32     { return binary.LittleEndian.Uint32(c.take(4)) }
func (c *cursor) u64le() uint64     { return binary.LittleEndian.Uint64(c.take(8)) }
func (c *cursor) bytes32() [32]byte { return [32]byte(c.take(32)) }
func (c *cursor) bytes64() [64]byte { return [64]byte(c.take(64)) }

func (c *cursor) flag() bool {
	b := c.u8()
	c.require(b <= 1)
	return b == 1
}

// count refuses n elements of at least size bytes if the input cannot hold them.
func (c *cursor) count(n, size uint64) int {
	if left := uint64(c.left()); n > left || n*size > left {
		c.fail()
		return 0
	}
	return int(n)
}

func (c *cursor) clone(n uint64) []byte { return append([]byte(nil), c.take(c.count(n, 1))...) }

func list[T any](c *cursor, n, size uint64, read func(*cursor, *T)) []T {
	count := c.count(n, size)
	if count == 0 {
		return nil
	}
	values := make([]T, count)
	for i := range values {
		read(c, &values[i])
	}
	return values
}

func (c *cursor) varint() uint64 {
	v, n := binary.Uvarint(c.data[c.pos:c.end])
	if n <= 0 || n > 1 && c.data[c.pos+n-1] == 0 {
		c.fail()
		return 0
	}
	c.pos += n
	return v
}
