package schema

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

func isUnion(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() > 0 && isWire(t.Field(0).Type, "Union") && t.Field(0).Name == blankName
}

// unionValue builds one use of a union: with its own discriminant, or with switch=.
func (b *builder) unionValue(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, tag.Switch, "a union, whose discriminant is declared on its _ wire.Union field"); err != nil {
		return nil, err
	}
	union, err := b.union(t, at)
	if err != nil {
		return nil, err
	}
	marker := site{t, 0}
	switch {
	case union.Enc != nil && tg.Has(tag.Switch):
		return nil, fmt.Errorf("switch= conflicts with %s, the discriminant that %s declares", union.Enc.Name, t)
	case union.Enc != nil:
		return union, nil
	case !tg.Has(tag.Switch):
		return nil, marker.blame(errors.New("a union needs its discriminant's encoding here, or switch= where it is used"))
	}
	n := b.wrap(Switch, t, union, at)
	n.Ref = b.reference("switch=", tg.Switch, false, at)
	b.later(at, func() error { return b.casesFit(t, n.Ref.Source.integerSpan()) })
	return n, nil
}

func (b *builder) union(t reflect.Type, at place) (*Node, error) {
	if n, ok := b.structs[t]; ok {
		return n, nil
	}
	n := b.newNode(Union, t, at)
	b.structs[t] = n
	marker := site{t, 0}
	if err := b.discriminant(n, marker); err != nil {
		return nil, marker.blame(err)
	}
	for i := 1; i < t.NumField(); i++ {
		if err := b.arm(n, site{t, i}); err != nil {
			return nil, site{t, i}.blame(err)
		}
	}
	if len(n.Fields) == 0 {
		return nil, marker.blame(advise(`add a pointer field with wire:"case=0"`, "the union has no arms"))
	}
	if n.Enc == nil {
		return n, nil
	}
	return n, b.casesFit(t, span(n.Enc.Bits(), n.Enc.Signed))
}

func (b *builder) discriminant(n *Node, marker site) error {
	tg, skipped, err := b.fieldTag(marker)
	switch {
	case err != nil:
		return err
	case skipped || tg.Has(tag.Encoding) && tg.Encoding.Class != number.Integer:
		return errors.New("a discriminant is an integer of up to 64 bits")
	}
	n.Enc = tg.Encoding
	return only(tg, tag.Encoding, "a discriminant")
}

func (b *builder) arm(union *Node, s site) error {
	f := s.owner.Field(s.index)
	tg, skipped, err := b.fieldTag(s)
	switch {
	case skipped || err != nil:
		return err
	case f.Type.Kind() != reflect.Pointer || f.Name == blankName:
		return advise(fmt.Sprintf("declare it as a named field of type *%s", indirect(f.Type)), "an arm must be a pointer with a name")
	case !tg.Has(tag.Case):
		return errors.New("an arm needs case=")
	case len(tg.Cases) > 1 && union.Enc != nil:
		return errors.New("an arm can list several cases only under switch=, where a field records which one it was")
	}
	union.Fields = append(union.Fields, Field{Name: f.Name, Offset: int(f.Offset)})
	arm := &union.Fields[len(union.Fields)-1]
	for _, c := range tg.Cases {
		if other := union.Arm(toBits(c)); other >= 0 {
			return fmt.Errorf("case=%d is taken by %s", c, union.Fields[other].Name)
		}
		arm.Cases = append(arm.Cases, toBits(c))
	}
	arm.Node, err = b.value(f.Type.Elem(), tg.Without(tag.Case), place{site: s})
	return err
}

// casesFit refuses an arm that its discriminant could never select.
func (b *builder) casesFit(union reflect.Type, fits Interval) error {
	for i := 1; i < union.NumField(); i++ {
		tg, _, _ := b.fieldTag(site{union, i}) // arm has accepted it
		for _, c := range tg.Cases {
			if err := fits.need("case=", c); err != nil {
				return site{union, i}.blame(err)
			}
		}
	}
	return nil
}
