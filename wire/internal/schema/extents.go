package schema

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// An Extent is a wire.Extent in a struct. It is not among the Fields, since it is not on the wire.
type Extent struct {
	Name     string
	Offset   int
	From, To int // the siblings that it covers

	site site
}

func isExtent(t reflect.Type) bool { return isWire(t, "Extent") }

func recordsExtent(f reflect.StructField) bool { return isExtent(f.Type) && f.Name != blankName }

func errLooseExtent() error {
	return advise(`declare a field such as Signed wire.Extent with wire:"extentof=First..Last"`,
		"extentof= and wire.Extent go together, on a named field of a struct, with no other keyword")
}

func addExtent(f reflect.StructField, tg tag.Tag, at place) error {
	if tg.Words != tag.ExtentOf {
		return errLooseExtent()
	}
	var covered Node
	if err := at.siblings.cover(&covered, tg.ExtentOf); err != nil {
		return advise("name fields on the wire, in their order", "extentof=%s: %v", tg.ExtentOf, err)
	}
	at.parent.Extents = append(at.parent.Extents, Extent{f.Name, at.parent.offsetOf(f), covered.From, covered.To, at.site})
	return nil
}

func (n *Node) checkExtents() error {
	for _, e := range n.Extents {
		if !startsOnByte(n.Fields, e.From) || !startsOnByte(n.Fields, e.To+1) {
			return e.site.blame(errRangeInByte())
		}
	}
	return nil
}
