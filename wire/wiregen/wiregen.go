// Package wiregen writes Go code for types with wire tags, so that they are encoded and decoded at the speed of a hand-written
// parser. It changes only speed: no call site changes, and deleting the file changes no result.
//
// Add one test, and run go generate:
//
//	//go:generate go test -tags wiregen -count=1 -run TestGenerated
//
//	func TestGenerated(t *testing.T) {
//		wiregen.Generate(t, "wire_gen.go", wiregen.For[Block]())
//	}
package wiregen

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/gen"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/trial"
	_ "github.com/strictwire/strictwire/wire/wiretest" // It sets trial.Source.
)

// A Type is a top-level type with its options.
type Type struct {
	t      reflect.Type
	config plan.Config
	err    error
}

// For returns the Type of a T. Its code serves the calls on a T that have the same Tag, Format, Param and With options. Such a
// call may have any budgets and any other options.
func For[T any](opts ...wire.Option) Type {
	typ := Type{t: reflect.TypeFor[T](), config: plan.Default}
	_, typ.err = wire.Compile[T](opts...)
	for i := range opts {
		typ.config.Apply(mem.Wrapper[wire.Option, plan.Option]().Inside(&opts[i]))
	}
	return typ
}

// Generate writes the code for the types to a file, for the package in that file's folder, if the test was built with the tag
// wiregen. That tag also leaves the file out of the build, so a stale file cannot block its own repair.
//
// Without the tag, Generate fails if the file is out of date. It then compares the generated code with the reflection engine,
// on the values and the mutations of package wiretest.
//
// Generate fails, naming the field, if the file would have to name a type or a field that it cannot.
func Generate(t testing.TB, file string, types ...Type) {
	t.Helper()
	if err := generate(t, file, types); err != nil {
		t.Errorf("wiregen: %v", err)
	}
}

func generate(t testing.TB, file string, types []Type) error {
	t.Helper()
	roots, err := plansOf(types)
	if err != nil {
		return err
	}
	home, err := packageOf(file)
	if err != nil {
		return err
	}
	source, err := gen.File(home, filepath.Base(file), roots)
	if err != nil {
		return err
	}
	existing, err := os.ReadFile(file)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	// Git may have changed the ends of lines.
	isCurrent := bytes.Equal(bytes.ReplaceAll(existing, []byte("\r\n"), []byte("\n")), source)
	switch {
	case isCurrent && isWriting:
		return nil
	case isWriting && len(existing) > 0 && !bytes.Contains(existing, []byte(gen.Heading)):
		return fmt.Errorf("%s was not written by wiregen, and is left as it is; choose another name", file)
	case isWriting:
		return os.WriteFile(file, source, 0o644)
	case !isCurrent:
		test, _, _ := strings.Cut(t.Name(), "/")
		return fmt.Errorf("%s is missing or out of date; in the folder of this test, run: go test -tags wiregen -count=1 -run '^%s$'", file, test)
	}
	for i, root := range roots {
		accepted, err := trial.Compare(root, &types[i].config)
		if err != nil {
			return fmt.Errorf("%v: %w", types[i].t, err)
		}
		if accepted == 0 {
			t.Logf("wiregen: %v: no valid value was found, so only refusals were compared with the engine", types[i].t)
		}
	}
	return nil
}

func plansOf(types []Type) (roots []*plan.Plan, err error) {
	if len(types) == 0 {
		return nil, errors.New("there are no types; pass one, as in wiregen.For[Block]()")
	}
	for _, typ := range types {
		if typ.t == nil || typ.err != nil {
			return nil, cmp.Or(typ.err, errors.New("a Type must come from wiregen.For"))
		}
		root, err := plan.For(typ.t, &typ.config.Words)
		if err != nil {
			return nil, err
		}
		roots = append(roots, root)
	}
	return roots, nil
}
