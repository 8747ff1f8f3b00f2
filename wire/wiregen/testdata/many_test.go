package many

import (
	"image"
	"testing"

	"github.com/strictwire/strictwire/types/jormungandr"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/types/phantom"
	"github.com/strictwire/strictwire/types/rgb"
	"github.com/strictwire/strictwire/types/rubin"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiregen"
)

// These are what the random types do not have: recursion, embedding, methods on interfaces, and hooks that do unusual things.

type tree struct {
	Limit    uint8
	Children []branch `wire:"u8,dive,size=leb128"`
}

type branch struct {
	Name  string  `wire:"len=^Limit"`
	Below *tree   `wire:"optional"`
	Next  *branch `wire:"optional"`
}

type (
	action interface{ isAction() }
	mint   struct {
		Amount uint16 `wire:"u16be"`
	}
	burn    uint8
	batch   []action
	boxed   struct{ Inner *mint }
	actions struct {
		_     wire.Union `wire:"u8"`
		Mint  *mint      `wire:"case=1"`
		Burn  burn       `wire:"case=2,max=9"`
		Batch batch      `wire:"case=3,u8"`
		Boxed boxed      `wire:"case=4"`
	}
)

func (*mint) isAction() {}
func (burn) isAction()  {}
func (batch) isAction() {}
func (boxed) isAction() {}

type header struct{ Flags uint8 }

type embedding struct {
	header
	*mint
	Body  []byte      `wire:"if=Flags&1,u8"`
	Where wire.Extent `wire:"extentof=Body"`
}

// A tail runs to the end of its frame, which only its hook knows.
type tail struct{ Bytes []byte }

func (t *tail) MarshalWire(w *wire.Writer) error   { return w.Value("", &t.Bytes, "rest") }
func (t *tail) UnmarshalWire(r *wire.Reader) error { return r.Value("", &t.Bytes, "rest") }

// A flag ends with a marker that later bytes could complete, after a frame whose size may grow.
type flag struct {
	Body  []byte `wire:"size=leb128,u16be"`
	IsSet bool   `wire:"marker=0001"`
}

type hookedFlag flag

func (f *hookedFlag) MarshalWire(w *wire.Writer) error   { return w.Value("", (*flag)(f), "") }
func (f *hookedFlag) UnmarshalWire(r *wire.Reader) error { return r.Value("", (*flag)(f), "") }

type withHooks struct {
	_     uint16 `wire:"leb128,sizeof=Flag..Tail"`
	Flag  hookedFlag
	After []byte `wire:"u8,max=1"`
	Tail  tail
	Pair  struct {
		Tail  tail
		Later []byte `wire:"rest,max=1"`
	} `wire:"size=leb128"`
}

type pointByName struct {
	Y, X int `wire:"zigzag"`
}

var otherShapes = []wiregen.Type{
	wiregen.For[tree](),
	wiregen.For[action](wire.With[action, actions]()),
	wiregen.For[embedding](),
	wiregen.For[withHooks](),
	wiregen.For[[]image.Point](wire.Tag("end=ffff,sorted"), wire.With[image.Point, pointByName]()),
	wiregen.For[*string](wire.Tag("i16be,null=-1")),
	wiregen.For[map[string][]uint32](wire.Format("bcs")),
	wiregen.For[map[header]bool](wire.Tag("rest")),
}

var manyTypes = append(otherShapes,
	wiregen.For[jormungandr.Block](), wiregen.For[panjuha.Block](), wiregen.For[phantom.AnchorPayload](), wiregen.For[phantom.PayoutSet](),
	wiregen.For[rgb.Contract](), wiregen.For[rubin.Block](),
)

func TestGenerated(t *testing.T) { wiregen.Generate(t, "many_gen_test.go", manyTypes...) }
