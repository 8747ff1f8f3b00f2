package plan

import "github.com/strictwire/strictwire/wire/internal/mem"

// Temps is a stack of memory for the values of _ fields that have methods. They hold no pointers.
type Temps struct{ words []uint64 }

func wordsFor(size int) int { return size/8 + 1 }

// Push returns size zero bytes.
func (t *Temps) Push(size int) mem.Ptr {
	first := len(t.words)
	for range wordsFor(size) {
		t.words = append(t.words, 0)
	}
	return mem.Of(&t.words[first])
}

// Pop gives back the latest.
func (t *Temps) Pop(size int) { t.words = t.words[:len(t.words)-wordsFor(size)] }
