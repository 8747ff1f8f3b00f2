package wiregen_test

import (
	"fmt"
	"net/netip"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiregen"
)

type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure += fmt.Sprintf(format, args...) }

func failureOf(t *testing.T, types ...wiregen.Type) string {
	r := &recorder{TB: t}
	wiregen.Generate(r, "no_such_file.go", types...)
	return r.failure
}

func TestGenerateNamesWhatItCannotServe(t *testing.T) {
	type local struct{ Kind uint8 }
	assert.Contains(t, failureOf(t, wiregen.For[struct{ Items []local }](wire.Format("borsh"))),
		".Items: the type local is declared in a function, a test or a command")
	assert.Contains(t, failureOf(t, wiregen.For[struct{ Address netip.Addr }]()), ".Address: netip.Addr has only unexported fields")
	assert.Contains(t, failureOf(t, wiregen.For[struct{ Kind uint16 }]()), ".Kind: ")
	assert.Contains(t, failureOf(t), "there are no types")
	assert.Contains(t, failureOf(t, wiregen.Type{}), "must come from wiregen.For")
	assert.Contains(t, failureOf(t, wiregen.For[uint8]()), "no_such_file.go is missing or out of date")
}

// The code for these types is too large to keep, so it is generated, built and compared in a module of its own.
func TestTheFiveProtocolsAndOtherShapes(t *testing.T) {
	t.Parallel()
	m := newModule(t)
	source, err := os.ReadFile("testdata/many_test.go")
	require.NoError(t, err)
	m.write("many/many_test.go", string(source))
	m.mustRun("test", "-tags", "wiregen", "-vet=off", "./many")
	assert.NotContains(t, m.mustRun("test", "-v", "-vet=all", "-gcflags=-N -l", "./many"), "no valid value")
}
