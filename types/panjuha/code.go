package panjuha

import (
	"errors"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// The spec's name for the length of each limited field (5).
var lengthNames = map[string]string{
	"ScriptSig":    "scriptSigLen",
	"ScriptPubKey": "scriptPubKeyLen",
	"Inputs":       "vinCount",
	"Outputs":      "voutCount",
	"Txs":          "txCount",
}

// Code returns the spec's class for an error (6): "EOF", "NonCanonicalVarInt", "TrailingBytes", or one such as
// "LimitExceeded(vinCount)". It returns "" for nil, and for an error that is no verdict on the data.
func Code(err error) string {
	switch {
	case errors.Is(err, wire.ErrTruncated):
		return "EOF"
	case errors.Is(err, wire.ErrNonCanonical):
		return "NonCanonicalVarInt"
	case errors.Is(err, wire.ErrTrailing):
		return "TrailingBytes"
	case !errors.Is(err, wire.ErrLimit):
		return ""
	}
	if e, ok := errors.AsType[*wire.Error](err); ok {
		if name, ok := lengthNames[e.Path[strings.LastIndex(e.Path, ".")+1:]]; ok {
			return "LimitExceeded(" + name + ")"
		}
	}
	return "LimitExceeded"
}
