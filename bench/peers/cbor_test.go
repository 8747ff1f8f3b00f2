package peers_test

import "github.com/strictwire/strictwire/types/panjuha"

// With toarray, cbor writes no field names, which is its smallest and fastest form.

type cborIn struct {
	_         struct{} `cbor:",toarray"`
	PrevTxID  [32]byte
	PrevIndex uint32
	ScriptSig []byte
	Sequence  uint32
}

type cborOut struct {
	_            struct{} `cbor:",toarray"`
	Value        uint64
	ScriptPubKey []byte
}

type cborTx struct {
	_        struct{} `cbor:",toarray"`
	Version  uint32
	Inputs   []cborIn
	Outputs  []cborOut
	LockTime uint32
}

type cborBlock struct {
	_      struct{} `cbor:",toarray"`
	Header panjuha.BlockHeader
	Txs    []cborTx
}

func forCBOR(block *panjuha.Block) *cborBlock {
	out := &cborBlock{Header: block.Header}
	for _, tx := range block.Txs {
		t := cborTx{Version: tx.Version, LockTime: tx.LockTime}
		for _, in := range tx.Inputs {
			t.Inputs = append(t.Inputs, cborIn{PrevTxID: in.PrevTxID, PrevIndex: in.PrevIndex, ScriptSig: in.ScriptSig, Sequence: in.Sequence})
		}
		for _, o := range tx.Outputs {
			t.Outputs = append(t.Outputs, cborOut{Value: o.Value, ScriptPubKey: o.ScriptPubKey})
		}
		out.Txs = append(out.Txs, t)
	}
	return out
}
