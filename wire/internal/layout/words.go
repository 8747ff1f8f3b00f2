package layout

import (
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// encoding says how n is written, in the order of its bytes, and adds its rules to b.
func (d *describer) encoding(n *schema.Node, b *bounds) string {
	switch n.Kind {
	case schema.Bool:
		if n.Enc == number.U8 {
			return "bool"
		}
		return "bool as " + numberName(n)
	case schema.Marker:
		return fmt.Sprintf("the bytes %x if true, or none", n.Const)
	case schema.Int, schema.BigInt, schema.Float:
		b.addNumber(n)
		return numberName(n)
	case schema.Hook:
		b.addNumber(n)
		return "as " + typeName(n.Type) + ".MarshalWire writes it"
	case schema.ByteArray:
		b.addContent(n)
		return fault.Bytes(n.Len)
	case schema.Bytes, schema.String, schema.Array, schema.List, schema.Map:
		return d.list(n, b)
	case schema.Struct, schema.Union:
		if len(n.Fields) == 0 {
			return "nothing"
		}
		return d.title(n)
	}
	return d.wrapper(n, b)
}

func (d *describer) wrapper(n *schema.Node, b *bounds) string {
	switch n.Kind {
	case schema.Count, schema.Size:
		return d.lengthField(n, b)
	case schema.Switch:
		if first, isMet := d.switches[n.Elem]; !isMet {
			d.switches[n.Elem] = n
		} else if first != nil && first.Ref.Source != n.Ref.Source {
			d.switches[n.Elem] = nil
		}
	}
	inner := d.encoding(n.Elem, b)
	switch n.Kind {
	case schema.Sum:
		return inner + ", as " + typeName(n.Type) + ".SumWire gives it"
	case schema.Optional:
		if n.HasNull {
			return inner
		}
		if n.Rule == schema.Rest {
			return "if any bytes are left: " + inner
		}
		return n.Enc.Name + " flag, then if it is 1: " + inner
	case schema.Align:
		return fmt.Sprintf("%s, then zeros to a multiple of %d", inner, n.Len)
	case schema.Frame:
		return frame(n, inner)
	case schema.Switch:
		return inner + ", whose case is " + n.Ref.Path
	case schema.Checked:
		d.checked[n.Type] = true
		if d.titles[n.Elem] == "" {
			b.add(typeName(n.Type) + ".CheckWire")
		}
	}
	return inner
}

func (d *describer) lengthField(n *schema.Node, b *bounds) string {
	text := d.encoding(storedIn(n, d.owner), b)
	if n.Elem.Kind == schema.Checked {
		b.add(typeName(n.Type) + ".CheckWire")
	}
	if scale := scaleText(n, "/"); scale != "" {
		text += ", holding the length" + scale
	}
	return text
}

func frame(n *schema.Node, inner string) string {
	if n.Pad {
		inner += ", then zeros"
	}
	switch n.Rule {
	case schema.Prefixed:
		return n.Enc.Name + " size, then in that: " + inner
	case schema.Exact:
		return "in " + fault.Bytes(n.Len) + ": " + inner
	case schema.Referenced:
		return "in " + stated(n) + " bytes: " + inner
	case schema.Rest:
		if n.VariableTrailer != nil || n.Trailer == 0 {
			return "in what the later fields leave: " + inner
		}
		return "in all but the last " + fault.Bytes(n.Trailer) + ": " + inner
	}
	return "in what its size leaves: " + inner
}

func (d *describer) list(n *schema.Node, b *bounds) string {
	b.addList(n)
	items, inner := "bytes", ""
	switch n.Kind {
	case schema.String:
		if !n.IsBinary {
			items = "bytes of UTF-8"
		}
	case schema.Map:
		key := b.within("key ", func() string { return d.encoding(n.Key, b) })
		items = "entries"
		inner = " of (" + key + ") and (" + b.within("value ", func() string { return d.encoding(n.Elem, b) }) + ")"
	case schema.Array, schema.List:
		items = "elements"
		inner = b.within("each ", func() string { return d.encoding(n.Elem, b) })
		if strings.ContainsAny(inner, ",:") {
			inner = "(" + inner + ")"
		}
		inner = " of " + inner
	}
	items += inner
	switch {
	case n.Kind == schema.Array || n.Rule == schema.Exact:
		return fmt.Sprint(n.Len, " ", items)
	case n.HasNull:
		return n.Enc.Name + " count, or " + n.NullText() + " for nil, then " + items
	case n.Rule == schema.Prefixed:
		return n.Enc.Name + " count, then " + items
	case n.Rule == schema.Referenced:
		return items + ", as many as " + stated(n)
	case n.Rule == schema.Rest:
		return items + ", to the end"
	case n.Rule == schema.Terminated:
		return fmt.Sprintf("%s, ended by %x", items, n.End)
	case n.Rule == schema.Padded:
		return items
	}
	return items + ", as many as its count"
}

func numberName(n *schema.Node) string {
	if !n.IsBitField() {
		return n.Enc.Name
	}
	text := n.BitsText()
	if n.Enc.Bits == 1 && !n.IsPacked {
		text = "bit " + text[strings.Index(text, "-")+1:]
	}
	if n.Enc.Signed {
		text += ", signed"
	}
	return text
}

// stated is the length that an earlier field gives.
func stated(n *schema.Node) string {
	if n.Ref.Source.IsInteger() {
		return n.Ref.Path + scaleText(n, "*")
	}
	return "len(" + n.Ref.Path + ")" + scaleText(n, "*")
}

func scaleText(n *schema.Node, operator string) (text string) {
	if n.Scale.Factor > 1 {
		text = fmt.Sprintf(" %s %d", operator, n.Scale.Factor)
	}
	if n.Scale.Offset > 0 {
		text += fmt.Sprint(" + ", n.Scale.Offset)
	} else if n.Scale.Offset < 0 {
		text += fmt.Sprint(" - ", -n.Scale.Offset)
	}
	return text
}

// bounds gathers the rules of a value and of its parts.
type bounds struct {
	rules []string
	part  string // that the next rule is about
}

func (b *bounds) add(rule string) { b.rules = append(b.rules, b.part+rule) }

func (b *bounds) within(part string, describe func() string) string {
	defer func(outer string) { b.part = outer }(b.part)
	b.part += part
	return describe()
}

func (b *bounds) addNumber(n *schema.Node) {
	var oneOf []string
	switch {
	case n.Kind == schema.Float:
		b.add("not NaN")
	case n.Kind == schema.BigInt:
		text := func(values schema.Interval) string {
			return interval(schema.Decimal(values.Lo), schema.Decimal(values.Hi))
		}
		if n.Wide.Allowed != n.Wide.Fits {
			b.add(text(n.Wide.Allowed))
		}
		for _, values := range n.Wide.OneOf {
			oneOf = append(oneOf, text(values))
		}
	case n.IsInteger():
		text := func(values schema.Range) string {
			return interval(fault.Int(values.Lo, n.Signed), fault.Int(values.Hi, n.Signed))
		}
		if n.Allowed != n.Fits || n.Kind == schema.Int && n.OneOf == nil && !n.FillsEncoding() {
			b.add(text(n.Allowed))
		}
		for _, values := range n.OneOf {
			oneOf = append(oneOf, text(values))
		}
	}
	if oneOf != nil {
		b.add("one of " + strings.Join(oneOf, ", "))
	}
}

func interval(lo, hi string) string {
	if lo == hi {
		return lo
	}
	return lo + " to " + hi
}

func (b *bounds) addContent(n *schema.Node) {
	switch {
	case n.Texts != nil:
		b.add("one of " + strings.ReplaceAll(labels(n.Texts), "|", ", "))
	case !n.IsConst:
	case !slices.ContainsFunc(n.Const, func(c byte) bool { return c != 0 }):
		b.add("zeros")
	case n.Kind == schema.String:
		b.add(strconv.Quote(string(n.Const)))
	default:
		b.add("hex " + hex.EncodeToString(n.Const))
	}
}

func (b *bounds) addList(n *schema.Node) {
	lo, hi := n.Allowed.Lo, n.Allowed.Hi
	switch {
	case n.IsConst || n.Texts != nil:
		b.addContent(n)
	case n.Kind == schema.Array || n.Rule == schema.Exact || lo == 0 && hi == math.MaxUint64:
	case hi == math.MaxUint64:
		b.add(fmt.Sprint("length at least ", lo))
	case lo == 0 && hi > 0:
		b.add(fmt.Sprint("length at most ", hi))
	default:
		b.add("length " + interval(fmt.Sprint(lo), fmt.Sprint(hi)))
	}
	switch {
	case n.Order == schema.ByEncoding:
		b.add("strictly ascending by bytes")
	case n.Order == schema.ByValue && n.SortKey != nil && n.SortKey.Path != "":
		b.add("strictly ascending by " + n.SortKey.Path)
	case n.Order == schema.ByValue:
		b.add("strictly ascending")
	}
}
