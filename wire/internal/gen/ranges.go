package gen

import (
	"cmp"
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func spanOf(bits int, signed bool) schema.Interval {
	lo, hi := number.Span(bits, signed)
	return schema.Interval{Lo: lo, Hi: hi}
}

var (
	anyUint64 = spanOf(64, false)
	anyLength = spanOf(63, false)
)

// An integer is an expression, and all the values that it can have.
type integer struct {
	expr   string
	domain schema.Interval
	typ    string // the name of its type, if that is one of Go's own
}

// as converts x to a type, unless it has that type.
func (x integer) as(typ string) string {
	if x.typ == typ || x.typ == "uint8" && typ == "byte" {
		return x.expr
	}
	return typ + "(" + x.expr + ")"
}

func (x integer) asUint64() string { return x.as("uint64") }

func unsigned(expr string) integer { return integer{expr, anyUint64, "uint64"} }

// A length is compared as a uint64, since its bounds may not fit an int.
func asLength(expr string) integer { return integer{"uint64(" + expr + ")", anyLength, "uint64"} }

func lengthOf(list string) integer { return asLength("len(" + list + ")") }

func oneByte(expr string) integer { return integer{expr, spanOf(8, false), "uint8"} }

// integerIn returns the Go integer v. An int may have 64 bits, though only 32 are allowed.
func integerIn(v value) integer {
	switch v.t.Kind() {
	case reflect.Int:
		return integer{"int64(" + v.expr + ")", spanOf(64, true), "int64"}
	case reflect.Uint:
		return unsigned("uint64(" + v.expr + ")")
	}
	return integer{v.expr, spanOf(v.t.Bits(), v.t.Kind() <= reflect.Int64), v.t.String()}
}

// numberType returns the type of an expression that reads a number.
func numberType(enc *number.Encoding) string {
	bits := 64
	if enc.Width == 1 || isMachineWidth(enc.Width) {
		bits = enc.Bits
	}
	if enc.Signed {
		return fmt.Sprint("int", bits)
	}
	return fmt.Sprint("uint", bits)
}

// isIn returns a condition, or "true" or "false" where the domain decides.
func (x integer) isIn(set schema.Set) string {
	var terms []string
	for _, values := range set.Within(x.domain) {
		hasLo, hasHi := values.Lo.Cmp(x.domain.Lo) != 0, values.Hi.Cmp(x.domain.Hi) != 0
		switch {
		case values.Lo.Cmp(values.Hi) == 0:
			terms = append(terms, fmt.Sprintf("%s == %d", x.expr, values.Lo))
		case hasLo && hasHi:
			terms = append(terms, fmt.Sprintf("%s >= %d && %[1]s <= %[3]d", x.expr, values.Lo, values.Hi))
		case hasLo:
			terms = append(terms, fmt.Sprintf("%s > %d", x.expr, new(big.Int).Sub(values.Lo, big.NewInt(1))))
		case hasHi:
			terms = append(terms, fmt.Sprintf("%s < %d", x.expr, new(big.Int).Add(values.Hi, big.NewInt(1))))
		default:
			return "true"
		}
	}
	return cmp.Or(strings.Join(terms, " || "), "false")
}

func (x integer) isNotIn(set schema.Set) string {
	set = set.Within(x.domain)
	if len(set) == 1 && set[0].Lo.Cmp(set[0].Hi) == 0 {
		return fmt.Sprintf("%s != %d", x.expr, set[0].Lo)
	}
	return x.isIn(set.Complement(x.domain))
}

// require emits the check that x is in a set, unless it is sure to be.
func (f *function) require(x integer, set schema.Set) {
	if condition := x.isNotIn(set); condition != "false" {
		f.failIf("%s", condition)
	}
}

func setOf(r schema.Range, signed bool) schema.Set { return schema.Set{r.Interval(signed)} }

func upTo(most uint64) schema.Set { return setOf(schema.Range{Hi: most}, false) }
