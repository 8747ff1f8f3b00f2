package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The text of a lock is stored by users and compared by later releases. So the same format must keep the same lines, and
// docs/testing.md describes them. A new word may add to them only for declarations that use it.

// LockHeading is the first line of a lock.
const LockHeading = "strictwire layout 1"

const wholeValue = "(value)"

// Lock returns a line for root and for each field and arm inside it. The lines depend on the format and on the names of
// the fields, and not on Go's types or on how the tags are spelt.
func Lock(root *schema.Node) []string {
	l := locker{blocks: map[*schema.Node]*block{}}
	top := l.line(wholeValue, root, nil)
	l.classify()
	p := lockPrinter{shown: map[int]string{}}
	p.print(wholeValue, "", top)
	return p.lines
}

// A line is a field or an arm.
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
	blocks map[*schema.Node]*block
	order  []*block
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
		b.lines = l.arms(n)
	}
	return b
}

// A flatField is a field of a struct, or of one that is embedded in it with no words.
type flatField struct {
	schema.Field
	starts []int // where each of its siblings starts among the flat fields, and where the last ends
}

func flatten(n *schema.Node, all []flatField) []flatField {
	starts := make([]int, len(n.Fields)+1)
	for i, f := range n.Fields {
		starts[i] = len(all)
		if f.Promoted && f.Node.Kind == schema.Struct && len(f.Node.Fields) > 0 {
			all = flatten(f.Node, all)
		} else {
			all = append(all, flatField{f, starts})
		}
	}
	starts[len(n.Fields)] = len(all)
	return all
}

func (l *locker) fields(n *schema.Node) (lines []line) {
	all, unnamed := flatten(n, nil), 0
	for i := range all {
		if all[i].Blank || all[i].Promoted { // the name of an embedded field is that of a Go type
			unnamed++
			all[i].Name = fmt.Sprint("_", unnamed)
		}
	}
	for _, f := range all {
		ranges := func(lengthField *schema.Node) string {
			first := all[f.starts[lengthField.From]].Name
			last := all[f.starts[lengthField.To+1]-1].Name
			if first == last {
				return first
			}
			return first + ".." + last
		}
		field := l.line(f.Name, f.Node, ranges)
		field.promotes = f.Promoted
		lines = append(lines, field)
	}
	return lines
}

// arms gives the arms in the order of their cases, since the order of their declaration is no part of the format.
func (l *locker) arms(n *schema.Node) (lines []line) {
	arms := n.Fields
	if n.Kind == schema.Switch {
		arms = n.Elem.Fields
	}
	all := casesOf(n)
	if n.Kind == schema.Union && n.Enc == nil {
		all = nil
		for i, arm := range arms {
			all = append(all, armCases{i, strings.Join(arm.Labels, "|")})
		}
	}
	for _, cases := range all {
		arm := l.line(arms[cases.arm].Name, arms[cases.arm].Node, nil)
		arm.words = slices.Insert(arm.words, 0, "case="+cases.text)
		lines = append(lines, arm)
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
