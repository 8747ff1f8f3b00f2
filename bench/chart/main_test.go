package main

import (
	"encoding/xml"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const twoRuns = `cpu: any
BenchmarkPeersMarshalBlock/strictwire-2   10   100 ns/op   5 MB/s
BenchmarkPeersMarshalBlock/generated-2    10   50 ns/op
BenchmarkPeersMarshalBlock/by-hand-2      10   200 ns/op
BenchmarkAlone/1MB-2                      10   12.5 ns/op
PASS
BenchmarkPeersMarshalBlock/strictwire-2   10   300 ns/op
BenchmarkPeersMarshalBlock/generated-2    10   100 ns/op
BenchmarkPeersMarshalBlock/by-hand-2      10   1200 ns/op
`

func TestRatiosAreTakenWithinARun(t *testing.T) {
	got := table(parse(twoRuns))
	assert.Contains(t, got, "| PeersMarshalBlock | by-hand | 700ns | 3.00 | 2.00 to 4.00 | 8.00 | 4.00 to 12.00 |\n")
	assert.Contains(t, got, "| Alone | 1MB | 12ns |  |  |  |  |\n")
}

func TestBarsAreToScale(t *testing.T) {
	var svg struct {
		Rects []struct {
			Width string `xml:"width,attr"`
		} `xml:"rect"`
	}
	require.NoError(t, xml.Unmarshal([]byte(chart(parse(strings.ReplaceAll(twoRuns, "by-hand", "btcd")))), &svg))
	require.Len(t, svg.Rects, 3)
	assert.Equal(t, "79", svg.Rects[1].Width) // a ratio of 3 is 1.585 doublings
	assert.Equal(t, "150", svg.Rects[2].Width)
}

func TestNoResults(t *testing.T) {
	assert.ErrorContains(t, run(strings.NewReader("PASS"), filepath.Join(t.TempDir(), "chart.svg")), "no benchmark results")
}
