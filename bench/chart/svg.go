package main

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"
)

const (
	width, barLeft, barRoom, rowHeight = 640, 120, 460, 22
	longestBar                         = 15 // a greater ratio runs off the scale
)

var panels = []struct{ benchmark, title string }{
	{"PeersUnmarshalBlock", "Decoding a block"},
	{"PeersMarshalBlock", "Encoding a block"},
}

func chart(rows []*row) string {
	var body strings.Builder
	y := 8
	for _, panel := range panels {
		y += rowHeight
		fmt.Fprintf(&body, `<text x="10" y="%d" font-weight="bold">%s: time as a multiple of %s's (shorter is faster)</text>`+"\n", y-4, panel.title, baseline)
		bars := slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r.benchmark != panel.benchmark || len(r.ratios) == 0 })
		slices.SortStableFunc(bars, func(a, b *row) int { return cmp.Compare(median(a.ratios), median(b.ratios)) })
		for _, r := range bars {
			body.WriteString(bar(r.contender, median(r.ratios), y+4))
			y += rowHeight
		}
		y += rowHeight / 2
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y, body.String())
}

func bar(name string, ratio float64, y int) string {
	length, fill := min(ratio, longestBar)/longestBar*barRoom, "#9aa5b1"
	if name == baseline {
		fill = "#1f6feb"
	}
	svg := fmt.Sprintf(`<text x="%d" y="%d" text-anchor="end">%s</text><rect x="%d" y="%d" width="%.0f" height="16" fill="%s"/><text x="%.0f" y="%d">%.1f</text>`,
		barLeft-8, y+13, html.EscapeString(name), barLeft, y, length, fill, barLeft+length+6, y+13, ratio)
	if ratio > longestBar {
		svg += fmt.Sprintf(`<path d="M%d %dl8 -20" stroke="white" stroke-width="5"/>`, barLeft+barRoom-30, y+18)
	}
	return svg + "\n"
}
