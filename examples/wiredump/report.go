package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// report is the result for one input. Its exported fields are the JSON output.
type report struct {
	Type        string            `json:"type"`
	Valid       bool              `json:"valid"`
	Identifiers map[string]string `json:"identifiers,omitempty"`
	Error       *refusal          `json:"error,omitempty"`
	Spans       []wire.Span       `json:"spans"`

	data        []byte
	identifiers []identifier // in the order in which they print
	fault       error
}

type identifier struct{ name, value string }

type refusal struct {
	Message string `json:"message"`
	Code    string `json:"code,omitempty"`
	Path    string `json:"path"`
	Offset  int    `json:"offset"`
}

func (r *report) refuse(err error, code string) {
	r.fault, r.Error = err, &refusal{Message: err.Error(), Code: code}
	if e, ok := errors.AsType[*wire.Error](err); ok {
		r.Error.Path, r.Error.Offset = e.Path, e.Offset
	}
}

func (r report) printJSON(w io.Writer) error {
	r.Identifiers = map[string]string{}
	for _, id := range r.identifiers {
		r.Identifiers[id.name] = id.value
	}
	if r.Spans == nil {
		r.Spans = []wire.Span{}
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(r)
}

func (r report) printText(w io.Writer) error {
	var summary strings.Builder
	if !errors.Is(r.fault, errTooLarge) {
		if err := wire.Dump(w, r.data, r.Spans, r.fault); err != nil {
			return err
		}
		summary.WriteString("\n")
	}
	lines := append([]identifier{{"valid", fmt.Sprintf("%s of %d bytes", r.Type, len(r.data))}}, r.identifiers...)
	if r.Error != nil {
		if lines = []identifier{{"refused", r.Error.Message}}; r.Error.Code != "" {
			lines = append(lines, identifier{"code", r.Error.Code})
		}
	}
	for _, line := range lines {
		fmt.Fprintf(&summary, "%-12s %s\n", line.name+":", line.value)
	}
	_, err := io.WriteString(w, summary.String())
	return err
}
