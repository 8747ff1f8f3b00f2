package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

// Block is a Bitcoin block. Without witnesses, Bitcoin's layout is Panjuha's.
type Block struct {
	Header panjuha.BlockHeader
	Txs    []Tx `wire:"compactsize"`
}

// Tx is a Bitcoin transaction (BIP 144). If it has witnesses, the marker 00 01 stands where the count of inputs would,
// and they follow the outputs. No tag can say that, so it has hooks, which leave the rest to tags.
type Tx struct {
	Version   uint32
	Inputs    []panjuha.TxIn
	Outputs   []panjuha.TxOut
	Witnesses []Witness // one for each input, or nil if all are empty
	LockTime  uint32
}

// Witness is the stack of one input.
type Witness struct {
	Items [][]byte `wire:"compactsize,dive,compactsize"`
}

// With no inputs, the count would be read as the marker.
const inputsTag, outputsTag = "compactsize,min=1", "compactsize"

var marker = [2]byte{0, 1}

// Either would give one transaction a second encoding.
var (
	errNoWitnessData = errors.New("the witness marker is there, and every witness is empty")
	errWitnessCount  = errors.New("there must be one witness for each input")
)

// UnmarshalWire need not test each error: after one, every call on r returns it.
func (tx *Tx) UnmarshalWire(r *wire.Reader) error {
	_ = r.Value("Version", &tx.Version, "u32le")
	next, err := r.Peek(1)
	if err != nil {
		return err
	}
	marked := next[0] == marker[0]
	if marked {
		_ = r.Value("Marker", new([2]byte), "const=0001")
	}
	_ = r.Value("Inputs", &tx.Inputs, inputsTag)
	_ = r.Value("Outputs", &tx.Outputs, outputsTag)
	if marked {
		tx.Witnesses = make([]Witness, len(tx.Inputs))
		for i := range tx.Witnesses {
			if err := r.Value(witnessName(i), &tx.Witnesses[i], ""); err != nil {
				return err
			}
		}
		if err := tx.checkWitnesses(); err != nil {
			return err
		}
	}
	return r.Value("LockTime", &tx.LockTime, "u32le")
}

// MarshalWire refuses what UnmarshalWire would.
func (tx *Tx) MarshalWire(w *wire.Writer) error {
	_ = w.Value("Version", &tx.Version, "u32le")
	if len(tx.Witnesses) > 0 {
		if err := tx.checkWitnesses(); err != nil {
			return err
		}
		_ = w.Bytes(marker[:])
	}
	_ = w.Value("Inputs", &tx.Inputs, inputsTag)
	_ = w.Value("Outputs", &tx.Outputs, outputsTag)
	for i := range tx.Witnesses {
		_ = w.Value(witnessName(i), &tx.Witnesses[i], "")
	}
	return w.Value("LockTime", &tx.LockTime, "u32le")
}

func witnessName(i int) string { return fmt.Sprintf("Witnesses[%d]", i) }

func (tx *Tx) checkWitnesses() error {
	if len(tx.Witnesses) != len(tx.Inputs) {
		return errWitnessCount
	}
	if !slices.ContainsFunc(tx.Witnesses, func(w Witness) bool { return len(w.Items) > 0 }) {
		return errNoWitnessData
	}
	return nil
}

var (
	identifier = hashing.Domain{Algorithm: hashing.DoubleSHA256}
	txTree     = hashing.Tree{Algorithm: hashing.DoubleSHA256, Odd: hashing.Duplicate}
)

// ID returns the txid, which leaves the witnesses out.
func (tx *Tx) ID() (hashing.Digest, error) {
	stripped := *tx
	stripped.Witnesses = nil
	return identifier.SumValue(&stripped)
}

// MerkleRoot computes the root of the txids.
func (b *Block) MerkleRoot() (hashing.Digest, error) {
	ids, err := hashing.SumEach(b.Txs, (*Tx).ID)
	if err != nil {
		return hashing.Digest{}, err
	}
	return txTree.Root(ids)
}
