package layout

import (
	"fmt"
	"math"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A speller gives a line its words, from the outside in.
type speller struct {
	*locker
	line   line
	ranges func(*schema.Node) string // names the range of a Size or a Sum
}

func (s *speller) add(words ...string) { s.line.words = append(s.line.words, words...) }

func (s *speller) addIf(holds bool, word string) {
	if holds {
		s.add(word)
	}
}

// value adds the words of n, which the suffix leads to from the line's path.
func (s *speller) value(n *schema.Node, suffix string) {
	switch n.Kind {
	case schema.Bool:
		s.add("bool")
		s.encoding(n)
	case schema.Marker:
		s.add(fmt.Sprintf("marker=%x", n.Const))
	case schema.Float:
		s.encoding(n)
	case schema.Int, schema.BigInt:
		s.integer(n)
	case schema.Hook:
		s.add("hooks")
		if n.IsInteger() {
			s.bounds(n, nil)
		}
	case schema.ByteArray, schema.Bytes, schema.String, schema.Array, schema.List, schema.Map:
		s.list(n, lengthRule(n), suffix)
	case schema.Struct:
		s.add("struct")
		s.enter(n, suffix)
	case schema.Union:
		s.add("union")
		if n.Enc != nil { // only Describe asks about one without its Switch
			s.add(n.DiscriminantName())
		}
		s.enter(n, suffix)
	case schema.Switch:
		s.add("union", "switch="+n.Ref.Path)
		s.enter(n, suffix)
	case schema.Frame:
		s.frame(n, suffix)
	default:
		s.wrapper(n)
		s.value(n.Elem, suffix)
	}
}

func (s *speller) enter(n *schema.Node, suffix string) {
	s.line.inside = append(s.line.inside, inside{suffix, s.block(n)})
}

func (s *speller) wrapper(n *schema.Node) {
	switch n.Kind {
	case schema.Count:
		s.add("lenof=" + n.Ref.Path + scaleWord(n, "/"))
	case schema.Size:
		s.add("sizeof=" + s.ranges(n) + scaleWord(n, "/"))
	case schema.Sum:
		s.add("sumof=" + s.ranges(n))
	case schema.Optional:
		if n.Rule == schema.Rest {
			s.add("optional=rest")
		} else if !n.HasNull { // Its string has the word null=.
			s.add("optional=" + n.Enc.Name)
		}
	case schema.If:
		s.add(conditionWords(n.Condition)...)
	case schema.Align:
		s.addIf(!n.Elem.IsFixed && n.Len > 1 || n.PaddingAfter(n.Elem.MinSize) > 0, fmt.Sprint("align=", n.Len))
	case schema.Checked:
		s.add("check")
	}
}

func scaleWord(n *schema.Node, operator string) string {
	return strings.ReplaceAll(scaleText(n, operator), " ", "")
}

// frame says nothing of one that a size or a trailer implies, since those have lines of their own.
func (s *speller) frame(n *schema.Node, suffix string) {
	switch content := n.Elem; {
	case n.Rule == schema.Prefixed && !n.IsRLPFrame() && content.IsText() && content.Rule == schema.Rest:
		s.list(content, rule{n.Enc.Name, n.Enc}, suffix) // the size of bytes is their count
		return
	case n.Rule == schema.Prefixed:
		s.add("size=" + n.Enc.Name)
	case n.Rule == schema.Exact:
		s.add(fmt.Sprint("size=", n.Len))
	case n.Rule == schema.Referenced:
		s.add("size=" + n.Ref.Path + scaleWord(n, "*"))
	}
	s.addIf(n.Pad, "pad")
	s.value(n.Elem, suffix)
}

func (s *speller) encoding(n *schema.Node) {
	s.add(n.Enc.Name)
	s.addIf(n.IsBitField() && !n.Enc.BigEndian, "lsb")
	s.addIf(n.IsBitField() && n.Enc.Signed, "signed")
}

func (s *speller) integer(n *schema.Node) {
	if n.Blank && !n.IsBitField() { // only its bytes matter
		content := make([]byte, n.Enc.Size(n.Allowed.Lo))
		n.Enc.Put(content, n.Allowed.Lo)
		s.add("bytes", fmt.Sprint("len=", len(content)), fmt.Sprintf("const=%x", content))
		return
	}
	s.encoding(n)
	bits := n.Enc.Bits
	if n.Kind == schema.BigInt {
		bits = n.Enc.WideBits()
	}
	lo, hi := number.Span(bits, n.Enc.Signed)
	s.bounds(n, &schema.Interval{Lo: lo, Hi: hi})
}

// bounds gives the values that an integer can have, whether its tag or its Go type limits them, unless they are all.
func (s *speller) bounds(n *schema.Node, all *schema.Interval) {
	values := n.Values()
	switch only := values[0]; {
	case len(values) > 1:
		s.add("oneof=" + values.String())
	case only.Lo.Cmp(only.Hi) == 0:
		s.add(fmt.Sprint("const=", only.Lo))
	default:
		s.addIf(all == nil || only.Lo.Cmp(all.Lo) != 0, fmt.Sprint("min=", only.Lo))
		s.addIf(all == nil || only.Hi.Cmp(all.Hi) != 0, fmt.Sprint("max=", only.Hi))
	}
}

// A rule is a length rule, and the encoding of its count if it has one.
type rule struct {
	word  string
	count *number.Encoding
}

func lengthRule(n *schema.Node) rule {
	switch {
	case !n.IsList() || n.Rule == schema.Exact:
		return rule{word: fmt.Sprint("len=", n.Len)}
	case n.Rule == schema.Prefixed:
		return rule{n.Enc.Name, n.Enc}
	case n.Rule == schema.Referenced:
		return rule{word: "len=" + n.Ref.Path + scaleWord(n, "*")}
	case n.Rule == schema.Rest:
		return rule{word: "rest"}
	case n.Rule == schema.Terminated:
		return rule{word: fmt.Sprintf("end=%x", n.End)}
	}
	return rule{} // an earlier count, or padding
}

func (s *speller) list(n *schema.Node, r rule, suffix string) {
	switch {
	case n.Kind == schema.String && !n.IsBinary:
		s.add("text")
	case n.IsText():
		s.add("bytes")
	case n.Kind == schema.Map:
		s.add("map")
	default:
		s.add("list")
	}
	s.addIf(r.word != "", r.word)
	if n.HasNull {
		s.add("null=" + n.NullText())
	}
	if n.IsList() {
		most := uint64(math.MaxUint64)
		if r.count != nil {
			most = r.count.Max()
		}
		s.addIf(n.Allowed.Lo > 0, fmt.Sprint("min=", n.Allowed.Lo))
		s.addIf(n.Allowed.Hi < most, fmt.Sprint("max=", n.Allowed.Hi))
	}
	s.addIf(n.IsConst, fmt.Sprintf("const=%x", n.Const))
	s.addIf(n.Texts != nil, "oneof="+labels(n.Texts))
	if !n.IsText() {
		s.elements(n, suffix)
	}
}

func (s *speller) elements(n *schema.Node, suffix string) {
	switch {
	case n.Order == schema.ByEncoding:
		s.add("sorted=bytes")
	case n.SortKey != nil:
		s.add("sorted=" + n.SortKey.Path)
	case n.Order == schema.ByValue:
		s.add("sorted")
	}
	s.add("dive")
	if n.Kind != schema.Map {
		s.value(n.Elem, suffix+"[]")
		return
	}
	s.add("keys")
	s.value(n.Key, suffix+"[].key")
	s.add("endkeys")
	s.value(n.Elem, suffix+"[].value")
}
