package wiretest

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

const agreeValues = 200

// An agreement is a comparison with the decoder that a type replaces.
type agreement struct {
	*subject
	old      func([]byte, mem.Ptr) error
	accepted int
	refused  int
	stricter map[string]bool // the classes of error, and the fields with limits, for which the log has an example
}

func (s *subject) agree(old func([]byte, mem.Ptr) error, samples []mem.Ptr) error {
	if old == nil {
		return errors.New("the old decoder is nil")
	}
	valid, err := s.validMessages(samples, agreeValues)
	if err != nil {
		return err
	}
	a := agreement{subject: s, old: old, stricter: map[string]bool{}}
	probes := s.probe(valid)
	for _, data := range slices.Concat(valid, probes.valid, probes.refused) {
		if err := a.on(data, false); err != nil {
			return err
		}
	}
	if err := a.probeEdges(valid); err != nil {
		return err
	}
	for _, data := range valid {
		if err := a.around(data); err != nil {
			return err
		}
	}
	for data := range guesses(s.seed) {
		if err := a.on(data, false); err != nil {
			return err
		}
	}
	s.note("the old decoder agrees on %d inputs that are accepted; %d others are refused", a.accepted, a.refused)
	return nil
}

func (a *agreement) around(valid []byte) error {
	for cut := range truncations(valid, randomFor(a.seed, valid)) {
		if err := a.on(cut, true); err != nil {
			return err
		}
	}
	for mutant := range a.mutants(valid) {
		if err := a.on(mutant, false); err != nil {
			return err
		}
	}
	return nil
}

// on compares the two on data, which may be a valid message cut short.
func (a *agreement) on(data []byte, isCut bool) error {
	return guard(data, func() error {
		ours := a.newValue()
		err := a.Unmarshal(data, ours)
		if err != nil {
			a.refusal(data, err, isCut)
			return nil
		}
		a.accepted++
		theirs, err := a.decodeOld(data)
		if err != nil {
			return fmt.Errorf("the old decoder refuses what is accepted here: %w\nvalue: %.400s", err, fmt.Sprintf("%+v", a.at(ours)))
		}
		if d := a.differ(ours, theirs); d != nil {
			return fmt.Errorf("%s is %s here, and %s in the old decoder", fieldName(d.path()), shown(d.a), shown(d.b))
		}
		return nil
	})
}

func shown(v reflect.Value) string {
	if !v.IsValid() {
		return "missing"
	}
	return fmt.Sprintf("%.200s", fmt.Sprintf("%+v", v))
}

func (a *agreement) refusal(data []byte, err error, isCut bool) {
	a.refused++
	class := verdictOf(err).Class
	key := class
	if class == fault.Limit {
		key += siteOf(verdictOf(err).Path)
	}
	// Other input that ends early has a count that is too large. A decoder that trusts it could run out of memory, which
	// is no panic that a test can recover from.
	if a.stricter[key] || class == fault.Budget || class == fault.Truncated && !isCut {
		return
	}
	if _, oldErr := a.decodeOld(data); oldErr == nil {
		a.stricter[key] = true
		a.note("only the old decoder accepts %.200x (%s), which is refused here as %s: %v", data, fault.Bytes(len(data)), class, err)
	}
}

func (a *agreement) decodeOld(data []byte) (v mem.Ptr, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("panic: %v", problem)
		}
	}()
	v = a.newValue()
	return v, a.old(append(make([]byte, 0, len(data)), data...), v) // a copy, which it may keep or change
}
