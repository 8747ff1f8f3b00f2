package reference_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/gen"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/trial"
	_ "github.com/strictwire/strictwire/wire/wiretest" // It sets trial.Source.
)

// Code is generated for many random types at once, and this package's tests are built again with it. That second run makes the
// same types, and holds their code against the engine and the reference.

var ownPath = reflect.TypeFor[spec]().PkgPath()

// A specimen is a type as the reference has it, with a way to make its values, and with what the engine gets in its place.
type specimen struct {
	dice
	typ  reflect.Type
	fill func(dice, reflect.Value)
}

func (s specimen) request() schema.Request {
	c := s.config()
	return c.Request(cmp.Or(s.engineType, s.typ))
}

func (s specimen) plan(t *testing.T) *plan.Plan {
	n, err := plan.For(s.request().Type, new(s.config().Words))
	require.NoError(t, err)
	return n
}

func byTags(d dice, v reflect.Value) { d.fillByTags(v, spec{}, context{}) }

var families = []func(d dice) specimen{
	func(d dice) specimen {
		s := d.structure(d.upTo(2))
		return specimen{d, s.typ, s.fill}
	},
	func(d dice) specimen {
		s := d.neighbours(1)
		return specimen{d, s.typ, s.fill}
	},
	func(d dice) specimen {
		d.standIns = map[reflect.Type]reflect.Type{}
		tw := twinner{dice: d, spare: someInterfaces}
		s := tw.structure(1 + tw.upTo(1))
		tw.engineType = tw.twinOf(s.typ)
		return specimen{tw.dice, s.typ, s.fill}
	},
	func(d dice) specimen {
		item := d.rlpValue(d.upTo(3))
		d.engineType = reflect.StructOf([]reflect.StructField{declare("Item", item.bareType, item.bareTag)})
		d.options = []plan.Option{{Kind: plan.SetFormat, Text: "rlp"}}
		d.topTag = "size=rlplist"
		whole := reflect.StructOf([]reflect.StructField{declare("Item", item.typ, item.tag)})
		return specimen{d, whole, func(d dice, v reflect.Value) { item.fill(d, v.Field(0)) }}
	},
	func(d dice) specimen {
		settings := one(d, someSettings...)
		both := d.defaultedStruct(settings, d.upTo(2))
		d.engineType = both.bareType
		d.options = []plan.Option{{Kind: plan.SetFormat, Text: settings.text}}
		return specimen{d, both.typ, both.fill}
	},
	func(d dice) specimen { return specimen{d, one(d, typesWithTrailers()...), byTags} },
	drafted, drafted, drafted, drafted, drafted, drafted,
}

var drafts = sync.OnceValue(func() (all []func(*drafter, int)) {
	for _, draw := range allPairs() {
		all = append(all, draw)
	}
	return all
})

// drafted returns a struct that has some pair of keywords.
func drafted(d dice) specimen {
	for {
		g := &drafter{dice: d, count: new(int)}
		one(d, drafts()...)(g, d.upTo(2))
		if t := g.build(); schema.IsValid(schema.Request{Type: t}) && canBeWritten(t) {
			return specimen{d, t, byTags}
		}
	}
}

// canBeWritten is false of a type that embeds a struct with no name, which only reflection can make.
func canBeWritten(t reflect.Type) bool {
	switch {
	case t.Name() != "":
		return true
	case t.Kind() != reflect.Struct:
		return canBeWritten(t.Elem())
	}
	for f := range t.Fields() {
		if f.Anonymous && f.Type.Name() != f.Name || !canBeWritten(f.Type) {
			return false
		}
	}
	return true
}

var (
	firstSpecimen = flag.Int("generated.first", 0, "the seed of the first type of TestGeneratedCodeForRandomTypes")
	specimenCount = flag.Int("generated.count", 360, "the number of its types")
	isSecondRun   = flag.Bool("generated.built", false, "set by TestGeneratedCodeForRandomTypes, for the run that has the code")
)

func specimens(t *testing.T) (all []specimen) {
	for i := range *specimenCount {
		seed := *firstSpecimen + i
		all = append(all, families[seed%len(families)](dice{t: seeded{t, uint64(seed)}, random: rand.New(rand.NewPCG(uint64(seed), 1))}))
	}
	return all
}

func TestGeneratedCodeForRandomTypes(t *testing.T) {
	if *isSecondRun {
		compareGenerated(t)
		return
	}
	if !isLong() {
		t.Skip("it builds this package again; set STRICTWIRE_LONG=1")
	}
	home := gen.Package{Name: "reference_test", Path: ownPath}
	sources, err := filepath.Glob("*_test.go")
	require.NoError(t, err)
	require.NoError(t, home.ReadNames(sources, true))
	var roots []*plan.Plan
	for _, s := range specimens(t) {
		roots = append(roots, s.plan(t))
	}
	source, err := gen.File(home, "random_test.go", roots)
	require.NoError(t, err)

	dir := t.TempDir()
	file, overlay := filepath.Join(dir, "random_test.go"), filepath.Join(dir, "overlay.json")
	inPackage, err := filepath.Abs("random_test.go")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(file, source, 0o600))
	require.NoError(t, os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, inPackage, file), 0o600))
	// Without optimisation, the build takes a fraction of the time.
	out, err := exec.Command("go", "test", "-overlay", overlay, "-vet=all", "-gcflags=-N -l -e", "-count=1", "-run", "^"+t.Name()+"$", ".",
		"-generated.built", fmt.Sprint("-generated.first=", *firstSpecimen), fmt.Sprint("-generated.count=", *specimenCount)).CombinedOutput()
	if err != nil {
		kept, _ := os.CreateTemp("", "random_*.go")
		_, _ = kept.Write(source)
		t.Fatalf("%v; the code is in %s\n%s", errors.Join(err, kept.Close()), kept.Name(), out)
	}
}

func compareGenerated(t *testing.T) {
	seen := outcomes{}
	for i, s := range specimens(t) {
		root, config := s.plan(t), s.config()
		_, err := trial.Compare(root, &config)
		if !assert.NoError(t, err, "seed %d: %v", *firstSpecimen+i, root.Request.Type) {
			continue
		}
		for try := range 6 {
			v := reflect.New(s.typ)
			s.fill(dice{t: s.t, random: s.random, careless: try%2 == 1}, v.Elem())
			seen.agreeAround(s.dice, v)
			assert.NoError(t, trial.CompareEncoding(root, &config, mem.OfValue(s.forEngine(v))), "seed %d: %v", *firstSpecimen+i, root.Request.Type)
		}
	}
	seen.requireMany(t, nil)
}
