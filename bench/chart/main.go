// Chart turns the output of go test -bench into a table of ratios and a bar chart.
//
//	go run ./bench/chart docs/performance.svg < results.txt
//
// The input may hold several runs. Each contender is compared with strictwire, by reflection and generated, within a run, and the table gives the
// median and the range of those ratios. The chart shows a choice of them.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: chart SVG-FILE < results.txt")
	}
	if err := run(os.Stdin, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(results io.Reader, chartFile string) error {
	text, err := io.ReadAll(results)
	if err != nil {
		return err
	}
	rows := parse(string(text))
	if len(rows) == 0 {
		return errors.New("the input has no benchmark results")
	}
	fmt.Print(table(rows))
	return os.WriteFile(chartFile, []byte(chart(rows)), 0o644)
}
