package wiretool

import (
	"errors"
	"fmt"
	"io"

	"github.com/strictwire/strictwire/wire/internal/dump"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// show prints r as the flags ask, and returns an error if it is a refusal.
func (t *tool) show(r *report) (err error) {
	switch t.job {
	case printValue:
		return t.showValue(r)
	case printPage:
		err = t.showPage(r)
	case printJSON:
		err = t.showJSON(r)
	default:
		t.showDump(r)
	}
	if err == nil && r.fault != nil {
		return errReported
	}
	return err
}

func (t *tool) showDump(r *report) {
	summary := r.summary()
	r.value = mem.Ptr{} // tracing makes a value of its own
	if r.number > 1 {
		t.print("\n")
	}
	if !errors.Is(r.fault, errTooLarge) {
		table := dump.Table{Out: t.out, Data: r.data[:r.size], Base: r.base, Fault: r.where()}
		r.spans(table.Measure)
		r.spans(table.Print)
		table.Finish()
		t.print("\n")
	}
	for _, line := range summary {
		t.print(fmt.Sprintf("%-12s %s\n", line.Name+":", dump.Printable(line.Text)))
	}
}

func (t *tool) showValue(r *report) error {
	if r.fault != nil {
		message := r.message()
		if code := r.format.codeOf(r.fault); code != "" {
			message += " (" + code + ")"
		}
		return refusedError{errors.New(dump.Printable(message))}
	}
	// A hooked type may fail midway, and half a value is no use to anyone.
	if err := jsonvalue.Write(io.Discard, r.format.plan.Source, r.value, jsonvalue.OneLine); err != nil {
		return err
	}
	err := jsonvalue.Write(t.out, r.format.plan.Source, r.value, jsonvalue.Style(!t.stream))
	t.print("\n")
	return err
}
