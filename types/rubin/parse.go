package rubin

import (
	"errors"
	"fmt"

	"github.com/strictwire/strictwire/wire"
)

var (
	errWitnessOverflow = fmt.Errorf("%w: witness overflow", wire.ErrLimit)
	errSigNonCanonical = fmt.Errorf("%w: wrong sizes", wire.ErrInvalid)
	errSigAlgInvalid   = fmt.Errorf("%w: suite", wire.ErrUnknownCase)
)

func tooManyItems(count uint64) error {
	return fmt.Errorf("%w: %d items exceed %d", errWitnessOverflow, count, maxWitnessItems)
}

// Code returns the spec's code for an error (7): "TX_ERR_PARSE", "TX_ERR_WITNESS_OVERFLOW", "TX_ERR_SIG_NONCANONICAL" or
// "TX_ERR_SIG_ALG_INVALID". It returns "" for nil, for an error that is no verdict on the data, and for the rules of
// [Block.Validate], which the spec gives no codes.
func Code(err error) string {
	_, aboutData := errors.AsType[*wire.Error](err)
	switch {
	case errors.Is(err, errWitnessOverflow):
		return "TX_ERR_WITNESS_OVERFLOW"
	case errors.Is(err, errSigNonCanonical):
		return "TX_ERR_SIG_NONCANONICAL"
	case errors.Is(err, errSigAlgInvalid):
		return "TX_ERR_SIG_ALG_INVALID"
	case aboutData && !errors.Is(err, wire.ErrBudget):
		return "TX_ERR_PARSE"
	}
	return ""
}

// ParseTx decodes all of data. Of several errors it reports the one that section 7 puts first.
func ParseTx(data []byte) (*Tx, error) {
	tx := new(Tx)
	err := wire.Unmarshal(data, tx)
	if errors.Is(err, wire.ErrTruncated) {
		err = preferOverflow(data, err)
	}
	if err != nil {
		return nil, err
	}
	return tx, nil
}

// ParseBlock decodes all of data, and reports the first transaction that [ParseTx] would refuse.
// It does not call [Block.Validate].
func ParseBlock(data []byte) (*Block, error) {
	b := new(Block)
	err := wire.Unmarshal(data, b)
	if errors.Is(err, wire.ErrTruncated) {
		err = preferOverflow(truncatedTx(data), err)
	}
	if err != nil {
		return nil, err
	}
	return b, nil
}

// preferOverflow makes the one exception to section 7: too many witness items outrank an input that then ends early.
func preferOverflow(tx []byte, truncated error) error {
	var start struct {
		TxCore
		WitnessCount uint64 `wire:"compactsize"`
	}
	if _, err := wire.UnmarshalPrefix(tx, &start); err != nil || start.WitnessCount <= maxWitnessItems {
		return truncated
	}
	e, _ := errors.AsType[*wire.Error](truncated)
	e.Err = fmt.Errorf("%w, and the input ends early", tooManyItems(start.WitnessCount))
	return e
}

// truncatedTx returns what there is of the transaction in which a block ends early.
func truncatedTx(block []byte) []byte {
	var start struct {
		Header  BlockHeader
		TxCount uint64 `wire:"compactsize"`
	}
	n, err := wire.UnmarshalPrefix(block, &start)
	if err != nil {
		return nil
	}
	var tx Tx
	for err == nil {
		block = block[n:]
		n, err = wire.UnmarshalPrefix(block, &tx)
	}
	return block
}
