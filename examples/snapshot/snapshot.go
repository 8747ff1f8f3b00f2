package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Header starts a snapshot. A count and the coins follow it.
type Header struct {
	_      [4]byte `wire:"const='SNAP'"`
	Height uint32  `wire:"u32le"`
}

// Coin is an amount that has not been spent.
type Coin struct {
	Number uint64 `wire:"u64le"`
	Amount uint32 `wire:"leb128"`
	Script []byte `wire:"compactsize,max=10_000"`
}

const coinsTag = "u64le,sorted=Number"

// The coins are the entries of a tree of RFC 6962.
var (
	coinLeaf = hashing.Domain{Algorithm: hashing.SHA256, Tag: "\x00"}
	coinTree = hashing.Tree{Algorithm: hashing.SHA256, NodeTag: "\x01", Odd: hashing.Promote, Empty: new(hashing.Digest(sha256.Sum256(nil)))}
)

func write(file io.Writer, header Header, count int, coins iter.Seq[Coin]) error {
	enc := wire.NewEncoder(file)
	if err := enc.Encode(header); err != nil {
		return err
	}
	return wire.EncodeEach(enc, coinsTag, count, coins)
}

func read(file io.Reader) (summary string, err error) {
	dec := wire.NewDecoder(file)
	var header Header
	if err := dec.Decode(&header); err != nil {
		return "", err
	}
	builder, err := coinTree.Builder()
	if err != nil {
		return "", err
	}
	var count, total uint64
	for coin, err := range wire.DecodeEach[Coin](dec, coinsTag) {
		if err != nil {
			return "", fmt.Errorf("the coins: %w", err)
		}
		leaf, err := coinLeaf.SumValue(&coin)
		if err != nil {
			return "", err
		}
		builder.Append(leaf)
		count++
		total += uint64(coin.Amount)
	}
	if err := dec.Decode(new(uint8)); err != io.EOF {
		return "", errors.Join(errors.New("the file goes on after its coins"), err)
	}
	root, err := builder.Root()
	return fmt.Sprintf("height %d: %d coins worth %d, with the root %v", header.Height, count, total, root), err
}
