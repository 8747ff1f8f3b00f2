// Package trial compares generated code with the engine, on the values and the inputs of package wiretest.
package trial

import (
	"iter"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Source makes them for a type. Package wiretest sets it.
var Source func(schema.Request) Cases

// Cases are the trials for one type.
type Cases struct {
	Values []mem.Ptr // valid ones, and others that break their bounds or their checks
	// Around yields truncations and mutations of a valid message.
	Around func(valid []byte) iter.Seq[[]byte]
	// Guesses are inputs that a hook may accept.
	Guesses iter.Seq[[]byte]
}
