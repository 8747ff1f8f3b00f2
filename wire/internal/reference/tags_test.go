package reference_test

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire"
)

// spec is one level of a tag, which is taken to be valid.
type spec struct {
	encoding   string
	words      map[string]string
	inner, key []string
}

func parseSpec(tokens []string) spec {
	s := spec{words: map[string]string{}}
	for i, token := range tokens {
		name, value, hasValue := strings.Cut(token, "=")
		switch {
		case name == "optional" || token == "dive":
			s.words[name], s.inner = value, tokens[i+1:]
			if len(s.inner) > 0 && s.inner[0] == "keys" {
				end := slices.Index(s.inner, "endkeys")
				s.key, s.inner = s.inner[1:end], s.inner[end+1:]
			}
			return s
		case name == "if" && s.has("if"):
			s.words[name] += " and " + value
		case hasValue || slices.Contains([]string{"rest", "sorted", "pad", "lsb", "binary", "peek"}, token):
			s.words[name] = value
		default:
			s.encoding = token
		}
	}
	return s
}

func specOf(f reflect.StructField) spec { return parseSpec(strings.Split(f.Tag.Get("wire"), ",")) }

func (s spec) has(word string) bool { _, ok := s.words[word]; return ok }

func (s spec) without(word string) spec {
	words := map[string]string{}
	for k, v := range s.words {
		if k != word {
			words[k] = v
		}
	}
	s.words = words
	return s
}

func (s spec) bytes(word string) []byte { return parseBytes(s.words[word]) }

func parseBytes(text string) []byte {
	if strings.HasPrefix(text, "'") {
		return []byte(strings.Trim(text, "'"))
	}
	b, _ := hex.DecodeString(text)
	return b
}

func (s spec) int(word string) int { return int(parseNumber(s.words[word]).Int64()) }

// listed reports whether n is among alternatives such as 1|5..9.
func listed(n *big.Int, alternatives string) bool {
	for text := range strings.SplitSeq(alternatives, "|") {
		from, to, _ := strings.Cut(text, "..")
		if text != "default" && n.Cmp(parseNumber(from)) >= 0 && n.Cmp(parseNumber(cmp.Or(to, from))) <= 0 {
			return true
		}
	}
	return false
}

func listedText(content []byte, alternatives string) bool {
	return slices.ContainsFunc(strings.Split(alternatives, "|"), func(text string) bool { return bytes.Equal(parseBytes(text), content) })
}

func isValidContent(v reflect.Value, content []byte, s spec) bool {
	if v.Kind() == reflect.String && !s.has("binary") && !utf8.Valid(content) {
		return false
	}
	return (!s.has("const") || bytes.Equal(content, s.bytes("const"))) && (!s.has("oneof") || listedText(content, s.words["oneof"]))
}

func parseNumber(text string) *big.Int {
	if len(text) == 3 && text[0] == '\'' {
		return big.NewInt(int64(text[1]))
	}
	n, _ := new(big.Int).SetString(text, 0)
	return n
}

// refusal is the reference's error.
type refusal struct {
	class   error
	path    string
	offset  int
	isVague bool // any fault will do
}

func refuse(class error) *refusal { return &refusal{class: class} }

func (r *refusal) under(step string, start int) *refusal {
	if r == nil {
		return nil
	}
	if r.path == "" {
		r.offset = start
	}
	r.path = step + r.path
	return r
}

func index(i int) string { return "[" + strconv.Itoa(i) + "]" }

var bigIntType, unionType = reflect.TypeFor[big.Int](), reflect.TypeFor[wire.Union]()

func isUnion(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() > 0 && t.Field(0).Type == unionType
}

func isInteger(v reflect.Value) bool { return v.CanInt() || v.CanUint() || isWide(v.Type()) }

// The random types use these arrays only as numbers.
type (
	twoWords  [2]uint64
	fourWords [4]uint64
)

func isWords(t reflect.Type) bool {
	return t == reflect.TypeFor[twoWords]() || t == reflect.TypeFor[fourWords]()
}

func isWide(t reflect.Type) bool { return t == bigIntType || isWords(t) }

// isByteString is true of what is read whole, and not element by element.
func isByteString(t reflect.Type, s spec) bool {
	return t.Kind() == reflect.String || t.Kind() != reflect.Map && t.Elem().Kind() == reflect.Uint8 && !s.has("dive") && !s.has("sorted")
}

func bytesOf(v reflect.Value) []byte {
	if v.Kind() == reflect.String {
		return []byte(v.String())
	}
	b := make([]byte, v.Len())
	for i := range b {
		b[i] = byte(v.Index(i).Uint())
	}
	return b
}

func integerOf(v reflect.Value) *big.Int {
	switch {
	case v.CanInt():
		return big.NewInt(v.Int())
	case v.CanUint():
		return new(big.Int).SetUint64(v.Uint())
	case isWords(v.Type()):
		n := new(big.Int)
		for i := range v.Len() {
			n.Add(n, new(big.Int).Mul(integerOf(v.Index(i)), power(64*i)))
		}
		return n
	}
	return new(v.Interface().(big.Int))
}

func setInteger(v reflect.Value, n *big.Int) {
	switch {
	case v.CanInt():
		v.SetInt(n.Int64())
	case v.CanUint():
		v.SetUint(n.Uint64())
	case isWords(v.Type()):
		for i := range v.Len() {
			setInteger(v.Index(i), new(big.Int).Mod(new(big.Int).Div(n, power(64*i)), power(64)))
		}
	case n.Sign() != 0:
		v.Set(reflect.ValueOf(*new(big.Int).Set(n)))
	}
}

func encodingOf(t reflect.Type, s spec) string {
	switch {
	case s.encoding != "":
		return s.encoding
	case s.has("bits") && t.Kind() >= reflect.Int && t.Kind() <= reflect.Int64:
		return "i" + s.words["bits"]
	case s.has("bits"):
		return "u" + s.words["bits"]
	case t == reflect.TypeFor[word]():
		return wordEncoding
	case t.Kind() == reflect.Int8:
		return "i8"
	}
	return "u8"
}

func power(bits int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bits)) }

func fitsBits(n *big.Int, bits int, signed bool) bool {
	if signed {
		n = new(big.Int).Add(n, power(bits-1))
	}
	return n.Sign() >= 0 && n.BitLen() <= bits
}

func fitsEncoding(n *big.Int, encoding string) bool {
	return fitsBits(n, bitsOf(encoding), isSigned(encoding))
}

func fitsType(n *big.Int, t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		return true
	case reflect.Array:
		return fitsBits(n, 64*t.Len(), false)
	case reflect.Int, reflect.Uint:
		return fitsBits(n, 32, t.Kind() == reflect.Int)
	}
	return fitsBits(n, t.Bits(), t.Kind() <= reflect.Int64)
}

func checkInteger(n *big.Int, t reflect.Type, s spec) *refusal {
	fits := fitsEncoding(n, encodingOf(t, s))
	if t == bigIntType && s.encoding == "scalecompact" {
		fits = fitsBits(n, 536, false)
	} else if isWide(t) && s.encoding == "trimmed" {
		fits = n.Sign() >= 0
	}
	switch {
	case !fitsType(n, t) || !fits:
		return refuse(wire.ErrOverflow)
	case s.has("const") && n.Cmp(parseNumber(s.words["const"])) != 0:
		return refuse(wire.ErrInvalid)
	case checkBounds(n, s) == nil && s.has("oneof") && !listed(n, s.words["oneof"]):
		return refuse(wire.ErrInvalid)
	}
	return checkBounds(n, s)
}

func checkBounds(n *big.Int, s spec) *refusal {
	if s.has("min") && n.Cmp(parseNumber(s.words["min"])) < 0 || s.has("max") && n.Cmp(parseNumber(s.words["max"])) > 0 {
		return refuse(wire.ErrLimit)
	}
	return nil
}

func checkLength(length int, s spec) *refusal { return checkBounds(big.NewInt(int64(length)), s) }

// blankSpec spells out that a _ field with no constant holds zero.
func blankSpec(f reflect.StructField) spec {
	s := specOf(f)
	if s.has("const") {
		return s
	}
	if s.words["const"] = "0"; f.Type.Kind() == reflect.Array {
		s.words["const"] = strings.Repeat("00", f.Type.Len())
	}
	return s
}

func variantFor(union reflect.Type, discriminant reflect.Value) int {
	otherwise := -1
	for i := 1; i < union.NumField(); i++ {
		labels := specOf(union.Field(i)).words["case"]
		switch kind := discriminant.Kind(); {
		case labels == "default":
			otherwise = i
		case kind == reflect.String || kind == reflect.Array || kind == reflect.Slice:
			if listedText(bytesOf(discriminant), labels) {
				return i
			}
		case listed(measure(discriminant), labels):
			return i
		}
	}
	return otherwise
}

func setVariants(union reflect.Value) (variants []int) {
	for i := 1; i < union.NumField(); i++ {
		if !union.Field(i).IsNil() {
			variants = append(variants, i)
		}
	}
	return variants
}

func caseOf(union reflect.Value) *big.Int {
	return parseNumber(specOf(union.Type().Field(setVariants(union)[0])).words["case"])
}

// entry is an element or a key with its encoding.
type entry struct {
	value    reflect.Value
	encoding []byte
}

func compareEntries(a, b entry, s spec) int {
	switch x, y := pointee(a.value), pointee(b.value); {
	case s.words["sorted"] == "bytes":
		return bytes.Compare(a.encoding, b.encoding)
	case s.words["sorted"] != "":
		key := func(v reflect.Value) entry { return entry{value: context{}.in(v, 0).field(s.words["sorted"])} }
		return compareEntries(key(x), key(y), spec{})
	case isUnion(x.Type()):
		return caseOf(x).Cmp(caseOf(y))
	default:
		return slices.CompareFunc(rankOf(x), rankOf(y), (*big.Int).Cmp)
	}
}

// rankOf spells a value as numbers that sort as Rust sorts it. Each element is announced by a 1, and a list ends with a 0.
func rankOf(v reflect.Value) (rank []*big.Int) {
	zero, one := big.NewInt(0), big.NewInt(1)
	switch kind := v.Kind(); {
	case isInteger(v) || kind == reflect.Bool:
		return []*big.Int{measure(v)}
	case kind == reflect.Slice && v.IsNil():
		return []*big.Int{big.NewInt(-1)}
	case kind == reflect.Pointer && v.IsNil(), isUnion(v.Type()) && setVariants(v) == nil:
	case kind == reflect.Pointer:
		return append([]*big.Int{one}, rankOf(v.Elem())...)
	case isUnion(v.Type()):
		variant := big.NewInt(int64(setVariants(v)[0]))
		if specOf(v.Type().Field(0)).encoding != "" {
			variant = caseOf(v)
		}
		return append([]*big.Int{one, variant}, rankOf(v.Field(setVariants(v)[0]))...)
	case kind == reflect.Struct:
		for _, m := range layoutOf(v.Type()) {
			if m.Name != "_" {
				rank = append(rank, rankOf(v.Field(m.Index[0]))...)
			}
		}
	default:
		for i := range v.Len() {
			rank = append(append(rank, one), rankOf(v.Index(i))...)
		}
	}
	return append(rank, zero)
}

func checkWire(v reflect.Value) *refusal {
	if checker, ok := v.Addr().Interface().(wire.Checker); ok {
		if err := checker.CheckWire(); err != nil {
			return refuse(err)
		}
	}
	return nil
}
