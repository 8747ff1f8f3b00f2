package reference_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"
)

// Shortcuts are chosen by exact sizes and counts, which random types would meet too rarely. Values are built
// past their limits and encoded without them, so that decoding meets both sides of each.
func TestEverySizeAndCountAtAShortcutsEdge(t *testing.T) {
	type element struct{ A, B uint8 }
	const lengths = 260
	pattern := func(v reflect.Value) {
		for i := range v.Len() {
			v.Index(i).SetUint(uint64(1 + i%255))
		}
	}
	sweep := func(d dice, length int) {
		for _, encoding := range []string{"u8", "compactsize", "leb128"} {
			for _, list := range []reflect.Type{reflect.TypeFor[[]byte](), reflect.TypeFor[[]element]()} {
				build := func(bounds string) reflect.Value {
					v := reflect.New(reflect.StructOf([]reflect.StructField{
						declare("First", reflect.TypeFor[[]byte](), "u8"), // so that a chunk is at hand
						declare("Run", reflect.ArrayOf(length%70, reflect.TypeFor[byte]()), ""),
						declare("List", list, join(encoding, bounds)),
					}))
					v.Elem().Field(0).SetBytes([]byte{1})
					pattern(v.Elem().Field(1))
					if v.Elem().Field(2).Set(reflect.MakeSlice(list, length, length)); list.Elem().Kind() == reflect.Uint8 {
						pattern(v.Elem().Field(2))
					}
					return v
				}
				data, _ := agreeOnValue(d, build(""))
				for _, bounds := range []string{"", fmt.Sprint("max=", min(max(length-1, 0), 255)), fmt.Sprint("min=", min(length+1, 255))} {
					bounded := build(bounds)
					agreeOnValue(d, bounded)
					outcomes{}.agreeOnBytes(d, bounded.Type().Elem(), data)
				}
			}
		}
	}
	for length := range lengths {
		// Every shortcut has its edge below 70, or beside 128, 253 or 256.
		if !isLong() && length >= 70 && (length < 126 || length > 129) && length < 251 {
			continue
		}
		t.Run(fmt.Sprint(length), func(t *testing.T) { sweep(dice{t: t, random: rand.New(rand.NewPCG(uint64(length), 0))}, length) })
	}
}
