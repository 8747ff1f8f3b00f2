package byhand

import (
	"encoding/binary"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/panjuha"
)

// The least that each structure takes.
const txInSize, txOutSize, txSize, headerSize = 41, 9, 10, 80

// Allocation is how a Panjuha decoder gets its memory.
type Allocation bool

// The two ways.
const (
	EachList     Allocation = false // as most parsers do
	SharedChunks Allocation = true  // as the library does: the best that hand-written code can do under its rules
)

type panjuhaDecoder struct {
	cursor
	shared  Allocation
	scripts chunk[byte]
	inputs  chunk[panjuha.TxIn]
	outputs chunk[panjuha.TxOut]
}

type chunk[T any] struct {
	values []T
	used   int
}

func (c *chunk[T]) has(n int) bool { return n > 0 && n <= len(c.values)-c.used }

func (c *chunk[T]) cut(n int) []T {
	c.used += n
	return c.values[c.used-n : c.used : c.used]
}

// fresh returns n elements of new memory: of a chunk of perChunk, if chunks are shared and n is small.
func (c *chunk[T]) fresh(shared Allocation, n, perChunk int) []T {
	if n == 0 {
		return nil
	}
	if !shared || n > perChunk/4 {
		return make([]T, n)
	}
	c.values, c.used = make([]T, perChunk), 0
	return c.cut(n)
}

// short reads a one-byte count of elements that are there, which is nearly every count. It reads nothing otherwise.
func (c *cursor) short(size int) (n int, ok bool) {
	if c.pos < c.end {
		n = int(c.data[c.pos])
		if n < 0xfd && n*size < c.left() {
			c.pos++
			return n, true
		}
	}
	return 0, false
}

func (d *panjuhaDecoder) length(limit, size uint64) int {
	n := uint64(d.u8())
	if n >= 0xfd {
		n = d.longForm(n)
	}
	d.require(n <= limit)
	return d.count(n, size)
}

func (d *panjuhaDecoder) longForm(prefix uint64) (n uint64) {
	switch prefix {
	case 0xfd:
		n = uint64(d.u16le())
		d.require(n >= 0xfd)
	case 0xfe:
		n = uint64(d.u32le())
		d.require(n > 0xffff)
	default:
		n = d.u64le()
		d.require(n > 0xffffffff)
	}
	return n
}

func (d *panjuhaDecoder) script() (script []byte) {
	n, ok := d.short(1)
	if !ok {
		n = d.length(limits.PanjuhaMaxScriptBytes, 1)
	}
	if d.scripts.has(n) {
		script = d.scripts.cut(n)
	} else {
		script = d.scripts.fresh(d.shared, n, min(8<<10, d.left()))
	}
	d.pos += copy(script, d.data[d.pos:])
	return script
}

func (d *panjuhaDecoder) tx(tx *panjuha.Transaction) {
	tx.Version = d.u32le()
	n, ok := d.short(txInSize)
	if !ok {
		n = d.length(limits.PanjuhaMaxTxIns, txInSize)
	}
	if d.inputs.has(n) {
		tx.Inputs = d.inputs.cut(n)
	} else {
		tx.Inputs = d.inputs.fresh(d.shared, n, min(113, d.left()/256))
	}
	for i := range tx.Inputs {
		in, outPoint := &tx.Inputs[i], d.take(36)
		in.PrevTxID = [32]byte(outPoint)
		in.PrevIndex = binary.LittleEndian.Uint32(outPoint[32:])
		in.ScriptSig = d.script()
		in.Sequence = d.u32le()
	}
	if n, ok = d.short(txOutSize); !ok {
		n = d.length(limits.PanjuhaMaxTxOuts, txOutSize)
	}
	if d.outputs.has(n) {
		tx.Outputs = d.outputs.cut(n)
	} else {
		tx.Outputs = d.outputs.fresh(d.shared, n, min(255, d.left()/128))
	}
	for i := range tx.Outputs {
		out := &tx.Outputs[i]
		out.Value = d.u64le()
		out.ScriptPubKey = d.script()
	}
	tx.LockTime = d.u32le()
}

func (c *cursor) header(h *panjuha.BlockHeader) {
	b := (*[headerSize]byte)(c.take(headerSize))
	h.Version = binary.LittleEndian.Uint32(b[:])
	h.PrevBlockHash = [32]byte(b[4:])
	h.MerkleRoot = [32]byte(b[36:])
	h.Time = binary.LittleEndian.Uint32(b[68:])
	h.Bits = binary.LittleEndian.Uint32(b[72:])
	h.Nonce = binary.LittleEndian.Uint32(b[76:])
}

// DecodeHeader decodes a Panjuha header.
func DecodeHeader(data []byte, h *panjuha.BlockHeader) error {
	c := over(data)
	c.header(h)
	return c.finish()
}

// DecodeTx decodes a Panjuha transaction.
func (a Allocation) DecodeTx(data []byte, tx *panjuha.Transaction) error {
	d := panjuhaDecoder{cursor: over(data), shared: a}
	d.tx(tx)
	return d.finish()
}

// DecodeBlock decodes a Panjuha block.
func (a Allocation) DecodeBlock(data []byte, b *panjuha.Block) error {
	d := panjuhaDecoder{cursor: over(data), shared: a}
	d.header(&b.Header)
	b.Txs = new(chunk[panjuha.Transaction]).fresh(EachList, d.length(limits.PanjuhaMaxTxsPerBlock, txSize), 0)
	for i := range b.Txs {
		d.tx(&b.Txs[i])
	}
	return d.finish()
}
