package tag

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// A Condition is one if=. It holds if any of its terms does.
type Condition struct {
	Text  string
	Terms []Term
}

// A Term tests an earlier field, or a parameter.
type Term struct {
	Path     string
	Param    *big.Int // the value of Path, if that is a parameter
	Mask     *big.Int // nil if there is none
	Operator string   // a comparison with Values, or else "!" or ""
	Values   []string // as they are written, since their meaning depends on the field
}

var termSyntax = regexp.MustCompile(`^(!?)(\^?[\pL\pN_.]+|\$[^()]+\([^()]+\))(?:&([^=!<>]+))?(?:(==|!=|<=|>=|<|>)(.+))?$`)

// valueSyntax is what goes on with the values of a comparison, and is no term of its own.
var valueSyntax = regexp.MustCompile(`^('.*'|[-+\d$'][^&=!<>]*)$`)

// TakesSet reports whether t may have several values, and ranges.
func (t Term) TakesSet() bool { return t.Operator == "==" || t.Operator == "!=" }

func parseCondition(text string) (c Condition, err error) {
	c.Text = text
	if len(Split(text, '&')) > 1 && slices.Contains(Split(text, '&'), "") {
		return c, Hinted("give each its own if=, as in if=A,if=B", "a condition has no &&")
	}
	for _, part := range Split(text, '|') {
		if last := len(c.Terms) - 1; last >= 0 && c.Terms[last].TakesSet() && valueSyntax.MatchString(part) {
			c.Terms[last].Values = append(c.Terms[last].Values, part)
			continue
		}
		m := termSyntax.FindStringSubmatch(part)
		if m == nil || m[1] != "" && m[4] != "" {
			return c, errNoTerm(part)
		}
		term := Term{Path: m[2], Param: paramValue(m[2]), Operator: m[1] + m[4]}
		if m[3] != "" {
			if term.Mask, err = Number(m[3]); err != nil {
				return c, err
			}
		}
		if m[4] != "" {
			term.Values = []string{m[5]}
		}
		c.Terms = append(c.Terms, term)
	}
	return c, nil
}

func errNoTerm(text string) error {
	if strings.Contains(text, "[") {
		return ErrIndexInPath()
	}
	return Hinted("write a condition such as Flag, !Flag, Flags&0x10, Version>=2 or Type==1|3..6", "%q is not a condition", text)
}

// ErrIndexInPath is the mistake of a path such as Ins[0].Key.
func ErrIndexInPath() error {
	return Hinted("name a field outside the list, or check the rule in CheckWire", "a path cannot go into the elements of a list")
}
