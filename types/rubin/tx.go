// Package rubin implements the RUBIN L1 draft with transaction wire version 2. Section numbers are those of the spec.
//
// Package wire encodes and decodes its types, and accepts just what [ParseTx] and [ParseBlock] do. Use those two where
// the error's [Code] matters.
package rubin

import (
	"fmt"
	"math"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Tx is a transaction (5.1).
type Tx struct {
	TxCore
	Witness   WitnessSection
	DAPayload []byte `wire:"compactsize,max=0"` // kind 0 has none (5.2)
}

// TxCore is the part of a transaction that its txid covers (8.2).
type TxCore struct {
	Version  uint32     `wire:"u32le,const=2"`
	TxKind   uint8      `wire:"const=0"`
	TxNonce  uint64     `wire:"u64le"`
	Inputs   []TxInput  `wire:"compactsize,max=1024"`
	Outputs  []TxOutput `wire:"compactsize,max=1024"`
	Locktime uint32     `wire:"u32le"`
}

// TxInput spends an earlier output (5.1).
type TxInput struct {
	PrevTxID  hashing.Digest
	PrevVout  uint32 `wire:"u32le"`
	ScriptSig []byte `wire:"compactsize,max=32"`
	Sequence  uint32 `wire:"u32le"`
}

// TxOutput is a value under a covenant (5.1).
type TxOutput struct {
	Value        uint64 `wire:"u64le"`
	CovenantType uint16 `wire:"u16le"`
	CovenantData []byte `wire:"compactsize"`
}

// WitnessSection holds a transaction's witnesses (5.1).
// Its limits are in [Tx.CheckWire] and not in tags, because section 7 puts errors in later bytes before them.
type WitnessSection struct {
	Items []WitnessItem `wire:"compactsize"`
}

// WitnessItem is a key and a signature, whose sizes depend on the suite (5.4).
type WitnessItem struct {
	SuiteID   Suite
	Pubkey    []byte `wire:"compactsize"`
	Signature []byte `wire:"compactsize"`
}

// Suite is a signature scheme (4).
type Suite uint8

// The suites.
const (
	SuiteSentinel Suite = 0x00 // no key and no signature
	SuiteMLDSA87  Suite = 0x01
	SuiteSLHDSA   Suite = 0x02 // SLH-DSA-SHAKE-256f
)

var identifier = hashing.Domain{Algorithm: hashing.SHA3_256} // 8.1

// CheckWire applies steps 4 and 5 of section 7. Package wire calls it once the tags have applied steps 1 to 3.
func (tx *Tx) CheckWire() error {
	items := tx.Witness.Items
	if len(items) > maxWitnessItems {
		return tooManyItems(uint64(len(items)))
	}
	size, err := wire.Size(&tx.Witness)
	if err != nil {
		return err
	}
	if size > maxWitnessBytesPerTx {
		return fmt.Errorf("%w: %d bytes exceed %d", errWitnessOverflow, size, maxWitnessBytesPerTx)
	}
	for i := range items {
		if err := items[i].check(); err != nil {
			return fmt.Errorf("witness item %d: %w", i, err)
		}
	}
	return nil
}

func (w *WitnessItem) check() error {
	key, sig := len(w.Pubkey), len(w.Signature)
	class := errSigNonCanonical
	var canonical bool
	switch w.SuiteID {
	case SuiteSentinel:
		canonical = key == 0 && sig == 0
		class = wire.ErrInvalid
	case SuiteMLDSA87:
		canonical = key == mldsaPubkeyBytes && sig == mldsaSigBytes
	case SuiteSLHDSA:
		canonical = key == slhdsaPubkeyBytes && sig > 0 && sig <= maxSLHDSASigBytes
	default:
		return fmt.Errorf("%w %d", errSigAlgInvalid, w.SuiteID)
	}
	if !canonical {
		return fmt.Errorf("%w: suite %d with a key of %d bytes and a signature of %d", class, w.SuiteID, key, sig)
	}
	return nil
}

// TxID returns the SHA3-256 of the core (8.3). A transaction with a bad witness has none (8.4).
func (tx *Tx) TxID() (hashing.Digest, error) {
	if _, err := wire.Size(tx); err != nil {
		return hashing.Digest{}, err
	}
	return identifier.SumValue(&tx.TxCore)
}

// WTxID returns the SHA3-256 of the whole transaction (8.3).
func (tx *Tx) WTxID() (hashing.Digest, error) { return identifier.SumValue(tx) }

// Weight returns the transaction's weight (9).
func (tx *Tx) Weight() (uint64, error) {
	total, err := wire.Size(tx)
	if err != nil {
		return 0, err
	}
	witness, err := wire.Size(&tx.Witness)
	if err != nil {
		return 0, err
	}
	const emptyDAPayload = 1
	weight := witnessDiscountDivisor*uint64(total-witness-emptyDAPayload) + uint64(witness)
	for _, item := range tx.Witness.Items {
		switch item.SuiteID {
		case SuiteMLDSA87:
			weight += verifyCostMLDSA87
		case SuiteSLHDSA:
			weight += verifyCostSLHDSA
		}
	}
	return weight, nil
}

// IsCoinbase reports whether the transaction has the shape of a coinbase (10.5).
func (tx *Tx) IsCoinbase() bool {
	if len(tx.Inputs) != 1 || len(tx.Witness.Items) != 0 || tx.TxNonce != 0 {
		return false
	}
	in := &tx.Inputs[0]
	return in.PrevTxID == hashing.Digest{} && in.PrevVout == math.MaxUint32 && len(in.ScriptSig) == 0 && in.Sequence == math.MaxUint32
}
