package wire

import (
	"bufio"
	"io"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/stream"
)

// Each call on a whole value in memory tries generated code first, if there is any. Only the engine gives errors.

func decodeValue(n *plan.Plan, p mem.Ptr, data []byte, c *plan.Config, extent decode.Extent) (int, *fault.Fault) {
	if program := generated.For(n); program != nil {
		if taken, ok := program.TryDecode(p, data, c, extent == decode.Whole); ok {
			return taken, nil
		}
	}
	return decode.Slice(n, p, data, c, extent, nil)
}

func appendEncoding(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	if program := generated.For(n); program != nil {
		if out, ok := program.TryAppend(dst, p, c); ok {
			return out, nil
		}
	}
	return encode.Append(dst, n, p, c)
}

func sizeOfEncoding(n *plan.Plan, p mem.Ptr, c *plan.Config) (int, *fault.Fault) {
	if program := generated.For(n); program != nil {
		if size, ok := program.TrySize(p, c); ok {
			return size, nil
		}
	}
	return encode.Size(n, p, c)
}

// lendEncoding gives use the encoding, which lies in room if it fits, and is otherwise valid only during the call.
func lendEncoding(room []byte, n *plan.Plan, p mem.Ptr, c *plan.Config, use func([]byte)) *fault.Fault {
	switch program := generated.For(n); {
	case program == nil:
	case cap(room) == 0:
		if program.TryLend(p, c, use) {
			return nil
		}
	default:
		if encoding, ok := program.TryAppend(room, p, c); ok {
			use(encoding)
			return nil
		}
	}
	return encode.Lend(room, n, p, c, use)
}

// readValue decodes from a reader, and takes no byte after the value.
func readValue(r io.Reader, n *plan.Plan, p mem.Ptr, c *plan.Config) *fault.Fault {
	// The reader's owner may use its memory again, so no result may point into that.
	copying := *c
	copying.Flags &^= plan.ZeroCopy
	if data := stream.InMemory(r); len(data) > 0 {
		taken, f := decodeValue(n, p, data, &copying, decode.Prefix)
		stream.Advance(r, taken)
		return f
	}
	// What a bufio.Reader holds is not all of the input, so it cannot serve a value that sees where the input ends.
	buffered, isBuffered := r.(*bufio.Reader)
	if program := generated.For(n); program != nil && isBuffered && !n.SeesEnd {
		data, _ := buffered.Peek(buffered.Buffered())
		if taken, ok := program.TryDecode(p, data, &copying, false); ok {
			_, _ = buffered.Discard(taken) // This cannot fail, since the bytes are in the buffer.
			return nil
		}
	}
	return decode.Read(n, p, r, c)
}
