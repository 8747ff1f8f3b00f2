package schema

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A Case is values of a discriminant that select a variant: integers, or else one string of bytes.
type Case struct {
	Values  Range
	Bytes   []byte
	Variant int
}

const defaultCase = "default"

func isUnion(t reflect.Type) bool { return unionMarker(t) >= 0 }

// unionMarker returns the index of the field _ wire.Union, which only settings may come before, or -1.
func unionMarker(t reflect.Type) int {
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		if f := t.Field(i); f.Name == blankName && isWire(f.Type, "Union") {
			return i
		} else if !isSetting(f) {
			break
		}
	}
	return -1
}

// unionValue builds one use of a union: with its own discriminant, or with switch=.
func (b *builder) unionValue(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, tag.Switch, "a union, whose discriminant is declared on its _ wire.Union field"); err != nil {
		return nil, err
	}
	union, err := b.union(t, tg.Has(tag.Switch), at)
	if err != nil {
		return nil, err
	}
	marker := site{union.Declaration(), unionMarker(union.Declaration())}
	switch {
	case union.Enc != nil && tg.Has(tag.Switch):
		return nil, tag.Hinted(tag.KeepOne, "switch= conflicts with %s, the discriminant that %s declares", union.DiscriminantName(), t)
	case union.Enc != nil:
		return union, nil
	case !tg.Has(tag.Switch):
		inside, _ := b.enter(union.Declaration(), at) // Building the union has entered it once.
		return nil, inside.member(marker).blame(errors.New("a union needs its discriminant's encoding here or from defaults, or switch= where it is used"))
	}
	n := b.wrap(Switch, t, union, at)
	n.Ref = b.reference("switch=", tg.Switch, integers|bools|texts, at)
	b.later(at, func() error { return n.readCases(union.Fields, n.Ref.Source) })
	return n, nil
}

func (b *builder) union(inMemory reflect.Type, switched bool, at place) (*Node, error) {
	t := inMemory
	if t.Kind() == reflect.Interface {
		t = at.standIns.of(t)
	}
	at, err := b.enter(t, at)
	if err != nil {
		return nil, err
	}
	key := b.keyOf(t, at)
	key.switched = switched
	key.inMemory = cmp.Or(at.memory, inMemory)
	if n, ok := b.structs[key]; ok {
		return n, nil
	}
	n := b.newNode(Union, inMemory, at)
	b.structs[key] = n
	if inMemory != t {
		n.Box = &Box{Declaration: t}
	}
	if at.memory != nil {
		n.StandIn = t
	}
	marker := site{t, unionMarker(t)}
	if err := b.discriminant(n, marker); err != nil {
		return nil, at.member(marker).blame(err)
	}
	if n.Enc == nil && !switched {
		n.Enc = at.defaults.Case
	}
	isCounted := at.defaults.Case != nil && !n.IsPeek
	for i := range t.NumField() {
		tg, _, _ := b.fieldTag(site{t, i}) // a bad tag is reported with its variant
		isCounted = isCounted && !tg.Has(tag.Case)
	}
	for i := marker.index + 1; i < t.NumField(); i++ {
		here := at.member(site{t, i})
		if err := b.variant(n, isCounted, here); err != nil {
			return nil, here.blame(err)
		}
	}
	if len(n.Fields) == 0 {
		return nil, marker.blame(advise(`add a pointer field with wire:"case=0"`, "the union has no variants"))
	}
	if n.Box != nil {
		n.Box.index()
	}
	if n.Enc == nil {
		return n, nil
	}
	return n, n.readCases(n.Fields, n)
}

func (b *builder) discriminant(n *Node, marker site) error {
	tg, skipped, err := b.fieldTag(marker)
	switch {
	case err != nil:
		return err
	case skipped || tg.Has(tag.Encoding) && !tg.Encoding.CanCount():
		return errors.New("a discriminant is an integer of up to 64 bits that ends by itself")
	}
	if tg.Has(tag.Peek) {
		n.Enc, n.IsPeek = number.U8, true
		return only(tg, tag.Peek, "a union with peek, which looks at one byte")
	}
	n.Enc = tg.Encoding
	return only(tg, tag.Encoding, "a discriminant")
}

// DiscriminantName returns the word that gives a Union its own.
func (n *Node) DiscriminantName() string {
	if n.IsPeek {
		return "peek"
	}
	return n.Enc.Name
}

// variant builds one variant. If isCounted is set, its case is its position.
func (b *builder) variant(union *Node, isCounted bool, at place) error {
	f := at.owner.Field(at.index)
	tg, skipped, err := b.fieldTag(at.site)
	switch {
	case skipped || err != nil:
		return err
	case union.Box == nil && (f.Type.Kind() != reflect.Pointer || f.Name == blankName):
		return advise(fmt.Sprintf("declare it as a named field of type *%s", indirect(f.Type)), "a variant must be a pointer with a name")
	case isCounted:
		tg.Cases = []string{strconv.Itoa(len(union.Fields))}
	case !tg.Has(tag.Case):
		return tag.Hinted("start its tag with a case, as in case=1", "a variant needs case=")
	case union.Enc != nil && !union.IsPeek && (len(tg.Cases) > 1 || tg.Cases[0] == defaultCase || strings.Contains(tg.Cases[0], "..")):
		return tag.Hinted("make the discriminant a field, and name it in switch=", "a variant can take several cases, a range or the default only under switch= or peek, where the value records which one it was")
	}
	t, offset := indirect(f.Type), union.offsetOf(f)
	if union.Box != nil {
		if err := union.Box.add(union.Type, f); err != nil {
			return err
		}
		offset = mem.DataWord
	}
	variant, err := b.value(t, tg.Without(tag.Case), at)
	union.Fields = append(union.Fields, Field{Name: f.Name, Offset: offset, Node: variant, Labels: tg.Cases, site: at.site})
	return err
}

// readCases gives n the cases of the variants. What a label means depends on the discriminant.
func (n *Node) readCases(variants []Field, discriminant *Node) error {
	n.Default = -1
	for i, variant := range variants {
		for _, label := range variant.Labels {
			taken := n.Default
			if label == defaultCase {
				n.Default = i
			} else {
				c, err := discriminant.readCase(label)
				if err != nil {
					return variant.site.blame(err)
				}
				taken, c.Variant = n.rivalOf(c), i
				n.Cases = append(n.Cases, c)
			}
			if taken >= 0 {
				return variant.site.blame(tag.Hinted("give each value to one variant", "case=%s is taken by %s", label, variants[taken].Name))
			}
		}
	}
	return nil
}

// readCase refuses a label that the discriminant n could never have.
func (n *Node) readCase(label string) (Case, error) {
	if n.IsText() {
		content, err := tag.Bytes(label)
		if err == nil && n.Kind == ByteArray && len(content) != n.Len {
			err = tag.Hinted("write exactly that many", "case=%s has %d bytes, and %s has %d", label, len(content), n.Type, n.Len)
		}
		return Case{Bytes: content}, err
	}
	values, err := tag.ParseInterval(label)
	if err != nil {
		return Case{}, fmt.Errorf("case=%s: %w", label, err)
	}
	return Case{Values: Interval(values).toRange()}, n.integerSpan().needAll("case=", Interval(values))
}

// rivalOf returns the variant that has any of the values of c, or -1.
func (n *Node) rivalOf(c Case) int {
	for _, other := range n.Cases {
		if bytes.Equal(c.Bytes, other.Bytes) && (c.Values.Has(other.Values.Lo) || other.Values.Has(c.Values.Lo)) {
			return other.Variant
		}
	}
	return -1
}

// VariantOfNumber returns the index of the variant that an integer selects, or -1.
func (n *Node) VariantOfNumber(discriminant uint64) int {
	for i := range n.Cases {
		if n.Cases[i].Values.Has(discriminant) {
			return n.Cases[i].Variant
		}
	}
	return n.Default
}

// VariantOfText returns the index of the variant that some bytes select, or -1.
func (n *Node) VariantOfText(discriminant []byte) int {
	for i := range n.Cases {
		if bytes.Equal(n.Cases[i].Bytes, discriminant) {
			return n.Cases[i].Variant
		}
	}
	return n.Default
}
