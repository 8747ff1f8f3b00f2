package phantom

import (
	"errors"

	"github.com/strictwire/strictwire/wire"
)

// Code returns the spec's CodecError for an error from package wire or limits: "Truncated"; "InvalidTag" for an unknown
// tag or a bad bool; "InvalidLength" for any other error in the data; or "Io" for a failing reader or writer.
// It returns "" for nil, for a budget that ran out, and for a mistake in a type.
func Code(err error) string {
	_, aboutData := errors.AsType[*wire.Error](err)
	_, aboutType := errors.AsType[*wire.TypeError](err)
	switch {
	case err == nil || aboutType || errors.Is(err, wire.ErrBudget):
		return ""
	case errors.Is(err, wire.ErrTruncated):
		return "Truncated"
	case errors.Is(err, wire.ErrUnknownCase) || errors.Is(err, wire.ErrInvalid):
		return "InvalidTag"
	case aboutData:
		return "InvalidLength"
	}
	return "Io"
}
