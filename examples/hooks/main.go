// Hooks declares a varint that no tag states, and then uses it as any other integer.
package main

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

// VarInt is the one in Bitcoin Core's own files and in Git's packs: seven bits to a byte, the highest first, and one added
// for each byte that follows. So every string of bytes is the one form of its number.
type VarInt uint32

// MarshalWire writes v.
func (v VarInt) MarshalWire(w *wire.Writer) error {
	form := []byte{byte(v) & 0x7f}
	for v >>= 7; v > 0; v >>= 7 {
		v--
		form = append(form, byte(v)|0x80)
	}
	slices.Reverse(form)
	return w.Bytes(form)
}

// UnmarshalWire reads v. It tests each error, since it loops on what it reads.
func (v *VarInt) UnmarshalWire(r *wire.Reader) error {
	for n := uint64(0); ; n++ {
		b, err := r.Uint("u8")
		if err != nil {
			return err
		}
		n = n<<7 | b&0x7f
		if n > math.MaxUint32 {
			return fmt.Errorf("%w: the varint has more than 32 bits", wire.ErrOverflow)
		}
		if b < 0x80 {
			*v = VarInt(n)
			return nil
		}
	}
}

// Coin has a VarInt with a bound, and one as a count.
type Coin struct {
	Height VarInt `wire:"max=10_000_000"`
	_      VarInt `wire:"lenof=Script"`
	Script []byte
}

func main() {
	data, err := wire.Marshal(Coin{Height: 65535, Script: []byte{0x51}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", data)
}
