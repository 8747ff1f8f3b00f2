package wiretest

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

var (
	hookNames = []string{"MarshalWire", "UnmarshalWire", "CheckWire"}
	tagPair   = regexp.MustCompile(`([^\s:"]+):"((?:\\.|[^"\\])*)"`)
)

// findSlips reports tag keys and method names that are nearly those of package wire. It must pass over them, since they
// may be meant for something else, and so a limit or a check is lost without a word.
func findSlips(root *schema.Node) error {
	var slips []error
	seen := map[reflect.Type]bool{}
	for _, n := range nodesOf(root) {
		if n.IsText() && n.Elem != nil {
			slips = append(slips, methodSlips(n.Elem.Type)...)
		}
		t := n.Declaration()
		if seen[t] {
			continue
		}
		seen[t] = true
		slips = append(slips, methodSlips(t)...)
		if t.Kind() == reflect.Struct {
			slips = append(slips, keySlips(t)...)
		}
	}
	return errors.Join(slips...)
}

func methodSlips(t reflect.Type) (slips []error) {
	methods := reflect.PointerTo(t)
	for _, hook := range hookNames {
		if _, has := methods.MethodByName(hook); has {
			continue
		}
		for m := range methods.Methods() {
			if schema.IsSlip(m.Name, hook) || strings.EqualFold(m.Name, "Wire"+strings.TrimSuffix(hook, "Wire")) {
				slips = append(slips, fmt.Errorf("%v has a method %s, which is never called; did you mean %s?", t, m.Name, hook))
			}
		}
	}
	return slips
}

func keySlips(t reflect.Type) (slips []error) {
	for f := range t.Fields() {
		for _, pair := range tagPair.FindAllStringSubmatch(string(f.Tag), -1) {
			key, text := pair[1], pair[2]
			_, err := tag.Parse(text)
			if key != "wire" && schema.IsSlip(key, "wire") && (err == nil && text != "" || text == tag.Skip || schema.IsAnagram(key, "wire")) {
				slips = append(slips, fmt.Errorf("%v.%s has the tag %s, which is ignored; did you mean the key wire?", t, f.Name, pair[0]))
			}
		}
	}
	return slips
}
