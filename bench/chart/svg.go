package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

const (
	width, labelEnd, level, rowHeight = 820, 270, 480, 18
	perDoubling                       = 50 // pixels
)

// A bar is one contender in one benchmark.
type bar struct{ benchmark, contender, label string }

// both gives the bars of decoding and of encoding. In benchmark, %s stands for the direction.
func both(benchmark, contender, label string) []bar {
	return []bar{{fmt.Sprintf(benchmark, "Unmarshal"), contender, label + ": decode"}, {fmt.Sprintf(benchmark, "Marshal"), contender, "encode"}}
}

var panels = []struct {
	title string
	bars  []bar
}{
	{"Against libraries", slices.Concat(
		both("Peers%sSegwit", "btcd", "Real block, btcd"),
		both("Peers%sBlock", "btcd", "Without witnesses, btcd"),
		both("Peers%sEthereum", "go-ethereum", "Ethereum block, go-ethereum"),
		both("Peers%sBlock", "struc", "Without witnesses, struc"),
		both("Peers%sBorshList", "gagliardetto", "Borsh list, gagliardetto"),
		both("Peers%sXDRList", "go-xdr", "XDR list, go-xdr"),
		both("Peers%sTLV", "lnd", "TLV stream, lnd"),
		both("Peers%sGenerated", "msgp", "Small record, msgp"),
	)},
	{"Against code written by hand", slices.Concat(
		both("Shape%sWords", "by-hand", "Fixed integers"),
		both("Shape%sVarints", "by-hand", "Varints"),
		both("Shape%sRows", "by-hand", "Rows of integers"),
		both("Shape%sAccounts", "by-hand", "Mixed records"),
		both("Shape%sReadings", "by-hand", "Bit fields"),
		both("Shape%sTable", "by-hand", "A map"),
		both("Shape%sToken", "by-hand", "One small record"),
		both("Shape%sRow", "by-hand", "One row"),
	)},
}

// chart draws ratios on a scale of doublings, so that twice and half as fast are equally long.
func chart(rows []*row) string {
	var body strings.Builder
	y := 0
	for _, panel := range panels {
		y += 2 * rowHeight
		fmt.Fprintf(&body, `<text x="10" y="%d" font-weight="bold">%s: how many times as fast %s is, by reflection (blue) and generated (green)</text>`+"\n", y-8, panel.title, baseline)
		top := y
		for _, b := range panel.bars {
			r := find(rows, b.benchmark, b.contender)
			if r == nil || r.toBaseline == nil {
				continue
			}
			fmt.Fprintf(&body, `<text x="%d" y="%d" text-anchor="end">%s</text>`+"\n", labelEnd, y+12, html.EscapeString(b.label))
			body.WriteString(draw(median(r.toBaseline), y, "#1f6feb"))
			y += rowHeight
			if r.toGenerated != nil {
				body.WriteString(draw(median(r.toGenerated), y-4, "#2da44e"))
				y += rowHeight - 4
			}
		}
		fmt.Fprintf(&body, `<path d="M%d %dV%d" stroke="black"/>`+"\n", level, top-2, y)
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y+rowHeight/2, body.String())
}

func draw(ratio float64, y int, fill string) string {
	end := level + perDoubling*math.Log2(ratio)
	return fmt.Sprintf(`<rect x="%.0f" y="%d" width="%.0f" height="13" fill="%s"/><text x="%.0f" y="%d">%.2g</text>`+"\n",
		min(end, level), y, math.Abs(end-level), fill, max(end, level)+6, y+12, ratio)
}
