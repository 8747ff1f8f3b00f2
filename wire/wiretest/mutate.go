package wiretest

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// A value gets up to this many truncations and as many mutations; fewer if it is so long that they would be slow.
const (
	maxNeighbours   = 200
	minNeighbours   = 8
	neighbourBudget = 64 << 10 // bytes
)

func neighbours(data []byte) int {
	return min(max(neighbourBudget/(len(data)+1), minNeighbours), maxNeighbours)
}

// truncations yields every proper prefix of short data, and of long data the longest and some others.
func truncations(data []byte, random *rand.Rand) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		count := min(neighbours(data), len(data))
		for i := range count {
			length := len(data) - 1 - i
			if i > 0 && count < len(data) {
				length = random.IntN(len(data))
			}
			if !yield(data[:length:length]) {
				return
			}
		}
	}
}

func mutations(data []byte, random *rand.Rand) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for range neighbours(data) {
			if !yield(mutate(data, random)) {
				return
			}
		}
	}
}

var edgeBytes = []byte{0, 1, 2, 0x7f, 0x80, 0xfc, 0xfd, 0xfe, 0xff}

// mutate replaces one byte of data with none, one or several.
func mutate(data []byte, random *rand.Rand) []byte {
	edge := pick(random, edgeBytes...)
	if len(data) == 0 {
		return []byte{edge}
	}
	at := random.IntN(len(data))
	b := data[at]
	return slices.Concat(data[:at], pick(random,
		[]byte{b ^ 1<<random.IntN(8)},
		[]byte{b + 1},
		[]byte{b - 1},
		[]byte{edge},
		[]byte{},
		[]byte{b, edge},
		[]byte{edge, b},
		[]byte{b | 0x80, 0}, // a LEB128 in long form
		[]byte{0xfd, b, 0},  // a CompactSize in long form
	), data[at+1:])
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// guess returns bytes that some format may accept: mostly zeros and small numbers, which make short counts of any width.
func guess(random *rand.Rand) []byte {
	data := make([]byte, pick(random, 1+random.IntN(8), 1+random.IntN(40), 256, 256))
	oneIn := pick(random, 1, 2, 4, 8)
	for i := range data {
		if random.IntN(oneIn) == 0 {
			data[i] = pick(random, 0, 1, 1, 2, byte(random.IntN(8)), byte(random.Uint32()))
		}
	}
	if width := pick(random, 0, 1, 2, 4, 8); width > 0 && width < len(data) {
		clear(data[:width])
		data[pick(random, 0, width-1)] = byte(1 + random.IntN(3))
	}
	return data
}

// guesses yields as many guesses as it pays to try.
func guesses(seed uint64) iter.Seq[[]byte] {
	const count = 400
	return func(yield func([]byte) bool) {
		random := randomFor(seed, []byte("guesses"))
		for range count {
			if !yield(guess(random)) {
				return
			}
		}
	}
}
