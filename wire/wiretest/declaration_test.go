package wiretest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire"
)

// A word cannot be read back if it is empty.
type word struct{ text []byte }

func (w *word) MarshalWire(to *wire.Writer) error { return to.Value("", w.text, "u8") }

func (w *word) UnmarshalWire(r *wire.Reader) error { return r.Value("", &w.text, "u8,min=1") }

func TestCheckFailsOnAZeroThatDoesNotDecode(t *testing.T) {
	assert.Contains(t, failureOf[word](t), "the zero value encodes as 00, which does not decode")
	assert.Contains(t, failureOf[struct {
		Words []word `wire:"u8"`
	}](t), "a value whose Words[] is zero encodes as")
}

func TestCheckFailsOnTheTagsOfOtherLibraries(t *testing.T) {
	for _, c := range [][2]string{
		{`wire:"optional=u32le"`, failureOf[struct {
			Key *uint8 `bin:"coption" wire:"optional"`
		}](t)},
		{`wire:"-"`, failureOf[struct {
			Cache uint8 `bin:"-" wire:"max=9"`
		}](t)},
		{`wire:"-"`, failureOf[struct {
			Cache uint8 `borsh_skip:"true"`
		}](t)},
		{`_ wire.Union`, failureOf[struct {
			Enum uint8 `borsh_enum:"true"`
			A    uint8
		}](t)},
		{`wire:"-"`, failureOf[struct {
			Cache uint8 `scale:"-"`
		}](t)},
		{`wire:"scalecompact"`, failureOf[struct {
			N uint8 `scale:"compact"`
		}](t)},
		{`wire:"max=9"`, failureOf[struct {
			Name string `scale:"max=9" wire:"scalecompact"`
		}](t)},
		{"in the order of their numbers", failureOf[struct {
			A uint8 `scale:"2" wire:""`
			B uint8 `scale:"1" wire:""`
		}](t)},
		{`wire:"len=N" on Items`, failureOf[struct {
			N     uint8  `bin:"sizeof=Items"`
			Items []byte `wire:"u8"`
		}](t)},
	} {
		assert.Contains(t, c[1], c[0])
		assert.Contains(t, c[1], "which is ignored")
	}
	assert.Empty(t, failureOf[struct {
		First uint8    `scale:"1" wire:""`
		Key   *uint8   `bin:"coption" wire:"optional=u32le"`
		Cache uint8    `bin:"-" borsh_skip:"true" scale:"-" wire:"-"`
		Kept  uint8    `borsh_skip:"false"`
		Enum  uint8    `borsh_enum:"true"`
		Body  eitherOf `wire:"switch=Enum"`
	}](t))
}

func TestCheckFailsOnALeadingZero(t *testing.T) {
	assert.Contains(t, failureOf[struct {
		Mode uint16 `wire:"u16be,const=0600"`
	}](t), "Mode has the number 0600, whose leading zero makes it octal; write 0o600 for octal, or 600 for decimal")
	assert.Contains(t, failureOf[struct {
		Kind uint8
		Body uint8 `wire:"if=Kind==1..017"`
	}](t), "write 0o17 for octal, or 17 for decimal")
	assert.Empty(t, failureOf[struct {
		Magic [2]byte `wire:"const=0600"`
		Mode  uint16  `wire:"u16be,oneof=0|0o600|0x0600|1_000"`
		Name  string  `wire:"end=0600,oneof='007'"`
	}](t))
}
