package wiretest

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
)

// A lock gathers the messages of a golden file.
type lock struct {
	*subject
	valid, refused [][]byte
	has            map[string]bool
}

// probe returns the valid messages, and others on both sides of each rule that those lead to.
func (s *subject) probe(valid [][]byte) *lock {
	l := &lock{subject: s, has: map[string]bool{}}
	for _, data := range valid {
		l.add(data)
	}
	bases := slices.Clone(l.valid)
	slices.SortStableFunc(bases, func(a, b []byte) int { return len(a) - len(b) })
	l.probeBounds(bases)
	l.probeBytes(bases)
	return l
}

func (l *lock) add(data []byte) {
	switch class := l.judge(data).Class; {
	case l.has[string(data)] || class == fault.Budget:
	case class == "":
		l.valid = append(l.valid, data)
	default:
		l.refused = append(l.refused, data)
	}
	l.has[string(data)] = true
}
