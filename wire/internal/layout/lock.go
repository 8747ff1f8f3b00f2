package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The text of a lock is stored by users and compared by later releases. So the same format must keep the same lines, and
// docs/testing.md describes them. A new word may add to them only for declarations that use it.

// A Version is one form of a lock.
type Version int

// Version 2 adds lines for extents and options.
const (
	Version1 Version = 1
	Version2 Version = 2
)

// Heading returns the first line of a lock.
func (v Version) Heading() string { return fmt.Sprint("strictwire layout ", int(v)) }

const wholeValue = "(value)"

// Lock returns a line for root and for each field and variant inside it. The lines depend on the format and on the names of
// the fields, and not on Go's types or on how the tags are spelt.
func Lock(root *schema.Node, version Version) []string {
	l := locker{version: version, blocks: map[*schema.Node]*block{}}
	top := l.line(wholeValue, root, nil)
	l.classify()
	p := lockPrinter{shown: map[int]string{}}
	p.print(wholeValue, "", top)
	return p.lines
}

// A line is a field or a variant.
type line struct {
	name     string
	words    []string
	inside   []inside
	promotes bool // the fields inside it go by their own names
}

// inside is a struct or a union in a line, and the way to it.
type inside struct {
	suffix string
	*block
}

// A block is the lines of a struct or a union. Those of one class are the same at every depth.
type block struct {
	lines []line
	class int
}

type locker struct {
	version Version
	blocks  map[*schema.Node]*block
	order   []*block
}

func (l *locker) line(name string, n *schema.Node, ranges func(*schema.Node) string) line {
	s := speller{locker: l, line: line{name: name}, ranges: ranges}
	s.value(n, "")
	return s.line
}

// block returns that of a Struct, a Union or a Switch.
func (l *locker) block(n *schema.Node) *block {
	if b, ok := l.blocks[n]; ok {
		return b
	}
	b := new(block)
	l.blocks[n], l.order = b, append(l.order, b)
	if n.Kind == schema.Struct {
		b.lines = l.fields(n)
	} else {
		b.lines = l.variants(n)
	}
	return b
}

// flattened is the fields of a struct, and of those that are embedded in it with no words.
type flattened struct {
	fields  []flatField
	structs []flatStruct
}

type flatField struct {
	schema.Field
	starts []int // where each of its siblings starts among the flat fields, and where the last ends
}

type flatStruct struct {
	*schema.Node
	starts []int // those of its fields
}

func (fl *flattened) add(n *schema.Node) {
	starts := make([]int, len(n.Fields)+1)
	for i, f := range n.Fields {
		starts[i] = len(fl.fields)
		if f.Promoted && f.Node.Kind == schema.Struct && len(f.Node.Fields) > 0 {
			fl.add(f.Node)
		} else {
			fl.fields = append(fl.fields, flatField{f, starts})
		}
	}
	starts[len(n.Fields)] = len(fl.fields)
	fl.structs = append(fl.structs, flatStruct{n, starts})
}

func (l *locker) fields(n *schema.Node) (lines []line) {
	var all flattened
	all.add(n)
	unnamed := 0
	for i, f := range all.fields {
		if f.Blank || f.Promoted { // The name of an embedded field is that of a Go type.
			unnamed++
			all.fields[i].Name = fmt.Sprint("_", unnamed)
		}
	}
	for _, f := range all.fields {
		field := l.line(f.Name, f.Node, func(covering *schema.Node) string { return all.rangeText(f.starts, covering.From, covering.To) })
		field.promotes = f.Promoted
		lines = append(lines, field)
	}
	if l.version >= Version2 {
		lines = append(lines, all.extentLines()...)
	}
	return lines
}

// rangeText names the fields of one struct from one index to another.
func (fl *flattened) rangeText(starts []int, from, to int) string {
	first := fl.fields[starts[from]].Name
	last := fl.fields[starts[to+1]-1].Name
	if first == last {
		return first
	}
	return first + ".." + last
}

// extentLines come in the order of their names, since an extent has no place on the wire.
func (fl *flattened) extentLines() (lines []line) {
	for _, s := range fl.structs {
		for _, e := range s.Extents {
			lines = append(lines, line{name: e.Name, words: []string{"extentof=" + fl.rangeText(s.starts, e.From, e.To)}})
		}
	}
	slices.SortFunc(lines, func(a, b line) int { return cmp.Compare(a.name, b.name) })
	return lines
}

// variants gives the variants in the order of their cases, since the order of their declaration is no part of the format.
func (l *locker) variants(n *schema.Node) (lines []line) {
	variants := n.Fields
	if n.Kind == schema.Switch {
		variants = n.Elem.Fields
	}
	all := casesOf(n)
	if n.Kind == schema.Union && n.Enc == nil {
		all = nil
		for i, variant := range variants {
			all = append(all, variantCases{i, strings.Join(variant.Labels, "|")})
		}
	}
	for _, cases := range all {
		variant := l.line(variants[cases.variant].Name, variants[cases.variant].Node, nil)
		variant.words = slices.Insert(variant.words, 0, "case="+cases.text)
		lines = append(lines, variant)
	}
	return lines
}

// classify splits the blocks into classes until no class has two that differ. So one Go type that is used twice, and two
// that are alike, give the same text.
func (l *locker) classify() {
	for count := 0; ; {
		classes := map[string]int{}
		next := make([]int, len(l.order))
		for i, b := range l.order {
			key := b.key()
			if classes[key] == 0 {
				classes[key] = len(classes) + 1
			}
			next[i] = classes[key]
		}
		for i, b := range l.order {
			b.class = next[i]
		}
		if len(classes) == count {
			return
		}
		count = len(classes)
	}
}

func (b *block) key() string {
	var key []byte
	for _, field := range b.lines {
		key = fmt.Append(key, field.name, field.words)
		for _, part := range field.inside {
			key = fmt.Append(key, part.suffix, part.class)
		}
		key = append(key, '\n')
	}
	return string(key)
}

type lockPrinter struct {
	lines []string
	shown map[int]string // the path at which each class is written out
}

// print writes a line at path, and then the lines inside it, whose paths start with prefix.
func (p *lockPrinter) print(path, prefix string, field line) {
	at := len(p.lines)
	p.lines = append(p.lines, path+" "+strings.Join(field.words, ","))
	for _, part := range field.inside {
		if first, ok := p.shown[part.class]; ok && len(part.lines) > 0 {
			p.lines[at] += " like " + first
			continue
		}
		p.shown[part.class] = path + part.suffix
		for _, inner := range part.lines {
			start := prefix + part.suffix
			innerPath := strings.TrimPrefix(start+"."+inner.name, ".")
			if inner.promotes {
				p.print(innerPath, start, inner)
			} else {
				p.print(innerPath, innerPath, inner)
			}
		}
	}
}
