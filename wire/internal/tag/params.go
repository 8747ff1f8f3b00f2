package tag

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// Params is the values of parameters, as text so that it can be part of a key. Two can be joined, and the later value holds.
type Params string

// Param returns the Params of one value.
func Param(name string, value int64) Params {
	return Params(strconv.Quote(name) + strconv.FormatInt(value, 10) + "\n")
}

func (p Params) lookup(name string) (value string) {
	for line := range strings.Lines(string(p)) {
		if rest, ok := strings.CutPrefix(line, strconv.Quote(name)); ok {
			value = strings.TrimSpace(rest)
		}
	}
	return value
}

// A MissingParamError is the name of a parameter that has no value.
type MissingParamError string

func (m MissingParamError) Error() string {
	return fmt.Sprintf("the parameter $%s has no value", string(m))
}

// The sign of a value is not ASCII's, which would be taken for a subtraction.
const minus = "\u2212"

var (
	quotedOrParam = regexp.MustCompile(`'[^']*'|\$[\pL_][\pL\pN_]*`)
	filledParam   = regexp.MustCompile(`^([+-]?)\$[\pL\pN_]+\((` + minus + `?\d+)\)$`)
)

// Fill writes each value after its name, as in max=$Most(512). [Number] reads that, nothing else does, and an error shows both.
func (p Params) Fill(text string) (filled string, err error) {
	if !strings.Contains(text, "$") {
		return text, nil
	}
	filled = quotedOrParam.ReplaceAllStringFunc(text, func(match string) string {
		name, isParam := strings.CutPrefix(match, "$")
		if !isParam {
			return match
		}
		value := p.lookup(name)
		if value == "" && err == nil {
			err = MissingParamError(name)
		}
		return match + "(" + strings.Replace(value, "-", minus, 1) + ")"
	})
	return filled, err
}

// paramValue returns the number of a filled parameter, which may have a sign before it, or nil.
func paramValue(text string) *big.Int {
	m := filledParam.FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	value, _ := new(big.Int).SetString(strings.Replace(m[2], minus, "-", 1), 10)
	if m[1] == "-" {
		value.Neg(value)
	}
	return value
}
