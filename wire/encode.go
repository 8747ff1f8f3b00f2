package wire

import (
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// value encodes the n at p. Paths in n's tag start from the struct at scope.
func (e *encoder) value(n *plan, p, scope mem.Ptr) *fault {
	switch n.Kind {
	case schema.Struct:
		_, f := e.structs(n, p, 1)
		return f
	case schema.Bool:
		e.flag(*mem.As[bool](p))
		return nil
	case schema.Int:
		return e.integer(n, p)
	case schema.Count:
		return e.carriedCount(n, scope)
	case schema.Float:
		e.number(n.Enc, p.Uint(n.Size))
		return n.checkFloat(p.Uint(n.Size))
	case schema.BigInt:
		return e.bigInt(n, mem.As[big.Int](p))
	case schema.ByteArray:
		return e.byteArray(n, p)
	case schema.Bytes, schema.String:
		return e.byteString(n, n.View(p), scope)
	case schema.Array:
		return e.elements(n, p, n.Len, scope)
	case schema.List, schema.Map:
		return e.collection(n, p, scope)
	case schema.Pointer, schema.Optional:
		return e.pointer(n, p.Deref(), scope)
	case schema.Union, schema.Switch:
		return e.union(n, p, scope)
	case schema.Frame:
		return e.frame(n, p, scope)
	case schema.Hook:
		return e.hook(n, p)
	}
	// Fields come first, as in decoding, so that a check never meets a nil pointer or a cycle.
	if f := e.value(n.elem, p, scope); f != nil {
		return f
	}
	return n.check(p)
}

// nested encodes a value one level deeper.
func (e *encoder) nested(n *plan, p, scope mem.Ptr) *fault {
	if f := e.descend(n); f != nil {
		return f
	}
	f := e.value(n, p, scope)
	e.ascend(n)
	return f
}

func (e *encoder) flag(set bool) {
	b := e.reserve(1)
	if b[0] = 0; set {
		b[0] = 1
	}
}

func (e *encoder) integer(n *plan, p mem.Ptr) *fault {
	v := n.Allowed.Lo
	if !n.Blank {
		v = n.Load(p)
	}
	if !n.Allowed.Has(v) {
		return n.intFault(v, n.Signed)
	}
	e.number(n.Enc, v)
	return nil
}

func (e *encoder) carriedCount(n *plan, scope mem.Ptr) *fault {
	count, ok := n.Ref.Read(scope)
	if !ok {
		return nilFault("pointer")
	}
	f := n.checkCarried(count)
	if f == nil {
		e.number(n.Enc, count)
	}
	return f
}

func (e *encoder) bigInt(n *plan, v *big.Int) *fault {
	f := n.checkBigInt(v)
	if f == nil {
		n.Enc.PutWide(e.reserve(n.Enc.Width), v)
	}
	return f
}

func (e *encoder) byteArray(n *plan, p mem.Ptr) *fault {
	b := n.Const
	if !n.Blank {
		b = n.View(p)
	}
	e.write(b)
	return n.checkConstBytes(b)
}

func (e *encoder) pointer(n *plan, to, scope mem.Ptr) *fault {
	switch {
	case n.Kind == schema.Optional:
		if e.flag(!to.IsNil()); to.IsNil() {
			return nil
		}
	case to.IsNil():
		return nilFault("pointer")
	}
	return e.nested(n.elem, to, scope)
}

// union encodes a union with its own discriminant, or one inside a Switch.
func (e *encoder) union(n *plan, p, scope mem.Ptr) *fault {
	union := n
	if n.Kind == schema.Switch {
		union = n.elem
	}
	set, i := union.SetArms(p)
	if set != 1 {
		return faultf(ErrInvalid, "the union has %d arms set, not 1", set)
	}
	arm := &union.arms[i]
	if n.Kind == schema.Union {
		e.number(n.Enc, n.Fields[i].Cases[0])
	} else if selected, f := n.selectedArm(scope); f != nil {
		return f
	} else if selected != arm {
		return faultf(ErrInvalid, "%s selects %s, and %s is set", n.Ref.Path, selected.name, arm.name)
	}
	start := e.offset()
	if f := e.nested(arm.plan, p.Add(arm.offset).Deref(), mem.Ptr{}); f != nil {
		return f.in(arm.segment, start)
	}
	return nil
}

func (e *encoder) frame(n *plan, p, scope mem.Ptr) *fault {
	if n.Rule == schema.Prefixed {
		frame := e.beginFrame(n.Enc)
		if f := e.content(n.elem, p, scope); f != nil {
			return f
		}
		return e.endFrame(n.Enc, frame)
	}
	start := e.length()
	if f := e.content(n.elem, p, scope); f != nil {
		return f
	}
	return n.checkAgrees("size", e.length()-start, scope)
}

// content encodes what fills a frame.
func (e *encoder) content(n *plan, p, scope mem.Ptr) *fault {
	outer := e.mustEndAt
	e.mustEndAt = noEnd
	f := e.value(n, p, scope)
	if f == nil {
		f = e.checkEnd()
	}
	e.mustEndAt = outer
	return f
}

// checkEnd refuses bytes after a value that runs to the end of its frame. Only a hook can hide one from the schema.
func (e *encoder) checkEnd() *fault {
	if e.length() > e.mustEndAt {
		return faultf(ErrInvalid, "it puts bytes after byte %d, where a value that runs to the end of its frame (rest) has ended", e.mustEndAt)
	}
	return nil
}

// checkAgrees compares a length or a size with the earlier field that states it.
func (n *plan) checkAgrees(what string, actual uint64, scope mem.Ptr) *fault {
	stated, f := n.referenced(scope)
	if f == nil && stated != actual {
		return faultf(ErrInvalid, "%s is %d, and %s says %d", what, actual, n.Ref.Path, stated)
	}
	return f
}
