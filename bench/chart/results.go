package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The library runs as two contenders: by reflection, and with generated code.
const baseline, generated = "strictwire", "generated"

// row is one contender in one benchmark.
type row struct {
	benchmark, contender string
	nanoseconds          []float64 // for each run

	// These are the ratios to the library's times in the same run. There are none if the benchmark lacks that contender.
	toBaseline, toGenerated []float64
}

var resultLine = regexp.MustCompile(`(?m)^Benchmark(\w+)/(\S+?)(?:-\d+)?\s+\d+\s+(\d+(?:\.\d+)?) ns/op`)

func find(rows []*row, benchmark, contender string) *row {
	for _, r := range rows {
		if r.benchmark == benchmark && r.contender == contender {
			return r
		}
	}
	return nil
}

func parse(text string) (rows []*row) {
	for _, match := range resultLine.FindAllStringSubmatch(text, -1) {
		r := find(rows, match[1], match[2])
		if r == nil {
			r = &row{benchmark: match[1], contender: match[2]}
			rows = append(rows, r)
		}
		nanoseconds, _ := strconv.ParseFloat(match[3], 64) // the pattern admits only numbers
		r.nanoseconds = append(r.nanoseconds, nanoseconds)
	}
	for _, r := range rows {
		r.toBaseline = r.ratiosTo(find(rows, r.benchmark, baseline))
		r.toGenerated = r.ratiosTo(find(rows, r.benchmark, generated))
	}
	return rows
}

func (r *row) ratiosTo(other *row) (ratios []float64) {
	if other == nil {
		return nil
	}
	for run := range min(len(r.nanoseconds), len(other.nanoseconds)) {
		ratios = append(ratios, r.nanoseconds[run]/other.nanoseconds[run])
	}
	return ratios
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func table(rows []*row) string {
	var b strings.Builder
	b.WriteString("| Benchmark | Contender | Time | Ratio | Range | To generated code | Range |\n|---|---|---|---|---|---|---|\n")
	for _, r := range rows {
		fmt.Fprintf(&b, "| %s | %s | %v | %s | %s |\n",
			r.benchmark, r.contender, time.Duration(median(r.nanoseconds)), cells(r.toBaseline), cells(r.toGenerated))
	}
	return b.String()
}

func cells(ratios []float64) string {
	if len(ratios) == 0 {
		return " | "
	}
	return fmt.Sprintf("%.2f | %.2f to %.2f", median(ratios), slices.Min(ratios), slices.Max(ratios))
}
