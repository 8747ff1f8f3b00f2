package bench_test

import (
	"crypto/sha256"
	"crypto/sha3"
	"errors"
	"runtime"
	"slices"
	"testing"

	"lukechampine.com/blake3"

	"github.com/strictwire/strictwire/bench/internal/byhand"
	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/types/panjuha"
)

func doubleSHA256(data []byte) [32]byte {
	first := sha256.Sum256(data)
	return sha256.Sum256(first[:])
}

// plainRoot is the loop that one would write by hand: one core, one copy of the leaves, and no other allocation.
func plainRoot(t hashing.Tree, sum func([]byte) [32]byte, leaves []hashing.Digest) hashing.Digest {
	level, message := slices.Clone(leaves), make([]byte, 0, 128)
	for i := 0; t.LeafTag != "" && i < len(level); i++ {
		level[i] = sum(append(append(message, t.LeafTag...), level[i][:]...))
	}
	for ; len(level) > 1; level = level[:(len(level)+1)/2] {
		for i := 0; i < len(level); i += 2 {
			if i+1 == len(level) && t.Odd == hashing.Promote {
				level[i/2] = level[i]
			} else {
				level[i/2] = sum(append(append(append(message, t.NodeTag...), level[i][:]...), level[min(i+1, len(level)-1)][:]...))
			}
		}
	}
	return level[0]
}

func benchmarkRoot(b *testing.B, t hashing.Tree, sum func([]byte) [32]byte) {
	leaves := sample.Digests(100_000)
	want := plainRoot(t, sum, leaves)
	library := func() error {
		if root, err := t.Root(leaves); err != nil || root != want {
			return errors.Join(errors.New("the roots differ"), err)
		}
		return nil
	}
	sample.Measure(b, "strictwire", 0, library)
	b.Run("one-core", func(b *testing.B) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		b.ReportAllocs()
		for b.Loop() {
			sample.Must(b, library())
		}
	})
	sample.Measure(b, "plain-loop", 0, func() error { plainRoot(t, sum, leaves); return nil })
}

func BenchmarkRootSHA3(b *testing.B) {
	benchmarkRoot(b, hashing.Tree{Algorithm: hashing.SHA3_256, LeafTag: "\x00", NodeTag: "\x01", Odd: hashing.Promote}, sha3.Sum256)
}

func BenchmarkRootBLAKE3(b *testing.B) {
	benchmarkRoot(b, hashing.Tree{Algorithm: hashing.BLAKE3, NodeTag: "pc:mrkl:pair:v1\x01", Odd: hashing.Duplicate}, blake3.Sum256)
}

func BenchmarkRootDoubleSHA256(b *testing.B) {
	benchmarkRoot(b, hashing.Tree{Algorithm: hashing.DoubleSHA256, Odd: hashing.Duplicate}, doubleSHA256)
}

func BenchmarkBlockIDs(b *testing.B) {
	txs := sample.Block(b).Txs
	plainLoop := func(id func(*panjuha.Transaction) (hashing.Digest, error)) func() error {
		return func() (err error) {
			ids := make([]hashing.Digest, len(txs))
			for i := 0; i < len(txs) && err == nil; i++ {
				ids[i], err = id(&txs[i])
			}
			return err
		}
	}
	sample.Measure(b, "strictwire", 0, func() error { _, err := hashing.SumEach(txs, (*panjuha.Transaction).ID); return err })
	sample.Measure(b, "plain-loop", 0, plainLoop((*panjuha.Transaction).ID))
	sample.Measure(b, "by-hand", 0, plainLoop(func(tx *panjuha.Transaction) (hashing.Digest, error) {
		data, err := byhand.EncodeTx(tx)
		return doubleSHA256(data), err
	}))
}

// The proofs include building the tree, and are asked for on one goroutine.
func benchmarkAllProofs(b *testing.B, t hashing.Tree) {
	leaves := sample.Digests(1_000_000)
	sample.Measure(b, "strictwire", 0, func() error {
		prover, err := t.Prover(leaves)
		for i := 0; i < len(leaves) && err == nil; i++ {
			_, _, err = prover.Prove(i)
		}
		return err
	})
	sample.Measure(b, "root-alone", 0, func() error { _, err := t.Root(leaves); return err })
}

func BenchmarkAllProofsKeccak(b *testing.B) {
	benchmarkAllProofs(b, hashing.Tree{Algorithm: hashing.Keccak256, Odd: hashing.Promote, SortPairs: true})
}

func BenchmarkAllProofsSHA256(b *testing.B) {
	benchmarkAllProofs(b, hashing.Tree{Algorithm: hashing.SHA256, NodeTag: "\x01", Odd: hashing.Promote})
}

func BenchmarkAllProofsDoubleSHA256(b *testing.B) { benchmarkAllProofs(b, panjuha.TxTree()) }

func BenchmarkBuilder(b *testing.B) {
	tree, leaves := hashing.Tree{Algorithm: hashing.SHA256, NodeTag: "\x01", Odd: hashing.Promote}, sample.Digests(100_000)
	sample.Measure(b, "strictwire", 0, func() error {
		builder, err := tree.Builder()
		if err != nil {
			return err
		}
		builder.Append(leaves[0]) // so that the others do not start on a boundary
		builder.Append(leaves[1:]...)
		_, err = builder.Root()
		return err
	})
	sample.Measure(b, "Root", 0, func() error { _, err := tree.Root(leaves); return err })
}
