package encode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (e *encoder) byteArray(n *plan.Plan, p mem.Ptr) *fault.Fault {
	b := n.Const
	if !n.Blank {
		b = n.View(p)
	}
	e.write(b)
	return n.CheckConstBytes(b)
}

func (e *encoder) byteString(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	b := n.Const
	if !n.Blank {
		b = n.View(p)
	}
	if f := e.count(n, len(b), scope); f != nil {
		return f
	}
	e.write(b)
	e.noteEnd(n)
	if n.Rule == schema.Padded && bytes.IndexByte(b, 0) >= 0 {
		return fault.New(fault.ErrInvalid, "its byte %d is NUL, which would be read as padding", bytes.IndexByte(b, 0))
	}
	if n.Rule == schema.Terminated {
		if i := earlyTerminator(b, n.End); i >= 0 {
			return fault.New(fault.ErrInvalid, "its byte %d would be read as the terminator %x", i, n.End)
		}
		e.write(n.End)
	}
	return n.CheckText(b)
}

// earlyTerminator returns where end first appears in b followed by end, if that is within b, or else -1.
func earlyTerminator(b, end []byte) int {
	if i := bytes.Index(b, end); i >= 0 {
		return i
	}
	for overlap := min(len(b), len(end)-1); overlap > 0; overlap-- {
		if bytes.HasSuffix(b, end[:overlap]) && bytes.HasPrefix(end, end[overlap:]) {
			return len(b) - overlap
		}
	}
	return -1
}
