// Package layout prints a schema as the tables of a spec, in Markdown.
package layout

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Describe returns a table for root, and one for each struct and union that it can hold.
func Describe(root *schema.Node) string {
	d := describer{titles: map[*schema.Node]string{}, checked: map[reflect.Type]bool{}, switches: map[*schema.Node]*schema.Node{}, within: "Value"}
	var sections []string
	if core := root.Core(); len(core.Fields) > 0 && (core == root || root.Kind == schema.Checked && core == root.Elem) {
		d.encoding(root, new(bounds))
	} else {
		whole := table{{"Size", "Encoding", "Bounds"}, d.cells(root, nothingIsSure)}
		sections = append(sections, whole.section(typeName(root.Type), root, ""))
	}
	for len(d.queue) > 0 {
		n := d.queue[0]
		d.queue, d.within, d.owner = d.queue[1:], d.titles[n], n
		sections = append(sections, d.section(n))
	}
	return strings.Join(sections, "\n")
}

type describer struct {
	titles   map[*schema.Node]string
	titled   []*schema.Node                // those that have a table
	switches map[*schema.Node]*schema.Node // of each union with no discriminant, or nil if several differ
	owner    *schema.Node                  // whose table is being written
	queue    []*schema.Node
	checked  map[reflect.Type]bool
	within   string // names a struct that has no name of its own
}

var (
	packagePrefix = regexp.MustCompile(`[\pL\pN_./~-]+\.`)
	structBody    = regexp.MustCompile(`struct \{.*\}`)
)

func typeName(t reflect.Type) string {
	return packagePrefix.ReplaceAllString(structBody.ReplaceAllString(t.String(), "struct"), "")
}

// title returns the name of n's table, and sees to it that there will be one. A type has one for each format that it has.
func (d *describer) title(n *schema.Node) string {
	if title, ok := d.titles[n]; ok {
		return title
	}
	name := d.within
	if t := n.Declaration(); t.Name() != "" {
		name = typeName(t)
	}
	if i := slices.IndexFunc(d.titled, func(other *schema.Node) bool { return areAlike(n, other) }); i >= 0 {
		d.titles[n] = d.titles[d.titled[i]]
		return d.titles[n]
	}
	title := name
	for i := 2; slices.ContainsFunc(d.titled, func(other *schema.Node) bool { return d.titles[other] == title }); i++ {
		title = fmt.Sprintf("%s (%d)", name, i)
	}
	d.titles[n] = title
	d.titled = append(d.titled, n)
	d.queue = append(d.queue, n)
	return title
}

// areAlike reports whether two nodes are one type in one format. A type is built again wherever its surroundings differ.
func areAlike(a, b *schema.Node) bool {
	return a.Declaration() == b.Declaration() && slices.Equal(Lock(a, Version1), Lock(b, Version1))
}

func (d *describer) section(n *schema.Node) string {
	title, notes := d.titles[n], ""
	switch {
	case n.IsPeek:
		notes = " It is one variant, whose first byte is the case."
	case n.Kind == schema.Union && n.Enc != nil:
		notes = " It is the case, as " + n.Enc.Name + ", and then that variant."
	case n.Kind == schema.Union:
		notes = " It is one variant, whose case is an earlier field."
	}
	if d.checked[n.Type] {
		notes += " Its CheckWire method must accept it."
	}
	if n.Kind == schema.Union {
		return d.variants(n).section(title, n, notes)
	}
	return d.fields(n).section(title, n, notes)
}

func (d *describer) variants(n *schema.Node) table {
	t := table{{"Case", "Variant", "Size", "Encoding", "Bounds"}}
	for i, variant := range n.Fields {
		d.within = d.titles[n] + "." + variant.Name
		t = append(t, append([]string{strings.Join(variant.Labels, ", "), variant.Name}, d.cells(variant.Node, inVariant(d.switches[n], i))...))
	}
	return t
}

func (d *describer) fields(n *schema.Node) table {
	t := table{{"Field", "Offset", "Size", "Encoding", "Bounds", "Condition"}}
	offset := uint64(0)
	isFixed := true
	group := ""
	for _, f := range n.Fields {
		d.within = d.titles[n] + "." + f.Name
		at := ""
		if isFixed {
			at = strconv.FormatUint(offset, 10)
		}
		if bits := f.Node.BitField(); bits != nil && bits.Bit > 0 {
			at = group // bit fields have the offset of the bytes that they fill together
		}
		value, condition, isSure := f.Node, "", nothingIsSure
		if value.Kind == schema.If {
			condition = conditionText(value.Condition)
			isSure = underCondition(value.Condition)
			value = value.Elem
		}
		t = append(t, slices.Concat([]string{fieldName(n, f), at}, d.cells(value, isSure), []string{condition}))
		offset += f.Node.MinSize
		isFixed = isFixed && hasOneSize(f.Node)
		group = at
	}
	return t
}

func conditionText(c *schema.Condition) string {
	switch {
	case c.AlwaysHolds():
		return ""
	case c.NeverHolds():
		return "never"
	}
	return strings.NewReplacer("|", " or ", ",if=", "; and ").Replace(c.Text)
}

func hasOneSize(n *schema.Node) bool {
	return n.IsFixed || n.IsText() && n.IsConst && !n.HasNull && n.Rule == schema.Prefixed && n.MinSize == uint64(n.Enc.Size(uint64(len(n.Const)))+len(n.Const))
}

// fieldName says what a _ field is for.
func fieldName(owner *schema.Node, f schema.Field) string {
	switch n := f.Node.Core(); {
	case !f.Blank:
		return f.Name
	case n.Kind == schema.Count:
		return "(count of " + f.Name + ")"
	case n.Kind == schema.Size:
		return "(size of " + covered(owner, n) + ")"
	case n.Kind == schema.Sum:
		return "(sum of " + covered(owner, n) + ")"
	}
	return "(constant)"
}

// covered names the range of a Size or a Sum. Only its open ends can be _ fields.
func covered(owner, n *schema.Node) string {
	from, to := owner.Fields[n.From], owner.Fields[n.To]
	switch last := len(owner.Fields) - 1; {
	case n.From == n.To && !from.Blank:
		return from.Name
	case n.From == 0 && n.To == last:
		return "all fields"
	case n.From == 0:
		return "the start through " + to.Name
	case n.To == last:
		return from.Name + " through the end"
	}
	return from.Name + " through " + to.Name
}

// cells returns the size, the encoding and the bounds of n.
func (d *describer) cells(n *schema.Node, isSure certainty) []string {
	var b bounds
	encoding := d.encoding(n, &b)
	size := strconv.FormatUint(leastSize(n, isSure), 10)
	switch bits := n.BitField(); {
	case bits != nil && bits.Enc.Bits == 1:
		size = "1 bit"
	case bits != nil:
		size = fmt.Sprint(bits.Enc.Bits, " bits")
	case !hasOneSize(n):
		size += "+"
	}
	return []string{size, encoding, strings.Join(b.rules, "; ")}
}

// A table's first row is its heading.
type table [][]string

func (t table) section(title string, n *schema.Node, notes string) string {
	least := "At least "
	if n.IsFixed {
		least = "Always "
	}
	return "## " + title + "\n\n" + least + fault.Bytes(n.MinSize) + "." + notes + "\n\n" + t.String()
}

// String pads the cells, so that the table also reads well in a terminal.
func (t table) String() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(escape(row[i])))
		}
	}
	var out strings.Builder
	for number, row := range t {
		rule := ""
		for i, cell := range row {
			fmt.Fprintf(&out, "| %-*s ", widths[i], escape(cell))
			rule += "|" + strings.Repeat("-", widths[i]+2)
		}
		if out.WriteString("|\n"); number == 0 {
			out.WriteString(rule + "|\n")
		}
	}
	return out.String()
}

var escape = strings.NewReplacer("|", `\|`).Replace
