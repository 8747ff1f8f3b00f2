package peers_test

import "github.com/strictwire/strictwire/types/panjuha"

// struc has no varints, and needs a field for each length.

type strucIn struct {
	PrevTxID  [32]byte
	PrevIndex uint32 `struc:"little"`
	ScriptLen uint32 `struc:"little,sizeof=ScriptSig"`
	ScriptSig []byte
	Sequence  uint32 `struc:"little"`
}

type strucOut struct {
	Value        uint64 `struc:"little"`
	ScriptLen    uint32 `struc:"little,sizeof=ScriptPubKey"`
	ScriptPubKey []byte
}

type strucTx struct {
	Version     uint32 `struc:"little"`
	InputCount  uint32 `struc:"little,sizeof=Inputs"`
	Inputs      []strucIn
	OutputCount uint32 `struc:"little,sizeof=Outputs"`
	Outputs     []strucOut
	LockTime    uint32 `struc:"little"`
}

type strucBlock struct {
	Header  panjuha.BlockHeader
	TxCount uint32 `struc:"little,sizeof=Txs"`
	Txs     []strucTx
}

func forStruc(block *panjuha.Block) *strucBlock {
	out := &strucBlock{Header: block.Header, TxCount: uint32(len(block.Txs))}
	for _, tx := range block.Txs {
		t := strucTx{Version: tx.Version, InputCount: uint32(len(tx.Inputs)), OutputCount: uint32(len(tx.Outputs)), LockTime: tx.LockTime}
		for _, in := range tx.Inputs {
			t.Inputs = append(t.Inputs, strucIn{in.PrevTxID, in.PrevIndex, uint32(len(in.ScriptSig)), in.ScriptSig, in.Sequence})
		}
		for _, o := range tx.Outputs {
			t.Outputs = append(t.Outputs, strucOut{o.Value, uint32(len(o.ScriptPubKey)), o.ScriptPubKey})
		}
		out.Txs = append(out.Txs, t)
	}
	return out
}
