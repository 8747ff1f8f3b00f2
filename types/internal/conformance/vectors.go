// Package conformance holds what the protocols' tests share.
package conformance

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// Vector is one line of testdata/vectors.jsonl. The vectors are model-written, from a separate reading of the specs.
type Vector struct {
	Name   string
	Type   string                     // such as "rubin.Tx"
	Hex    string                     // in the form that [Bytes] reads
	Expect map[string]json.RawMessage // for valid input: the result of each named method
	Error  string                     // for invalid input: the sentinel
	Code   string                     // and what the package's Code returns
}

var sentinels = map[string]error{
	"truncated": wire.ErrTruncated, "trailing": wire.ErrTrailing, "noncanonical": wire.ErrNonCanonical, "limit": wire.ErrLimit,
	"overflow": wire.ErrOverflow, "invalid": wire.ErrInvalid, "unknown_case": wire.ErrUnknownCase,
}

// Bytes reads blank-separated hex tokens, where ab*3 is ababab.
func Bytes(t testing.TB, text string) []byte {
	t.Helper()
	var out []byte
	for token := range strings.FieldsSeq(text) {
		digits, times, repeated := strings.Cut(token, "*")
		b, err := hex.DecodeString(digits)
		require.NoError(t, err)
		count := 1
		if repeated {
			count, err = strconv.Atoi(times)
			require.NoError(t, err)
		}
		out = append(out, bytes.Repeat(b, count)...)
	}
	return out
}

// Vectors reads the vectors of the package under test.
func Vectors(t testing.TB) []Vector {
	t.Helper()
	file, err := os.ReadFile("testdata/vectors.jsonl")
	require.NoError(t, err)
	var vectors []Vector
	for line := range bytes.Lines(file) {
		var v Vector
		require.NoError(t, json.Unmarshal(line, &v))
		vectors = append(vectors, v)
	}
	return vectors
}

// Named returns the one vector with this name.
func Named(t testing.TB, name string) Vector {
	t.Helper()
	for _, v := range Vectors(t) {
		if v.Name == name {
			return v
		}
	}
	require.FailNow(t, "no such vector", name)
	return Vector{}
}

// Protocol is what [Protocol.Run] needs to know of a package.
type Protocol struct {
	Vectors int
	Types   []reflect.Type
	Code    func(error) string
	Parse   map[string]func([]byte) error // for types whose codes come from a Parse function
}

// Run checks every vector.
func (p Protocol) Run(t *testing.T) {
	types := map[string]reflect.Type{}
	for _, typ := range p.Types {
		types[typ.String()] = typ
	}
	vectors := Vectors(t)
	require.Equal(t, p.Vectors, len(vectors))
	for _, v := range vectors {
		t.Run(v.Type+"/"+v.Name, func(t *testing.T) {
			require.Contains(t, types, v.Type)
			p.run(t, v, reflect.New(types[v.Type]))
		})
	}
}

func (p Protocol) run(t *testing.T, v Vector, target reflect.Value) {
	data := Bytes(t, v.Hex)
	err := wire.Unmarshal(data, target.Interface())
	if parse := p.Parse[v.Type]; parse != nil {
		parseErr := parse(data)
		require.Equal(t, err == nil, parseErr == nil, "Unmarshal gives %v, and Parse %v", err, parseErr)
		err = parseErr
	}
	if v.Expect == nil {
		require.Error(t, err)
		if v.Error != "" {
			assert.ErrorIs(t, err, sentinels[v.Error])
		}
		if v.Code != "" {
			assert.Equal(t, v.Code, p.Code(err), "%v", err)
		}
		return
	}
	require.NoError(t, err)
	again, err := wire.Marshal(target.Interface())
	require.NoError(t, err)
	assert.True(t, bytes.Equal(data, again), "the bytes differ when encoded again")

	streamed := reflect.New(target.Type().Elem()).Interface()
	require.NoError(t, wire.NewDecoder(iotest.HalfReader(bytes.NewReader(data))).Decode(streamed))
	assert.True(t, reflect.DeepEqual(target.Interface(), streamed), "a stream gives another value")
	for method := range v.Expect {
		v.checkMethod(t, target, method)
	}
}

func (v Vector) checkMethod(t testing.TB, target reflect.Value, method string) {
	t.Helper()
	results := target.MethodByName(method).Call(nil)
	got := results[0].Interface()
	if method == "Validate" {
		got = got == nil
	} else if len(results) == 2 {
		require.Nil(t, results[1].Interface(), method)
	}
	assert.Equal(t, strings.Trim(string(v.Expect[method]), `"`), fmt.Sprint(got), method)
}

// Matches checks a value that was built field by field against the named vector: its bytes both ways, and its results.
func Matches[T any](t testing.TB, name string, built *T) {
	t.Helper()
	v := Named(t, name)
	Encodes(t, v.Hex, built)
	for method := range v.Expect {
		v.checkMethod(t, reflect.ValueOf(built), method)
	}
}

// Encodes checks that built and the bytes of hexText are each other's encoding and decoding.
func Encodes[T any](t testing.TB, hexText string, built *T, opts ...wire.Option) {
	t.Helper()
	want := Bytes(t, hexText)
	got, err := wire.Marshal(built, opts...)
	require.NoError(t, err)
	assert.Equal(t, hex.EncodeToString(want), hex.EncodeToString(got))
	var decoded T
	require.NoError(t, wire.Unmarshal(want, &decoded, opts...))
	assert.Equal(t, *built, decoded)
}

// Fill returns 32 bytes of b.
func Fill(b byte) [32]byte { return [32]byte(bytes.Repeat([]byte{b}, 32)) }

// Fill64 returns 64 bytes of b.
func Fill64(b byte) [64]byte { return [64]byte(bytes.Repeat([]byte{b}, 64)) }
