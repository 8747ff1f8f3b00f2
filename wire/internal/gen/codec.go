package gen

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A codec is the generated code for one top-level type and its options.
type codec struct {
	*file
	root    *plan.Plan
	index   map[*schema.Node]int // by which the code names a node to package wirecode
	facts   facts
	refusal error

	decoderType, encoderType string
	chunks                   []chunk
	methods                  map[methodKey]string
	members                  map[string]bool // the names of the methods and the chunks
	queue                    []method
}

// A chunk is a field of the decoder.
type chunk struct {
	name, typeName string
	t              reflect.Type
}

type methodKey struct {
	n         *schema.Node
	direction direction
}

// A method is one that is still to be written.
type method struct {
	methodKey
	path []string // by which it was first reached
}

func (c *codec) member(wanted string) string {
	name := wanted
	for i := 2; c.members[name]; i++ {
		name = fmt.Sprint(wanted, i)
	}
	c.members[name] = true
	return name
}

// chunk returns the field of the decoder from which values of t are cut.
func (f *function) chunk(t reflect.Type) string {
	if i := slices.IndexFunc(f.chunks, func(c chunk) bool { return c.t == t }); i >= 0 {
		return f.chunks[i].name
	}
	name := f.member("for" + wordFor(t))
	f.chunks = append(f.chunks, chunk{name, f.typeName(t), t})
	return name
}

var verbs = [...]string{decoding: "decode", appending: "append", sizing: "measure"}

// methodFor returns the name of the method for a struct or a union, and sees to it that there will be one.
func (c *codec) methodFor(n *schema.Node, caller *function) string {
	key := methodKey{n, caller.direction}
	if c.methods[key] == "" {
		c.methods[key] = c.member(verbs[key.direction] + wordFor(n.Declaration()))
		c.queue = append(c.queue, method{key, slices.Clone(caller.path)})
	}
	return c.methods[key]
}

func (c *codec) newFunction(d direction, path []string) *function {
	return &function{codec: c, direction: d, counters: map[string]int{}, path: path}
}

// finish returns the source of a method, whose parameters come between its input or output and its depth.
func (f *function) finish(name, parameters string) string {
	f.advance()
	receiver, carried, typ := "e *"+f.encoderType, "b", "[]byte"
	switch f.direction {
	case decoding:
		receiver = "d *" + f.decoderType
	case sizing:
		carried, typ = "size", "uint64"
	}
	f.line("return %s, true", carried)
	return fmt.Sprintf("func (%s) %s(%s %s, %s, depth int) (_ %[4]s, ok bool) {\n%[6]s\n}\n\n", receiver, name, carried, typ, parameters, f.body())
}

func (c *codec) methodSource(m method) string {
	f := c.newFunction(m.direction, m.path)
	parameters := "v *" + f.typeName(m.n.Type)
	s := scope{inner: map[int]value{}}
	for _, outer := range c.facts.outerStructs(m.n) {
		name := f.local("outer")
		s.inner[outer.name] = pointee(name, outer.t)
		parameters += ", " + name + " *" + f.typeName(outer.t)
	}
	f.inline(m.n, pointee("v", m.n.Type), s)
	return f.finish(c.methods[m.methodKey], parameters)
}

// methodsSource returns the method for the top-level value in one direction, and all that it calls.
func (c *codec) methodsSource(d direction) string {
	t := c.root.Request.Type
	f := c.newFunction(d, []string{t.String()})
	if root := c.root.Source; root.Kind == schema.Struct && root.Type == t {
		// A small value is spared one call.
		f.inline(root, pointee("v", t), scope{})
	} else {
		f.emit(root, pointee("v", t), scope{})
	}
	source := f.finish(verbs[d], "v *"+f.typeName(t))
	for ; len(c.queue) > 0; c.queue = c.queue[1:] {
		source += c.methodSource(c.queue[0])
	}
	return source
}

var usesState = regexp.MustCompile(`\b[de]\.([A-Z]|for[A-Z])`)

// source returns the registration of the codec, and its declarations.
func (c *codec) source() (registration, declarations string) {
	t := c.root.Request.Type
	support := c.support()
	decoder, encoder := c.methodsSource(decoding), c.methodsSource(appending)
	typeName := c.newFunction(decoding, []string{t.String()}).typeName(t)

	// The functions that need no state are spared the setting up of it.
	decode := fmt.Sprintf("*v = *new(%s)\n", typeName)
	if usesState.MatchString(decoder) {
		decode += "var d " + c.decoderType + "\nd.Begin(call, b)\nb, ok := d.decode(b, v, call.Depth())\nd.End()\nreturn b, ok"
	} else {
		decode += "var d *" + c.decoderType + " // It needs no state.\nreturn d.decode(b, v, call.Depth())"
	}
	encode := "var e *" + c.encoderType + " // It needs no state.\nreturn e.append(b, v, call.Depth())"
	if usesState.MatchString(encoder) {
		encode = "var e " + c.encoderType + "\ne.Begin(call, b)\nreturn e.End(e.append(b, v, call.Depth()))"
	}
	size := "nil"
	if c.facts.isSizable(c.root.Source) {
		encoder += c.methodsSource(sizing)
		size = fmt.Sprintf("func(call %s.Call, v *%s) (uint64, bool) {\nvar e %s\ne.Begin(call, nil)\nreturn e.measure(0, v, call.Depth())\n}", support, typeName, c.encoderType)
	}
	signature := fmt.Sprintf("func(call %s.Call, b []byte, v *%s) ([]byte, bool)", support, typeName)
	registration = fmt.Sprintf("%s.Register(%q, %q,\n%s {\n%s\n},\n%[4]s {\n%[6]s\n},\n%s,\n)\n",
		support, c.names.home.Path, generated.Digest(c.root, c.names.home.Path), signature, decode, encode, size)

	declarations = fmt.Sprintf("type %s struct {\n%s.Decoder\n", c.decoderType, support)
	for _, chunk := range c.chunks {
		declarations += fmt.Sprintf("%s %s.Chunk[%s]\n", chunk.name, support, chunk.typeName)
	}
	declarations += fmt.Sprintf("}\n\n%stype %s struct{ %s.Encoder }\n\n%s", decoder, c.encoderType, support, encoder)
	return registration, declarations
}
