// Package gen writes Go code for a schema. Each construct has a file of its name, as in packages decode and encode, with
// one function that emits its decoding and one that emits its encoding.
//
// The code only accepts, so it builds no errors, and may make its checks in any order. It takes every rule from the schema,
// and leaves rare ones to the engine's plan, through package wirecode.
package gen

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A direction is one of the three functions that a type gets.
type direction uint8

const (
	decoding  direction = iota // reads from b
	appending                  // appends to b
	sizing                     // adds to size, with the checks of appending
)

// A function is one that is being written.
type function struct {
	*codec
	direction direction
	lines     []line
	counters  map[string]int
	path      []string // of the field that is being emitted, for refusals

	// When decoding, neighbouring fields share one check of the length, and one move of b.
	skipped int // bytes at the start of b that have been read
	checked int // bytes that b is known to have, those included
}

// A line has other text if the variable that it declares proves to be unused.
type line struct{ text, variable, ifUnused string }

func (f *function) line(format string, args ...any) {
	f.lines = append(f.lines, line{text: fmt.Sprintf(format, args...)})
}

// local returns a name for a new variable.
func (f *function) local(name string) string {
	for {
		f.counters[name]++
		if numbered := fmt.Sprint(name, f.counters[name]); !f.names.isTaken(numbered) {
			return numbered
		}
	}
}

// declare gives an expression a name. The line is left out if nothing uses the name, so the expression must have no effect.
func (f *function) declare(name, format string, args ...any) string {
	variable := f.local(name)
	f.lines = append(f.lines, line{text: variable + " := " + fmt.Sprintf(format, args...), variable: variable})
	return variable
}

// variable declares one with a zero value.
func (f *function) variable(name, typ string) string {
	variable := f.local(name)
	f.line("var %s %s", variable, typ)
	return variable
}

// block emits body between a header and its closing brace.
func (f *function) block(body func(), header string, args ...any) {
	f.advance()
	f.line(header+" {", args...)
	f.branch(body)
	f.line("}")
}

// branch emits one of several ways on. Nothing is known of b after it.
func (f *function) branch(body func()) {
	body()
	f.advance()
}

func (f *function) ifElse(condition string, then, otherwise func()) {
	f.advance()
	f.line("if %s {", condition)
	f.branch(then)
	f.line("} else {")
	before := len(f.lines)
	f.branch(otherwise)
	switch added := f.lines[before:]; {
	case len(added) == 0:
		f.lines = f.lines[:before-1]
	case len(added) == 3 && strings.HasPrefix(added[0].text, "if ") && added[2].text == "}":
		f.lines = append(f.lines[:before-1], line{text: "} else " + added[0].text}, added[1])
	}
	f.line("}")
}

// forEach emits a loop over the indexes of a list.
func (f *function) forEach(list string, body func(index string)) {
	f.advance()
	index := f.local("i")
	f.lines = append(f.lines, line{fmt.Sprintf("for %s := range %s {", index, list), index, fmt.Sprintf("for range %s {", list)})
	f.branch(func() { body(index) })
	f.line("}")
}

func (f *function) fail() {
	if f.direction == sizing {
		f.line("return 0, false")
	} else {
		f.line("return nil, false")
	}
}

// failIf emits a check. An empty condition is one that cannot hold.
func (f *function) failIf(format string, args ...any) {
	if condition := fmt.Sprintf(format, args...); condition != "" {
		f.line("if %s {", condition)
		f.fail()
		f.line("}")
	}
}

// step emits a call that takes b, and returns the next b and whether it has accepted.
func (f *function) step(format string, args ...any) {
	f.advance()
	f.failIf("b, ok = "+format+"; !ok", args...)
}

// need sees to it that b has size unread bytes.
func (f *function) need(size int) {
	if f.skipped+size > f.checked {
		f.advance()
		f.failIf("len(b) < %d", size)
		f.checked = size
	}
}

// advance moves b past the bytes that have been read.
func (f *function) advance() {
	if f.skipped > 0 {
		f.line("b = b[%d:]", f.skipped)
	}
	f.skipped, f.checked = 0, 0
}

// next returns an expression for the next size bytes, and counts them as read.
func (f *function) next(size int) string {
	f.need(size)
	f.skipped += size
	if f.skipped == size {
		return fmt.Sprintf("b[:%d]", size)
	}
	return fmt.Sprintf("b[%d:%d]", f.skipped-size, f.skipped)
}

// position returns an expression that grows with each byte that is read or written.
func (f *function) position() string {
	f.advance()
	switch f.direction {
	case decoding:
		return "-cap(b)"
	case appending:
		return "len(b)"
	}
	return "size"
}

// mark returns a variable that holds the position.
func (f *function) mark() string { return f.declare("start", "%s", f.position()) }

// since returns how many bytes lie after a mark, as a uint64.
func (f *function) since(mark string) string {
	if f.direction == sizing {
		return "(size - " + mark + ")"
	}
	return "uint64(" + f.position() + " - " + mark + ")"
}

// state is the receiver of the function.
func (f *function) state() string {
	if f.direction == decoding {
		return "d"
	}
	return "e"
}

// write emits constant bytes.
func (f *function) write(content []byte) {
	switch {
	case len(content) == 0:
	case f.direction == sizing:
		f.line("size += %d", len(content))
	case len(content) == 1:
		f.line("b = append(b, %#02x)", content[0])
	default:
		f.line("b = append(b, %s...)", quote(content))
	}
}

// quote spells bytes in the same way under every version of Unicode.
func quote(content []byte) string {
	var text strings.Builder
	for _, c := range content {
		if c >= ' ' && c <= '~' && c != '"' && c != '\\' {
			text.WriteByte(c)
		} else {
			fmt.Fprintf(&text, `\x%02x`, c)
		}
	}
	return `"` + text.String() + `"`
}

var identifier = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\.?[\pL_][\pL\pN_]*`)

// body returns the lines, without the declarations that nothing uses.
func (f *function) body() string {
	used := map[string]bool{}
	texts := make([]string, len(f.lines))
	for i, l := range slices.Backward(f.lines) {
		texts[i] = l.text
		if l.variable != "" && !used[l.variable] {
			texts[i] = l.ifUnused
		}
		for _, name := range identifier.FindAllString(texts[i], -1) {
			used[name] = true
		}
	}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n")
}
