package wiregen_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// These tests work as a user does, in a module of their own.

const (
	typesSource = `package shop

import (
	"time"

	"example.com/shop/money"
	"MODULE/wire"
)

type Order struct {
	_     wire.As[time.Time, seconds]
	Kind  uint8  ` + "`wire:\"max=$Kinds\"`" + `
	Count uint16 ` + "`wire:\"u16be\"`" + `
	Price money.Amount
	Lines []Pair[b, money.Amount] ` + "`wire:\"u8\"`" + `
	When  time.Time
}

type Pair[K, V any] struct {
	Key   K
	Value V
}

// These names are also those of a variable and of an import in generated code.
type b uint8

var binary, x1 int

type seconds time.Time

func (s *seconds) MarshalWire(w *wire.Writer) error { return w.Uint("u8", uint64(time.Time(*s).Unix())) }

func (s *seconds) UnmarshalWire(r *wire.Reader) error {
	count, err := r.Uint("u8")
	*s = seconds(time.Unix(int64(count), 0))
	return err
}

type minutes time.Time

func (m *minutes) MarshalWire(w *wire.Writer) error   { return (*seconds)(m).MarshalWire(w) }
func (m *minutes) UnmarshalWire(r *wire.Reader) error { return (*seconds)(m).UnmarshalWire(r) }

// Calls notes whether the check of an Order was called by generated code.
var Calls []bool

func (*Order) CheckWire() error {
	Calls = append(Calls, isGenerated())
	return nil
}

var Orders = wire.MustCompile[Order](wire.Param("Kinds", 3))

// This runs before the generated file has registered its code.
var _, _ = Orders.Marshal(new(Order))
`
	callersSource = `package shop

import (
	"runtime/debug"
	"strings"
)

func isGenerated() bool { return strings.Contains(string(debug.Stack()), "wire_gen.go") }
`
	moneySource = "package money\n\ntype Amount struct {\n\tCents uint32 `wire:\"u32le\"`\n}\n"
	testSource  = `package shop

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"MODULE/wire"
	"MODULE/wire/wiregen"
)

//go:generate go test -tags wiregen -count=1 -run TestGenerated

func TestGenerated(t *testing.T) {
	wiregen.Generate(t, "wire_gen.go", wiregen.For[Order](wire.Param("Kinds", 3)))
}

func TestWhoRuns(t *testing.T) {
	Calls = nil
	order := &Order{When: time.Unix(1, 0)}
	data, _ := Orders.Marshal(order)
	_, _ = Orders.Size(order)
	_, _ = Orders.Append(make([]byte, 0, 99), order)
	_ = Orders.Write(new(bytes.Buffer), order)
	_ = Orders.Unmarshal(data, order)
	_ = Orders.Read(bytes.NewReader(data), order)
	fmt.Println("generated:", Calls)
}
`
	byGeneratedCode = "generated: [true true true true true true]"
	byTheEngine     = "generated: [false false false false false false]"
)

type module struct {
	*testing.T
	dir string
}

func newModule(t *testing.T) module {
	if os.Getenv("STRICTWIRE_LONG") != "1" {
		t.Skip("it runs the go command many times; set STRICTWIRE_LONG=1")
	}
	m := module{t, t.TempDir()}
	checkout, err := filepath.Abs("../..")
	require.NoError(t, err)
	path := strings.TrimSuffix(reflect.TypeFor[wire.Option]().PkgPath(), "/wire")
	m.write("go.mod", fmt.Sprintf("module example.com/shop\n\ngo 1.26\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", path, checkout))
	for name, source := range map[string]string{"shop.go": typesSource, "callers.go": callersSource, "money/money.go": moneySource, "shop_test.go": testSource} {
		m.write(name, strings.ReplaceAll(source, "MODULE", path))
	}
	m.write("go.sum", m.read(filepath.Join(checkout, "go.sum")))
	return m
}

func (m module) write(name, text string) {
	require.NoError(m, os.MkdirAll(filepath.Dir(filepath.Join(m.dir, name)), 0o700))
	require.NoError(m, os.WriteFile(filepath.Join(m.dir, name), []byte(text), 0o600))
}

func (m module) read(name string) string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(m.dir, name)
	}
	text, err := os.ReadFile(name)
	require.NoError(m, err)
	return string(text)
}

// edit changes a file, and returns how to change it back.
func (m module) edit(name, from, to string) (undo func()) {
	before := m.read(name)
	require.Contains(m, before, from)
	m.write(name, strings.ReplaceAll(before, from, to))
	return func() { m.write(name, before) }
}

func (m module) run(arguments ...string) (output string, ok bool) {
	command := exec.Command("go", arguments...)
	command.Dir = m.dir
	// Other flags stay, since without them the go command might compile the standard library again.
	command.Env = append(os.Environ(), "GOFLAGS="+os.Getenv("GOFLAGS")+" -mod=mod")
	out, err := command.CombinedOutput()
	return string(out), err == nil
}

func (m module) mustRun(arguments ...string) string {
	output, ok := m.run(arguments...)
	require.True(m, ok, output)
	return output
}

func TestAStaleFileIsNeverUsed(t *testing.T) {
	t.Parallel()
	m := newModule(t)
	const repair = "go test -tags wiregen -count=1 -run '^TestGenerated$'"
	m.mustRun("generate")
	first := m.read("wire_gen.go")
	assert.Contains(t, m.mustRun("test", "-v", "-vet=all"), byGeneratedCode)
	assert.NotRegexp(t, `"(unsafe|reflect)"`, first)
	assert.NotContains(t, strings.Fields(m.mustRun("list", "-deps")), "testing")

	for what, change := range map[string]func() (undo func()){
		"a tag":            func() func() { return m.edit("shop.go", "u16be", "u16le") },
		"the order":        func() func() { return m.edit("shop.go", "\tKey   K\n\tValue V\n", "\tValue V\n\tKey   K\n") },
		"a nested type":    func() func() { return m.edit("shop.go", "type b uint8", "type b int8") },
		"an imported type": func() func() { return m.edit("money/money.go", "u32le", "leb128") },
		"a stand-in":       func() func() { return m.edit("shop.go", "time.Time, seconds]", "time.Time, minutes]") },
		"an option": func() func() {
			inCodec, inTest := m.edit("shop.go", `"Kinds", 3`, `"Kinds", 4`), m.edit("shop_test.go", `"Kinds", 3`, `"Kinds", 4`)
			return func() { inCodec(); inTest() }
		},
	} {
		undo := change()
		output, ok := m.run("test", "-v", "-vet=off")
		assert.False(t, ok, what)
		assert.Contains(t, output, byTheEngine, what)
		assert.Contains(t, output, repair, what)
		undo()
	}

	// With another type for a field, the file no longer compiles.
	undo := m.edit("shop.go", "Count uint16", "Count uint32")
	_, ok := m.run("build")
	require.False(t, ok)
	m.mustRun("test", "-tags", "wiregen", "-count=1", "-run", "^TestGenerated$")
	assert.Contains(t, m.mustRun("test", "-v", "-vet=off"), byGeneratedCode)

	undo()
	m.mustRun("generate")
	assert.Equal(t, first, m.read("wire_gen.go"))
}
