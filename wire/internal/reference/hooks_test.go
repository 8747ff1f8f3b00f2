package reference_test

import (
	"crypto/sha256"
	"hash/adler32"
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// The random types may hold these. The reference does not call hooks: a hooked type has a twin in tags with its bytes.

// record has hooks that use every method of a Reader and a Writer that gives a path.
type record struct {
	Kind  uint8
	Text  string   `wire:"leb128,max=3"`
	Items []uint16 `wire:"len=Kind,dive,u16be"`
	Next  *record  `wire:"optional,size=leb128"`
}

func (c *record) MarshalWire(w *wire.Writer) error {
	_ = w.Value("Kind", c.Kind, "")
	_ = w.Value("Text", &c.Text, "leb128,max=3")
	_ = w.List("Items", c.Items, "dive,u16be")
	return w.Value("Next", c.Next, "optional,size=leb128")
}

func (c *record) UnmarshalWire(r *wire.Reader) error {
	_ = r.Value("Kind", &c.Kind, "")
	_ = r.Value("Text", &c.Text, "leb128,max=3")
	_ = r.List("Items", &c.Items, uint64(c.Kind), "dive,u16be")
	return r.Value("Next", &c.Next, "optional,size=leb128")
}

// roster has a hook that reads a list, whose elements hold frames with more hooks that read values and lists.
type roster struct {
	Count   uint8
	Members []rosterMember `wire:"len=Count"`
}

type rosterMember struct {
	Badge  badge `wire:"size=u8"`
	IsHere bool
}

type badge struct {
	Number uint8
	Team   *roster `wire:"optional"`
}

func (r *roster) MarshalWire(w *wire.Writer) error {
	_ = w.Value("Count", r.Count, "")
	return w.List("Members", r.Members, "")
}

func (r *roster) UnmarshalWire(from *wire.Reader) error {
	_ = from.Value("Count", &r.Count, "")
	return from.List("Members", &r.Members, uint64(r.Count), "")
}

func (b *badge) MarshalWire(w *wire.Writer) error {
	_ = w.Value("Number", &b.Number, "")
	return w.Value("Team", &b.Team, "optional")
}

func (b *badge) UnmarshalWire(r *wire.Reader) error {
	_ = r.Value("Number", &b.Number, "")
	return r.Value("Team", &b.Team, "optional")
}

func (d dice) roster(depth int) *roster {
	r := &roster{Count: uint8(d.upTo(3))}
	for range r.Count {
		member := rosterMember{Badge: badge{Number: uint8(d.upTo(9))}, IsHere: one(d, false, true)}
		if depth > 0 && d.upTo(2) == 0 {
			member.Badge.Team = d.roster(depth - 1)
		}
		r.Members = append(r.Members, member)
	}
	return r
}

// word is an integer with hooks, whose bytes are those of wordEncoding.
type word uint32

const wordEncoding = "leb128"

func (v *word) MarshalWire(w *wire.Writer) error   { return w.Uint(wordEncoding, uint64(*v)) }
func (v *word) UnmarshalWire(r *wire.Reader) error { return r.Value("", (*uint32)(v), wordEncoding) }

type span struct{ From, To uint8 }

func (s span) CheckWire() error {
	if s.From > s.To {
		return errUnlucky
	}
	return nil
}

type lucky uint16

func (l *lucky) CheckWire() error {
	if *l%4 == 3 {
		return errUnlucky
	}
	return nil
}

func (d dice) withMethods() shape {
	switch d.upTo(4) {
	case 4:
		return shape{typ: reflect.TypeFor[roster](), fill: func(d dice, v reflect.Value) { v.Set(reflect.ValueOf(*d.roster(1))) }}
	case 0:
		return shape{typ: reflect.TypeFor[record](), fill: func(d dice, v reflect.Value) { v.Set(reflect.ValueOf(*d.record())) }}
	case 1:
		return d.integerOf(reflect.TypeFor[word](), "")
	case 2:
		return d.integerOf(reflect.TypeFor[lucky](), one(d, integerEncodings...))
	}
	return shape{typ: reflect.TypeFor[span](), fill: func(d dice, v reflect.Value) {
		if v.Set(reflect.ValueOf(span{3, 7})); d.slips() {
			v.Set(reflect.ValueOf(span{7, 3}))
		}
	}}
}

func (d dice) record() *record {
	c := &record{Kind: uint8(d.upTo(2)), Text: one(d, "", "abc")}
	for range c.Kind {
		c.Items = append(c.Items, uint16(d.upTo(300)))
	}
	if d.slips() {
		c.Text = "long"
	}
	if d.upTo(2) == 1 {
		c.Next = d.record()
	}
	return c
}

type adler uint32

func (a *adler) SumWire(data []byte) { *a = adler(adler32.Checksum(data)) }

type digest [3]byte

func (d *digest) SumWire(data []byte) { *d = digest(new(sha256.Sum256(data))[:3]) }

type nibble uint8

func (n *nibble) SumWire(data []byte) { *n = nibble(adler32.Checksum(data) % 13) }

type twoSums struct {
	Length uint8
	Low    uint16 `wire:"u16be"`
}

func (s *twoSums) SumWire(data []byte) {
	*s = twoSums{uint8(len(data)), uint16(adler32.Checksum(data))}
}

// A type of each other kind that has a check.
type (
	checkedText string
	checkedList []uint16

	checkedUnion struct {
		_      wire.Union `wire:"u8"`
		Number *lucky     `wire:"case=2,u8"`
		Empty  *struct{}  `wire:"case=0"`
	}

	// embedsCheck has the check of the type that it embeds.
	embedsCheck struct {
		Even
		More uint8
	}
)

type Even struct{ Number uint8 }

func unluckyIf(isUnlucky bool) error {
	if isUnlucky {
		return errUnlucky
	}
	return nil
}

func (e *Even) CheckWire() error        { return unluckyIf(e.Number%2 == 1) }
func (t checkedText) CheckWire() error  { return unluckyIf(strings.HasPrefix(string(t), "b")) }
func (l checkedList) CheckWire() error  { return unluckyIf(len(l) == 3) }
func (u checkedUnion) CheckWire() error { return unluckyIf(u.Number != nil && *u.Number == 1) }
