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
	scripts []byte
	inputs  []panjuha.TxIn
	outputs []panjuha.TxOut
}

// cut returns n elements, from a chunk of at most perChunk if chunks are shared.
func cut[T any](shared Allocation, chunk *[]T, n, perChunk int) []T {
	if n == 0 {
		return nil
	}
	if n > len(*chunk) {
		if !shared || n > perChunk/4 {
			return make([]T, n)
		}
		*chunk = make([]T, perChunk)
	}
	values := (*chunk)[:n:n]
	*chunk = (*chunk)[n:]
	return values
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

func (d *panjuhaDecoder) script() []byte {
	n := d.length(limits.PanjuhaMaxScriptBytes, 1)
	script := cut(d.shared, &d.scripts, n, min(8<<10, len(d.rest)))
	copy(script, d.take(n))
	return script
}

func (d *panjuhaDecoder) tx(tx *panjuha.Transaction) {
	tx.Version = d.u32le()
	tx.Inputs = cut(d.shared, &d.inputs, d.length(limits.PanjuhaMaxTxIns, txInSize), min(113, len(d.rest)/256))
	for i := range tx.Inputs {
		in, outPoint := &tx.Inputs[i], d.take(36)
		in.PrevTxID, in.PrevIndex = [32]byte(outPoint), binary.LittleEndian.Uint32(outPoint[32:])
		in.ScriptSig = d.script()
		in.Sequence = d.u32le()
	}
	tx.Outputs = cut(d.shared, &d.outputs, d.length(limits.PanjuhaMaxTxOuts, txOutSize), min(255, len(d.rest)/128))
	for i := range tx.Outputs {
		out := &tx.Outputs[i]
		out.Value = d.u64le()
		out.ScriptPubKey = d.script()
	}
	tx.LockTime = d.u32le()
}

func (c *cursor) header(h *panjuha.BlockHeader) {
	b := (*[headerSize]byte)(c.take(headerSize))
	h.Version, h.PrevBlockHash, h.MerkleRoot = binary.LittleEndian.Uint32(b[:]), [32]byte(b[4:]), [32]byte(b[36:])
	h.Time, h.Bits, h.Nonce = binary.LittleEndian.Uint32(b[68:]), binary.LittleEndian.Uint32(b[72:]), binary.LittleEndian.Uint32(b[76:])
}

// DecodeHeader decodes a Panjuha header.
func DecodeHeader(data []byte, h *panjuha.BlockHeader) error {
	c := cursor{rest: data}
	c.header(h)
	return c.finish()
}

// DecodeTx decodes a Panjuha transaction.
func (a Allocation) DecodeTx(data []byte, tx *panjuha.Transaction) error {
	d := panjuhaDecoder{cursor: cursor{rest: data}, shared: a}
	d.tx(tx)
	return d.finish()
}

// DecodeBlock decodes a Panjuha block.
func (a Allocation) DecodeBlock(data []byte, b *panjuha.Block) error {
	d := panjuhaDecoder{cursor: cursor{rest: data}, shared: a}
	d.header(&b.Header)
	b.Txs = cut(EachList, new([]panjuha.Transaction), d.length(limits.PanjuhaMaxTxsPerBlock, txSize), 0)
	for i := range b.Txs {
		d.tx(&b.Txs[i])
	}
	return d.finish()
}
