package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const baseline = "strictwire"

// row is one contender in one benchmark.
type row struct {
	benchmark, contender string
	nanoseconds          []float64 // for each run
	ratios               []float64 // to the baseline in the same run; none if the benchmark has no baseline
}

var resultLine = regexp.MustCompile(`(?m)^Benchmark(\w+)/(\S+?)(?:-\d+)?\s+\d+\s+(\d+(?:\.\d+)?) ns/op`)

func parse(text string) (rows []*row) {
	find := func(benchmark, contender string) int {
		return slices.IndexFunc(rows, func(r *row) bool { return r.benchmark == benchmark && r.contender == contender })
	}
	for _, match := range resultLine.FindAllStringSubmatch(text, -1) {
		if find(match[1], match[2]) < 0 {
			rows = append(rows, &row{benchmark: match[1], contender: match[2]})
		}
		r := rows[find(match[1], match[2])]
		nanoseconds, _ := strconv.ParseFloat(match[3], 64) // the pattern admits only numbers
		if base, run := find(r.benchmark, baseline), len(r.nanoseconds); r.contender == baseline {
			r.ratios = append(r.ratios, 1)
		} else if base >= 0 && run < len(rows[base].nanoseconds) {
			r.ratios = append(r.ratios, nanoseconds/rows[base].nanoseconds[run])
		}
		r.nanoseconds = append(r.nanoseconds, nanoseconds)
	}
	return rows
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func table(rows []*row) string {
	var b strings.Builder
	b.WriteString("| Benchmark | Contender | Time | Ratio | Range |\n|---|---|---|---|---|\n")
	for _, r := range rows {
		ratio := " | "
		if len(r.ratios) > 0 {
			ratio = fmt.Sprintf("%.2f | %.2f to %.2f", median(r.ratios), slices.Min(r.ratios), slices.Max(r.ratios))
		}
		fmt.Fprintf(&b, "| %s | %s | %v | %s |\n", r.benchmark, r.contender, time.Duration(median(r.nanoseconds)), ratio)
	}
	return b.String()
}
