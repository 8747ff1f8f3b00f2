package wire_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// Each row of advice_rows_test.go is a declaration in a short form: an optional format and a colon, then fields between
// semicolons. A field is a name, a type and a wire tag, and a type in braces is a struct whose fields stand between bars.

func declared(t *testing.T, text string) (v any, opts []wire.Option) {
	if format, fields, found := strings.Cut(text, ": "); found {
		text = fields
		opts = append(opts, wire.Format(format))
	}
	return reflect.New(declaredStruct(t, strings.Split(text, "; "))).Interface(), opts
}

func declaredStruct(t *testing.T, fields []string) reflect.Type {
	parts := regexp.MustCompile(`^(\w+) (\S*\{.*\}|\S+) ?(.*)$`)
	var declared []reflect.StructField
	for _, field := range fields {
		m := parts.FindStringSubmatch(field)
		require.NotNil(t, m, field)
		f := reflect.StructField{Name: m[1], Type: declaredType(t, m[2])}
		if !token.IsExported(f.Name) {
			f.PkgPath = "wire_test"
		}
		if structTag, isWhole := strings.CutPrefix(m[3], "`"); isWhole {
			f.Tag = reflect.StructTag(strings.TrimSuffix(structTag, "`"))
		} else if m[3] != "" {
			f.Tag = reflect.StructTag(fmt.Sprintf("wire:%q", m[3]))
		}
		declared = append(declared, f)
	}
	return reflect.StructOf(declared)
}

func declaredType(t *testing.T, text string) reflect.Type {
	if m := regexp.MustCompile(`^(\*|\[(\d*)\]|map\[(\w+)\])(.*)$`).FindStringSubmatch(text); m != nil {
		elem := declaredType(t, m[4])
		length, err := strconv.Atoi(m[2])
		switch {
		case m[1] == "*":
			return reflect.PointerTo(elem)
		case m[3] != "":
			return reflect.MapOf(declaredType(t, m[3]), elem)
		case err == nil:
			return reflect.ArrayOf(length, elem)
		}
		return reflect.SliceOf(elem)
	}
	if fields, isStruct := strings.CutPrefix(text, "{"); isStruct {
		return declaredStruct(t, slices.DeleteFunc(strings.Split(strings.TrimSuffix(fields, "}"), " | "), func(f string) bool { return f == "" }))
	}
	require.Contains(t, adviceTypes, text)
	return reflect.TypeOf(adviceTypes[text]).Elem()
}

func mistakeIn(v any, opts ...wire.Option) *wire.TypeError {
	_, err := wire.Size(v, opts...)
	e, _ := errors.AsType[*wire.TypeError](err)
	return e
}

func TestFollowingEachPieceOfAdviceGivesATypeThatCompiles(t *testing.T) {
	var given []string
	follow := func(advice string, before, after *wire.TypeError) {
		if assert.NotNil(t, before, advice) && assert.Contains(t, before.Fix, advice, "%v", before) {
			given = append(given, before.Fix)
		}
		assert.Nil(t, after, "%s: %v", advice, after)
	}
	mistake := func(text string) *wire.TypeError {
		v, opts := declared(t, text)
		return mistakeIn(v, opts...)
	}
	for _, row := range adviceRows {
		for _, after := range row[2:] {
			follow(row[1], mistake(row[0]), mistake(after))
		}
	}
	for _, row := range adviceOnCalls() {
		follow(row.advice, row.before, row.after)
	}
	pieces := adviceInTheSource(t)
	require.Greater(t, len(pieces), 100)
	for _, piece := range pieces {
		assert.True(t, slices.ContainsFunc(given, func(fix string) bool { return strings.Contains(fix, piece) }), "no row follows %q", piece)
	}
}

// adviceInTheSource returns the longest fixed part of each piece of advice that a declaration can get.
func adviceInTheSource(t *testing.T) (pieces []string) {
	add := func(n ast.Node) {
		longest := ""
		ast.Inspect(n, func(n ast.Node) bool {
			if literal, ok := n.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text, _ := strconv.Unquote(literal.Value) // The parser has accepted it.
				for _, part := range regexp.MustCompile(`%(\[\d\])?\w`).Split(text, -1) {
					if len(part) > len(longest) {
						longest = part
					}
				}
			}
			return true
		})
		if longest != "" {
			pieces = append(pieces, longest)
		}
	}
	schemaFiles, _ := filepath.Glob("internal/schema/*.go") // The patterns are well formed.
	tagFiles, _ := filepath.Glob("internal/tag/*.go")
	for _, name := range slices.Concat(schemaFiles, tagFiles) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		require.NoError(t, err)
		for _, declaration := range file.Decls {
			function, _ := declaration.(*ast.FuncDecl)
			givesOnlyAdvice := function != nil && (strings.HasPrefix(function.Name.Name, "choices") || function.Name.Name == "missingForRLP")
			ast.Inspect(declaration, func(n ast.Node) bool {
				if call, ok := n.(*ast.CallExpr); ok && givesAdvice(call.Fun) {
					add(call.Args[0])
				}
				if result, ok := n.(*ast.ReturnStmt); ok && givesOnlyAdvice {
					add(result)
				}
				return true
			})
		}
	}
	return pieces
}

func givesAdvice(function ast.Expr) bool {
	if qualified, ok := function.(*ast.SelectorExpr); ok {
		function = qualified.Sel
	}
	name, ok := function.(*ast.Ident)
	return ok && (name.Name == "advise" || name.Name == "Hinted")
}

// The bytes are those that each format's spec gives a 64-bit or a 32-bit integer, and a map from a 16-bit one.
func TestASuggestedTagGivesTheBytesOfTheFormatInForce(t *testing.T) {
	for _, c := range []struct {
		format    string
		v         any
		tag, want string
	}{
		{"rlp", int64(1024), "trimmed", "820400"},
		{"rlp", int8(0), "trimmed", "80"},
		{"rlp", 15, "trimmed", "0f"},
		{"rlp", []int32{1, 1024}, "dive,trimmed", "c401820400"},
		{"rlp", [][]int{{1}}, "dive,dive,trimmed", "c2c101"},
		{"xdr", map[uint16]int{1: 2}, "dive,i32be", "000000010000000100000002"},
		{"xdr", []uint{1}, "dive,u32be", "0000000100000001"},
		{"borsh", []int{-1}, "dive,i32le", "01000000ffffffff"},
		{"bcs", [][]uint{{1}}, "dive,dive,u32le", "010101000000"},
		{"count=u16be", []uint32{1}, "dive,u32be", "000100000001"},
	} {
		e := mistakeIn(c.v, wire.Format(c.format))
		require.NotNil(t, e, "%+v", c)
		assert.Equal(t, fmt.Sprintf("try wire.Tag(%q)", c.tag), e.Fix)
		data, err := wire.Marshal(c.v, wire.Format(c.format), wire.Tag(c.tag))
		require.NoError(t, err)
		assert.Equal(t, c.want, hex.EncodeToString(data), "%+v", c)
	}
}

func TestNoAdviceNamesAnEncodingThatTheFormatLacks(t *testing.T) {
	for format, foreign := range map[string]string{
		"rlp":     `\d(le|be)\b|compactsize|leb128`,
		"xdr":     `\dle\b|compactsize|leb128|trimmed|[ui]16be`,
		"borsh":   `\dbe\b|compactsize|leb128|trimmed`,
		"bincode": `\dbe\b|compactsize|leb128|trimmed`,
		"bcs":     `\dbe\b|compactsize|trimmed`,
		"scale":   `\dbe\b|compactsize|leb128|trimmed`,
		"bitcoin": `\dbe\b|leb128|trimmed`,
	} {
		for _, elem := range []string{"int", "uint", "int16", "int64", "uint16", "float64", "big.Int", "string", "[4]uint64"} {
			for _, shape := range []string{"", "*", "[]", "[2]", "[][]", "map[uint16]"} {
				for _, written := range []string{"", "max=9", "nonsense", "mxa=9", "sorted"} {
					field := fmt.Sprintf("%s: F %s%s ", format, shape, elem)
					v, opts := declared(t, field+written)
					e := mistakeIn(v, opts...)
					if e == nil {
						continue
					}
					assert.NotRegexp(t, foreign, e.Fix, field+written)
					if text, ok := suggestion(t, e); ok {
						v, opts = declared(t, field+text)
						assert.Nil(t, mistakeIn(v, opts...), field+text)
					}
				}
			}
		}
	}
}
