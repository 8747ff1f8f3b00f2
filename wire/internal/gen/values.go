package gen

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A value is an addressable Go expression. Its type may be one that the node's type stands in for.
type value struct {
	expr    string
	t       reflect.Type
	pointer string // that it is behind, if it is
}

func pointee(pointer string, t reflect.Type) value { return value{"(*" + pointer + ")", t, pointer} }

func (v value) deref() value { return pointee(v.expr, v.t.Elem()) }

func (v value) address() string { return cmp.Or(v.pointer, "&"+v.expr) }

// base is what a selector or the index of an array can follow.
func (v value) base() string {
	if v.t.Kind() == reflect.Pointer || v.t.Kind() == reflect.Interface {
		return v.expr
	}
	return cmp.Or(v.pointer, v.expr)
}

// field returns one of the struct v.
func (f *function) field(v value, name string) value {
	declared, _ := v.t.FieldByName(name)
	if !declared.IsExported() && declared.PkgPath != f.names.home.Path {
		f.refuse("the field %s of %s is unexported, and in another package", name, v.t)
	}
	return value{expr: v.base() + "." + name, t: declared.Type}
}

// addressAs returns the address of v as a pointer to t, which has the same underlying type.
func (f *function) addressAs(v value, t reflect.Type) string {
	if v.t == t {
		return v.address()
	}
	return fmt.Sprintf("(*%s)(%s)", f.typeName(t), v.address())
}

// receiver returns v as something to call the methods of t on.
func (f *function) receiver(v value, t reflect.Type) string {
	if v.t == t {
		return v.base()
	}
	return f.addressAs(v, t)
}

// newLocal declares a variable of a Go type.
func (f *function) newLocal(name string, t reflect.Type) value {
	return value{expr: f.variable(name, f.typeName(t)), t: t}
}

func (f *function) typeName(t reflect.Type) string {
	name, err := f.names.ofType(t)
	if err != nil {
		f.refuse("%v", err)
	}
	return name
}

// within emits a field or a variant, whose name a refusal is to give.
func (f *function) within(name string, emit func()) {
	f.path = append(f.path, name)
	emit()
	f.path = f.path[:len(f.path)-1]
}

// refuse records the first reason why the type cannot have generated code.
func (f *function) refuse(format string, args ...any) {
	if f.refusal == nil {
		f.refusal = fmt.Errorf("%s: %s", strings.Join(f.path, "."), fmt.Sprintf(format, args...))
	}
}

// A scope is what the tag of a value can refer to.
type scope struct {
	self   *structure    // whose field the value is or lies in, or nil
	outer  map[int]value // the structs in which its paths with ^ start, by their names
	inner  map[int]value // the same, for the structs inside it
	levels int           // of depth, below the function's own value
}

// descend checks that there is depth for one more level.
func (f *function) descend(s scope) scope {
	s.levels++
	f.failIf("depth < %d", s.levels)
	return s
}

func (s scope) depthLeft() string {
	if s.levels == 0 {
		return "depth"
	}
	return fmt.Sprint("depth-", s.levels)
}

// An emitter emits one kind of node in one direction.
type emitter func(f *function, n *schema.Node, v value, s scope)

// byKind holds the emitter for decoding, and the one for appending and sizing. It is filled in init, since they lead back to it.
var byKind map[schema.Kind][2]emitter

func init() {
	byKind = map[schema.Kind][2]emitter{
		schema.Bool:      {(*function).decodeBool, (*function).encodeBool},
		schema.Int:       {(*function).decodeInt, (*function).encodeInt},
		schema.Float:     {(*function).decodeFloat, (*function).encodeFloat},
		schema.BigInt:    {(*function).wide, (*function).wide},
		schema.ByteArray: {(*function).decodeByteArray, (*function).encodeByteArray},
		schema.Bytes:     {(*function).decodeText, (*function).encodeText},
		schema.String:    {(*function).decodeText, (*function).encodeText},
		schema.Array:     {(*function).array, (*function).array},
		schema.List:      {(*function).decodeSlice, (*function).encodeSlice},
		schema.Map:       {(*function).decodeMap, (*function).encodeMap},
		schema.Struct:    {(*function).callOrInline, (*function).callOrInline},
		schema.Union:     {(*function).callOrInline, (*function).callOrInline},
		schema.Switch:    {(*function).decodeSwitch, (*function).encodeSwitch},
		schema.Pointer:   {(*function).decodePointer, (*function).encodePointer},
		schema.Optional:  {(*function).decodeOptional, (*function).encodeOptional},
		schema.If:        {(*function).decodeConditional, (*function).encodeConditional},
		schema.Marker:    {(*function).decodeMarker, (*function).encodeMarker},
		schema.Frame:     {(*function).decodeFrame, (*function).encodeFrame},
		schema.Align:     {(*function).align, (*function).align},
		schema.Count:     {(*function).decodeLengthField, (*function).encodeCountField},
		schema.Size:      {(*function).decodeLengthField, (*function).placeholder},
		schema.Sum:       {(*function).decodeSum, (*function).placeholder},
		schema.Hook:      {(*function).hooked, (*function).hooked},
		schema.Checked:   {(*function).checkedValue, (*function).checkedValue},
	}
}

// emit emits the code for the value v of the node n.
func (f *function) emit(n *schema.Node, v value, s scope) {
	if f.direction == decoding {
		byKind[n.Kind][0](f, n, v, s)
	} else {
		byKind[n.Kind][1](f, n, v, s)
	}
}

// emitSome is like emit, where the value must take at least one byte.
func (f *function) emitSome(n *schema.Node, v value, s scope) {
	if n.MinSize > 0 {
		f.emit(n, v, s)
		return
	}
	start := f.mark()
	f.emit(n, v, s)
	f.failIf("%s == %s", f.position(), start)
}
