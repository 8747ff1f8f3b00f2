package generated

import (
	"encoding/hex"
	"fmt"
	"hash/fnv"
	"reflect"
	"regexp"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/layout"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// version is part of every digest. A release must raise it if files that earlier releases wrote could give other results than
// its engine: if a rule changes, or the order of schema.Nodes, or the meaning of anything in package wirecode.
const version = 1

// Digest sums up all that the generated code for a top-level plan depends on. It is the same on every platform.
func Digest(root *plan.Plan, home string) string {
	r := root.Request
	var text strings.Builder
	fill := func(tag string) string {
		filled, _ := r.Params.Fill(tag) // A field that is off the wire may name any parameter.
		return filled
	}
	fmt.Fprintln(&text, version, typeText(r.Type), fill(r.Tag), fill(r.Format), layout.Lock(root.Source, layout.Version2))
	for _, n := range schema.Nodes(root.Source) {
		fmt.Fprintln(&text, n.Kind, typeText(n.Type), typeText(n.Declaration()), n.Around.Format)
		if declaration := n.Declaration(); n.Kind == schema.Struct || n.Kind == schema.Union {
			for f := range declaration.Fields() {
				fmt.Fprintln(&text, f.Name, f.Anonymous, typeText(f.Type), fill(f.Tag.Get("wire")))
			}
		}
	}
	// A command has the path main, but its own import path in its tests.
	own := regexp.MustCompile(`(^|[^\w./~-])(main|` + regexp.QuoteMeta(home) + `)\.`)
	sum := fnv.New128a()
	sum.Write([]byte(own.ReplaceAllString(text.String(), "$1.")))
	return hex.EncodeToString(sum.Sum(nil))
}

// typeText names a type with its full path, and says what it is made of as far as the next named types.
func typeText(t reflect.Type) string { return nameText(t) + "=" + structureText(t) }

func nameText(t reflect.Type) string {
	if t.Name() == "" {
		return structureText(t)
	}
	return t.PkgPath() + "." + t.Name()
}

func structureText(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), nameText(t.Elem()))
	case reflect.Map:
		return "map[" + nameText(t.Key()) + "]" + nameText(t.Elem())
	case reflect.Pointer, reflect.Slice:
		return t.Kind().String() + " " + nameText(t.Elem())
	}
	// The fields of a struct that is on the wire have lines of their own.
	return t.Kind().String()
}
