package byhand

import (
	"encoding/binary"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/panjuha"
)

// sizer adds up a size and checks the limits, so that writing can be unchecked.
type sizer struct {
	size int
	bad  bool
}

func (s *sizer) count(n, limit int) {
	s.bad = s.bad || n > limit
	switch {
	case n < 0xfd:
		s.size++
	case n <= 0xffff:
		s.size += 3
	default:
		s.size += 5
	}
}

func (s *sizer) tx(tx *panjuha.Transaction) {
	s.size += 8
	s.count(len(tx.Inputs), limits.PanjuhaMaxTxIns)
	for i := range tx.Inputs {
		s.size += 40 + len(tx.Inputs[i].ScriptSig)
		s.count(len(tx.Inputs[i].ScriptSig), limits.PanjuhaMaxScriptBytes)
	}
	s.count(len(tx.Outputs), limits.PanjuhaMaxTxOuts)
	for i := range tx.Outputs {
		s.size += 8 + len(tx.Outputs[i].ScriptPubKey)
		s.count(len(tx.Outputs[i].ScriptPubKey), limits.PanjuhaMaxScriptBytes)
	}
}

func appendCount(b []byte, n int) []byte {
	switch {
	case n < 0xfd:
		return append(b, byte(n))
	case n <= 0xffff:
		return binary.LittleEndian.AppendUint16(append(b, 0xfd), uint16(n))
	}
	return binary.LittleEndian.AppendUint32(append(b, 0xfe), uint32(n))
}

func appendTx(b []byte, tx *panjuha.Transaction) []byte {
	b = appendCount(binary.LittleEndian.AppendUint32(b, tx.Version), len(tx.Inputs))
	for i := range tx.Inputs {
		in := &tx.Inputs[i]
		b = binary.LittleEndian.AppendUint32(append(b, in.PrevTxID[:]...), in.PrevIndex)
		b = binary.LittleEndian.AppendUint32(append(appendCount(b, len(in.ScriptSig)), in.ScriptSig...), in.Sequence)
	}
	b = appendCount(b, len(tx.Outputs))
	for i := range tx.Outputs {
		out := &tx.Outputs[i]
		b = append(appendCount(binary.LittleEndian.AppendUint64(b, out.Value), len(out.ScriptPubKey)), out.ScriptPubKey...)
	}
	return binary.LittleEndian.AppendUint32(b, tx.LockTime)
}

func appendHeader(b []byte, h *panjuha.BlockHeader) []byte {
	b = append(append(binary.LittleEndian.AppendUint32(b, h.Version), h.PrevBlockHash[:]...), h.MerkleRoot[:]...)
	b = binary.LittleEndian.AppendUint32(b, h.Time)
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(b, h.Bits), h.Nonce)
}

// EncodeHeader encodes a Panjuha header.
func EncodeHeader(h *panjuha.BlockHeader) ([]byte, error) {
	return appendHeader(make([]byte, 0, headerSize), h), nil
}

// EncodeTx encodes a Panjuha transaction.
func EncodeTx(tx *panjuha.Transaction) ([]byte, error) {
	var s sizer
	if s.tx(tx); s.bad {
		return nil, errRefused
	}
	return appendTx(make([]byte, 0, s.size), tx), nil
}

// EncodeBlock encodes a Panjuha block.
func EncodeBlock(block *panjuha.Block) ([]byte, error) {
	s := sizer{size: headerSize}
	s.count(len(block.Txs), limits.PanjuhaMaxTxsPerBlock)
	for i := range block.Txs {
		s.tx(&block.Txs[i])
	}
	if s.bad {
		return nil, errRefused
	}
	b := appendCount(appendHeader(make([]byte, 0, s.size), &block.Header), len(block.Txs))
	for i := range block.Txs {
		b = appendTx(b, &block.Txs[i])
	}
	return b, nil
}
