package schema

import (
	"cmp"
	"slices"
	"strings"
)

// similar returns the words that text could be a misspelling of, the likeliest first.
func similar(text string, words []string) []string {
	distances := map[string]int{}
	var near []string
	for _, word := range words {
		d := editDistance(strings.ToLower(text), strings.ToLower(word))
		if word != text && d <= min(2, len(word)/2) {
			distances[word], near = d, append(near, word)
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return near
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, d[i-1][j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
