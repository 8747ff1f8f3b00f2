package schema

import (
	"fmt"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Other libraries give some types and tags a meaning of their own. We do not read those tags or call their methods, so a
// declaration that relies on them is refused until its wire tag says the same.

// checkForeignType refuses a type for which the defaults would give other bytes than its own library does.
func checkForeignType(t reflect.Type, tg tag.Tag, at place) error {
	if t.Kind() == reflect.Pointer || at.isStoodInFor || marshals(reflect.PointerTo(t)) {
		return nil
	}
	if at.defaults.RLP {
		return checkRLPType(t, tg, at)
	}
	if at.defaults.Order == "be" && isUint256(t) && !tg.Has(tag.Encoding|tag.Dive) {
		return advise(`write wire:"u256be" for the number, after dive if it is an element; or wire:"dive,u64be" for four words`,
			"%s holds its low word first, so the defaults would write its words in the wrong order", t)
	}
	return nil
}

// isUint256 goes by the package or by a method, since a plain [4]uint64 may as well be four numbers.
func isUint256(t reflect.Type) bool {
	if !isWordArray(t) || t.Len() != 4 {
		return false
	}
	_, convertsToBig := reflect.PointerTo(t).MethodByName("ToBig")
	return convertsToBig || path.Base(t.PkgPath()) == "uint256"
}

// checkRLPType refuses a type that go-ethereum writes in a way of its own, unless the tag says which bytes it has.
func checkRLPType(t reflect.Type, tg tag.Tag, at place) error {
	// Bounds, conditions and cases say nothing about those bytes.
	if at.hasOwnFrame || at.given || tg.Has(tag.Size|tag.Rest|tag.Encoding|tag.Bits) {
		return nil
	}
	if t.Name() == "RawValue" && path.Base(t.PkgPath()) == "rlp" {
		return advise(fmt.Sprintf(`declare a union with peek for an item of any shape, or give a type like it hooks and a wire.As[%s, yours]; `+
			`as the last field of a list it can take wire:"rest"`, t), "%s holds its own prefix, and would get a second one", t)
	}
	if _, ok := reflect.PointerTo(t).MethodByName("EncodeRLP"); !ok {
		return nil
	}
	// A top-level type with wire tags is the user's own, and its EncodeRLP may well be the caller.
	if at.isAddress && hasWireTags(t) {
		return nil
	}
	fix := fmt.Sprintf(`write wire:"size=%s" if the method writes what the format would; otherwise give it hooks, or a wire.As[%s, yours]`,
		at.rlpPrefix(t, tg).Name, t)
	if isWordArray(t) {
		fix = `write wire:"trimmed" for a number, after dive if it is an element`
	}
	return advise(fix, "%s has EncodeRLP, which is never called", t)
}

func hasWireTags(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && slices.ContainsFunc(slices.Collect(t.Fields()), hasWireTag)
}

func hasWireTag(f reflect.StructField) bool {
	_, found := f.Tag.Lookup("wire")
	return found
}

// checkRLPTag refuses a field on the wire whose tag for go-ethereum asks for something that its wire tag does not.
func checkRLPTag(f reflect.StructField, tg tag.Tag, at place) error {
	theirs := f.Tag.Get("rlp")
	if theirs == "" || !at.defaults.RLP {
		return nil
	}
	for word := range strings.SplitSeq(theirs, ",") {
		if fix := missingForRLP(strings.TrimSpace(word), indirect(f.Type), tg, at); fix != "" {
			return advise(fix, "the tag rlp:%q is not read", theirs)
		}
	}
	return nil
}

// missingForRLP returns what to add to the tag of a t so that it says what a word of go-ethereum's does, or "".
func missingForRLP(word string, t reflect.Type, tg tag.Tag, at place) string {
	if word == "-" {
		return `write wire:"-"`
	}
	// Hooks can do what the other words ask for.
	if marshals(reflect.PointerTo(t)) || at.standIns.of(t) != nil {
		return ""
	}
	switch word {
	case "tail":
		if !tg.Has(tag.Rest) {
			return `add wire:"rest"`
		}
	case "optional":
		if !tg.Has(tag.If) && (!tg.UntilEnd || tg.Has(tag.Size)) {
			return `make it a pointer, and add wire:"optional=rest"`
		}
	case "nil", "nilString", "nilList":
		if !isOptionInFrame(tg) {
			return fmt.Sprintf(`add wire:"size=%s,optional=rest"`, at.rlpPrefix(t, tag.Tag{}).Name)
		}
	}
	return ""
}

func isOptionInFrame(tg tag.Tag) bool {
	return tg.UntilEnd && (tg.Has(tag.Size) || isOptionInFrame(*tg.Inner))
}
