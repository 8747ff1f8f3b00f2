// Package inspect lets package wiretest see into package wire without widening its API. Package wire sets the functions.
package inspect

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// EncodeFunc encodes the value at p. Paths in its tag start from the struct at scope.
type EncodeFunc func(p, scope mem.Ptr) (encoding []byte, ok bool)

var (
	// Schema returns the schema of t.
	Schema func(t reflect.Type) (*schema.Node, error)
	// Encoder returns the encoder of one node of a schema.
	Encoder func(n *schema.Node) EncodeFunc
)
