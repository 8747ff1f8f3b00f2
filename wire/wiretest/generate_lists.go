package wiretest

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A list that must be longer than this needs a sample.
const longestList = 1 << 20

func newArray(elem *schema.Node, length int) mem.Ptr {
	return mem.OfValue(reflect.MakeSlice(reflect.SliceOf(elem.Type), length, length))
}

// list fills an array, a slice, a string or a map.
func (g *generator) list(n *schema.Node, p, scope mem.Ptr) bool {
	if n.HasNull && n.Kind != schema.String && !g.aim.wanted[n] && (g.frugal() || g.random.IntN(4) == 0) {
		return true
	}
	if n.IsConst {
		setText(n, p, n.Const)
		return true
	}
	wanted := g.length(n, scope)
	if wanted > max(longestList, g.aim.longest) || g.aim.routes != nil && wanted > g.root.MinSize+g.aim.longest || g.depth >= hardDepth {
		return false
	}
	g.depth++
	defer func() { g.depth-- }()
	length, v := int(wanted), p.Value(n.Type)
	switch n.Kind {
	case schema.String:
		text := []byte(g.text(length))
		if n.IsBinary && g.random.IntN(2) == 0 {
			g.bytes(text)
		}
		v.SetString(string(text))
	case schema.Bytes:
		*mem.As[[]byte](p) = make([]byte, length)
		g.bytes(n.View(p))
	case schema.Map:
		v.Set(reflect.MakeMap(n.Type))
		for _, key := range g.elements(n, length, scope) {
			if value := newArray(n.Elem, 1); g.fill(n.Elem, value, scope) {
				v.SetMapIndex(key.at.Value(n.Type.Key()), value.Value(n.Type.Elem()))
			}
		}
	default:
		elements := g.elements(n, length, scope)
		if n.Kind == schema.List {
			p.SetSlice(newArray(n.Elem, len(elements)), len(elements))
		}
		for i, e := range elements {
			v.Index(i).Set(e.at.Value(n.Type.Elem()))
		}
	}
	return true
}

func (g *generator) length(n *schema.Node, scope mem.Ptr) uint64 {
	if n.Kind == schema.Array || n.Rule == schema.Exact {
		return uint64(n.Len)
	}
	least, most := n.MinCount(), n.Allowed.Hi
	switch n.Rule {
	case schema.Prefixed:
		most = min(most, n.Enc.Max())
	case schema.ByLengthField:
		if integer := n.Partner.Elem.Core(); n.Partner.Scale != tag.Unscaled || integer.OneOf != nil {
			if g.aim.wanted[n] {
				least = max(least, 1)
			}
			return g.storableLength(n.Partner, least)
		}
		most = min(most, n.Partner.Elem.Core().Allowed.Hi)
	}
	cost := max(n.ElemMinSize(), 1)
	if n.Elem != nil {
		cost = max(cost, uint64(n.Elem.Size))
	}
	length := pick(g.random, least, least+1, least+2, least+3, least+g.random.Uint64N(20),
		most, most-1, pick(g.random, edges...), pick(g.random, edges...)-1)
	if g.frugal() || least >= most {
		length = least
	} else if length < least || length > min(most, uint64(g.fuel)/cost) {
		length = least + 1
	}
	if aimed, ok := g.aim.lengths[n]; ok {
		length = aimed
	} else if g.aim.wanted[n] {
		length = max(length, 1)
	}
	if wished, ok := g.wishes[n]; ok && (wished > 0 || !g.aim.wanted[n]) {
		length = wished
		delete(g.wishes, n)
	}
	if n.IsNullCount(length) {
		return length + 1
	}
	if n.Rule == schema.Referenced {
		return g.bindLength(n, scope, length)
	}
	return length
}

type element struct {
	at       mem.Ptr
	encoding []byte // only where it gives the order
}

// elements returns up to count elements or keys for a list, strictly ascending if there is an order.
func (g *generator) elements(list *schema.Node, count int, scope mem.Ptr) []element {
	n, order := list.Head(), list.Order
	compare := func(a, b element) int {
		if order == schema.ByEncoding {
			return bytes.Compare(a.encoding, b.encoding)
		}
		c, _ := list.CompareHeads(a.at, b.at)
		return c
	}
	var elements []element
	for misses := 0; len(elements) < count && misses < attempts*attempts; {
		e := element{at: newArray(n, 1)}
		if !g.fill(n, e.at, scope) {
			break
		}
		if order != schema.Unordered && g.aim.lengths[list] > 2 {
			// Random values would soon repeat, and take long to sort.
			makeNth(list, e.at, len(elements)+misses)
		}
		if order == schema.Unordered {
			elements = append(elements, e)
			continue
		}
		if order == schema.ByEncoding {
			e.encoding, _ = g.encode(n, e.at, scope)
		}
		if i, repeated := slices.BinarySearchFunc(elements, e, compare); repeated {
			misses++
		} else {
			elements = slices.Insert(elements, i, e)
		}
	}
	return elements
}

// makeNth turns an element or a key of a sorted list into the nth of an ascending series, if it sorts by a number or by text.
func makeNth(list *schema.Node, p mem.Ptr, nth int) {
	key := list.Head().Core()
	switch {
	case list.SortKey != nil:
		key, p = list.SortKey.Source, list.SortKey.Locate(p, nil)
	case key.Type != list.Head().Type:
		return
	case key.Kind == schema.Struct && len(key.Fields) > 0 && key.Fields[0].Node.Core() == key.Fields[0].Node:
		key, p = key.Fields[0].Node, p.Add(key.Fields[0].Offset)
	}
	switch {
	case key.Blank:
	case key.IsInteger():
		p.SetUint(key.Size, uint64(nth))
	case key.Kind == schema.ByteArray:
		number.Store(key.View(p)[:min(key.Len, 4)], uint64(nth), true)
	case key.IsText():
		setText(key, p, fmt.Appendf(nil, "%06x", nth))
	}
}
