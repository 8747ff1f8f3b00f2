package plan

// A plain value goes no more levels deeper than this. Each level may repeat the work of those in it once.
const plainLevels = 3

// plainLayers reports whether n is plain, and if so how many layers deeper it may go. A plain value is copies of memory,
// counted bytes, and counted lists of plain values: its encoding needs no arithmetic, and no checks but those of counts.
func plainLayers(n *Plan, levels int) (layers int, isPlain bool) {
	if n.Whole != nil || n.IsCheckedStruct {
		return 0, false
	}
	for s := n.FirstStep; s != nil; s = s.Next {
		switch {
		case s.Size > 0 && !s.IsCopy:
			return 0, false
		case s.Op == OpNone:
		case s.Source == FromRule || s.OneByte <= 1:
			return 0, false
		case s.Op == OpList && levels > 0:
			inner, isPlain := plainLayers(s.Plan.Elem, levels-1)
			if layers = max(layers, s.Plan.Elem.layers+inner); !isPlain {
				return 0, false
			}
		case s.Op != OpBytes || s.IsUTF8 || s.Align != nil:
			return 0, false
		}
	}
	return layers, true
}

// HoldsPlain reports whether n is plain, and cannot go deeper than is left.
func (b *Depth) HoldsPlain(n *Plan) bool {
	return n.isPlain && b.depthLeft >= plainLevels && b.layersLeft >= n.plainLayers
}
