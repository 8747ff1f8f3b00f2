// Package rlp has the name of go-ethereum's package, by which package wire knows a RawValue.
package rlp

// RawValue is an item of RLP with its prefix.
type RawValue []byte
