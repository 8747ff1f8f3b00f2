package wiretest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// checkDeclaration reports what compiles, and is unlikely to mean what its writer thinks.
func (s *subject) checkDeclaration() error {
	var mistakes []error
	var structs []reflect.Type
	for _, n := range nodesOf(s.root) {
		if t := n.Declaration(); (n.Kind == schema.Struct || n.Kind == schema.Union) && !slices.Contains(structs, t) {
			structs = append(structs, t)
			mistakes = append(mistakes, foreignTags(n)...)
		}
	}
	for _, octal := range s.config.Request(s.typ).Octals(structs) {
		digits := cmp.Or(strings.TrimLeft(octal.Digits, "0_"), "0")
		mistakes = append(mistakes, fmt.Errorf("%s has the number %s, whose leading zero makes it octal; write 0o%s for octal, or %[3]s for decimal",
			strings.TrimSuffix(octal.Owner.String()+"."+octal.Field, "."), octal.Digits, digits))
	}
	return errors.Join(mistakes...)
}

// foreignTags reports the tags of other libraries that change the layout of a field, unless its wire tag says the same.
func foreignTags(owner *schema.Node) (mistakes []error) {
	t := owner.Declaration()
	for f := range t.Fields() {
		if f.Tag.Get("wire") == tag.Skip {
			continue
		}
		field := foreignField{StructField: f, owner: owner, node: nodeOfField(owner, f.Name)}
		for _, key := range []string{"bin", "borsh_skip", "borsh_enum", "scale"} {
			value := f.Tag.Get(key)
			for _, word := range strings.FieldsFunc(value, func(r rune) bool { return r == ' ' || r == ',' }) {
				if fix := field.missing(key, word); fix != "" {
					mistakes = append(mistakes, fmt.Errorf("%v.%s has the tag %s:%q, which is ignored; %s", t, f.Name, key, value, fix))
				}
			}
		}
	}
	return mistakes
}

// nodeOfField returns an empty node for a field that is not on the wire.
func nodeOfField(owner *schema.Node, name string) *schema.Node {
	for _, f := range owner.Fields {
		if f.Name == name && !f.Blank {
			return f.Node
		}
	}
	return new(schema.Node)
}

type foreignField struct {
	reflect.StructField
	owner, node *schema.Node
}

// missing returns what to write so that the field says what a word of another library's tag does, or "" if it says so already.
func (f foreignField) missing(key, word string) string {
	switch {
	case word == "-" || word == "skip" || key == "borsh_skip" && word == "true":
		return `write wire:"-"`
	case key == "borsh_enum" && word == "true" || key == "bin" && word == "enum":
		return unless(f.selectsALaterField(), `put _ wire.Union with wire:"u8" in its place, and make each variant a pointer with wire:"case=N"`)
	case f.node.Core().Kind == schema.Hook:
		// Hooks can do what the other words ask for.
		return ""
	case key == "bin":
		return f.missingForBin(word)
	case key == "scale":
		return f.missingForSCALE(word)
	}
	return ""
}

func unless(isSaid bool, fix string) string {
	if isSaid {
		return ""
	}
	return fix
}

// missingForBin knows the words of gagliardetto/binary.
func (f foreignField) missingForBin(word string) string {
	n := f.node.Core()
	isOption := n.Kind == schema.Optional
	name, list, _ := strings.Cut(word, "=")
	switch name {
	case "coption":
		return unless(isOption && n.Enc != nil && n.Enc.Name == "u32le", `make it a pointer, and write wire:"optional=u32le"`)
	case "optional", "option":
		return unless(isOption || f.owner.Kind == schema.Union, `make it a pointer, and write wire:"optional"`)
	case "binary_extension":
		return unless(f.node.IsOptionalRest(), `make it a pointer, and write wire:"optional=rest"`)
	case "big":
		return unless(n.Enc == nil || n.Enc.BigEndian || n.Enc.Width == 1, `write the encoding, such as wire:"u32be"`)
	case "sizeof":
		return unless(nodeOfField(f.owner, list).Core().Rule == schema.Referenced, fmt.Sprintf(`write wire:"len=%s" on %s`, f.Name, list))
	}
	return ""
}

// missingForSCALE knows the words of the SCALE libraries for Go.
func (f foreignField) missingForSCALE(word string) string {
	n := f.node.Core()
	if word == "compact" {
		return unless(n.Enc != nil && n.Enc.Form == number.SCALE, `write wire:"scalecompact"`)
	}
	if most, isMax := strings.CutPrefix(word, "max="); isMax {
		return unless(fmt.Sprint(n.Allowed.Hi) == most, fmt.Sprintf(`write wire:"max=%s"`, most))
	}
	_, hasWireTag := f.Tag.Lookup("wire")
	if _, err := strconv.Atoi(word); err == nil {
		return unless(hasWireTag && isInSCALEOrder(f.owner.Declaration()),
			`declare the fields in the order of their numbers, or list them so in a stand-in, and write wire:"" to say that you have`)
	}
	return unless(hasWireTag, `say the same in a wire tag, or write wire:"" if it does not change the layout`)
}

// isInSCALEOrder reports whether the fields with a number come first, and ascend.
func isInSCALEOrder(t reflect.Type) bool {
	var places []int
	for f := range t.Fields() {
		place, err := strconv.Atoi(f.Tag.Get("scale"))
		if err != nil {
			place = math.MaxInt
		}
		if f.Name != "_" && f.Tag.Get("wire") != tag.Skip {
			places = append(places, place)
		}
	}
	return slices.IsSorted(places)
}

func (f foreignField) selectsALaterField() bool {
	isThis := func(t schema.Term) bool { return t.Ref.Source == f.node.Core() }
	return slices.ContainsFunc(f.owner.Fields, func(later schema.Field) bool {
		if later.Node.Kind == schema.If && slices.ContainsFunc(slices.Concat(later.Node.Condition.Clauses...), isThis) {
			return true
		}
		core := later.Node.Core()
		return core.Kind == schema.Switch && core.Ref.Source == f.node.Core()
	})
}
