package wiretest

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Parsers go wrong where a prefix changes its form, and at bounds. Random values seldom land there, so these are made on purpose.

const (
	longestSweep  = 300      // every length up to this is tried
	longestEdge   = 1 << 16  // of the lengths at which a prefix changes its form
	largestAtEdge = 1 << 20  // bytes of memory for a list of such a length
	largestAtMax  = 32 << 20 // and for one at its max
)

// An edgeProbe makes messages from a schema with no bounds and no checks, so that it can also pass those.
type edgeProbe struct {
	*agreement
	relaxed   *schema.Node
	generator *generator
	bases     [][]byte // valid messages, the shortest first
}

func (a *agreement) probeEdges(valid [][]byte) error {
	p := edgeProbe{agreement: a, relaxed: a.newSchema(), bases: slices.Clone(valid)}
	slices.SortStableFunc(p.bases, func(a, b []byte) int { return len(a) - len(b) })
	routes := routesFrom(p.relaxed)
	maxima := map[*schema.Node]uint64{}
	for _, r := range routes {
		maxima[r.node] = maxLength(r.node)
		if integer := r.node.Elem; r.node.Kind == schema.Size && integer.Core().Allowed.Hi < integer.Core().Fits.Hi {
			a.note("the max of the size of %s was not tried, since a size cannot be set by itself", fieldName(r.path))
		}
	}
	for _, r := range routes {
		relax(r.node)
		if r.node.IsList() {
			r.node.Allowed.Hi = math.MaxUint64
		}
	}
	p.generator = newGenerator(p.relaxed)
	for _, r := range routes {
		if isUnstored(r) {
			continue
		}
		if err := errors.Join(p.probeNumber(r.node), p.probeList(r, maxima[r.node])); err != nil {
			return err
		}
	}
	return nil
}

// maxLength returns the max= of a list, or that of the integer which gives its length, or else the largest number.
func maxLength(n *schema.Node) uint64 {
	var integer *schema.Node
	switch {
	case !n.IsList():
		return math.MaxUint64
	case n.Rule == schema.ByLengthField && n.Partner.Scale == tag.Unscaled:
		integer = n.Partner.Elem.Core()
	case n.Rule == schema.Referenced && n.Scale == tag.Unscaled && n.Ref.Source.IsInteger():
		integer = n.Ref.Source
	}
	if integer != nil && integer.Allowed.Hi != integer.Fits.Hi {
		return min(n.Allowed.Hi, integer.Allowed.Hi)
	}
	return n.Allowed.Hi
}

// edited returns the first message in which the edit can be made at n, or nil.
func (p *edgeProbe) edited(n *schema.Node, change edit) []byte {
	const mostFailures = 3
	failures := 0
	for i, base := range p.bases {
		v := p.decoded(base)
		if !applyOnce(p.relaxed, v, n, change) {
			continue
		}
		if data, ok := encodeLeniently(p.generator.plans[p.relaxed], v); ok {
			// The next edit is likely to be at the same node.
			p.bases[0], p.bases[i] = p.bases[i], p.bases[0]
			return data
		}
		if failures++; failures == mostFailures {
			break
		}
	}
	return nil
}

func (p *edgeProbe) try(data []byte) error {
	if data == nil {
		return nil
	}
	return p.on(data, false)
}

// probeNumber tries a number of varying width on both sides of each width.
func (p *edgeProbe) probeNumber(n *schema.Node) error {
	if n.Kind != schema.Int && n.Kind != schema.BigInt || n.Enc.Form == number.Fixed || n.IsBitField() {
		return nil
	}
	var values []*big.Int
	if n.Kind == schema.BigInt {
		for _, size := range []uint{1, 4, 8, 32, 55, 255} {
			values = append(values, new(big.Int).Lsh(big.NewInt(1), 8*size))
		}
	}
	for _, edge := range append(formEdges(n.Enc, n.Enc.Max()), 1, number.RLPStringBase) {
		values = append(values, new(big.Int).SetUint64(edge))
	}
	for _, edge := range values {
		for _, v := range []*big.Int{edge, new(big.Int).Sub(edge, big.NewInt(1)), new(big.Int).Neg(edge), new(big.Int).Not(edge)} {
			if v.Sign() < 0 && !n.Enc.Signed || n.Kind == schema.Int && !n.Fits.Has(schema.ToBits(v)) {
				continue
			}
			if err := p.try(p.edited(n, func(at mem.Ptr) bool { return setNumber(n, at, v) })); err != nil {
				return err
			}
		}
	}
	return nil
}

func setNumber(n *schema.Node, p mem.Ptr, v *big.Int) bool {
	if n.Kind == schema.BigInt {
		return n.SetBigInt(p, v)
	}
	p.SetUint(n.Size, schema.ToBits(v))
	return true
}

// formEdges returns each number up to most that needs more bytes in an encoding than the number before it. In one of a fixed
// width, that is where one more of its bytes is used, or the top bit of one.
func formEdges(enc *number.Encoding, most uint64) (edges []uint64) {
	size := func(v uint64) int { return bits.Len64(v) / 8 }
	if enc.IsVarint() {
		size = enc.Size
	}
	most = min(most, enc.Max())
	for low := uint64(0); size(low) < size(most); {
		high := most
		for from := size(low); high-low > 1; {
			if middle := low + (high-low)/2; size(middle) > from {
				high = middle
			} else {
				low = middle
			}
		}
		edges = append(edges, high)
		if !enc.IsVarint() && high <= most/2 {
			edges = append(edges, 2*high)
		}
		low = high
	}
	return edges
}

// prefixOf returns the encoding in which the count of a list or the size of a frame is on the wire, or nil.
func prefixOf(n *schema.Node) *number.Encoding {
	switch {
	case !n.IsList() && n.Kind != schema.Frame:
		return nil
	case n.Rule == schema.ByLengthField:
		return n.Partner.Elem.Core().Enc
	case n.Rule == schema.Referenced && n.Ref.Source.IsInteger():
		return n.Ref.Source.Enc
	}
	return n.Enc
}

// probeList gives a list every short length, which also takes each frame around it through its short sizes. It then tries
// the longer edges of its count and of those frames, and its max.
func (p *edgeProbe) probeList(r *route, most uint64) error {
	n := r.node
	if !n.IsList() || n.Rule == schema.Exact || n.IsConst || n.Texts != nil {
		return nil
	}
	lengths := p.longEdges(r, most)
	for length := range min(most, longestSweep) + 1 {
		lengths = append(lengths, length)
	}
	slices.Sort(lengths)
	const mostMisses = 8 // A list that cannot be this long cannot be longer.
	misses := 0
	for _, length := range slices.Compact(lengths) {
		if length < n.MinCount() || length > most || memoryOf(n, length) > largestAtEdge || misses > mostMisses {
			continue
		}
		data := p.withLength(r, length)
		if misses++; data != nil {
			misses = 0
		}
		if err := p.try(data); err != nil {
			return err
		}
	}
	if enc := prefixOf(n); most == math.MaxUint64 || enc != nil && most >= enc.Max() {
		return nil
	}
	return p.probeMax(r, most)
}

func (p *edgeProbe) probeMax(r *route, most uint64) error {
	if memoryOf(r.node, most) > largestAtMax {
		p.note("max=%d of %s is too large to try, so the old decoder may accept more", most, fieldName(r.path))
		return nil
	}
	tooLong := p.withLength(r, most+1)
	if tooLong == nil {
		p.note("max=%d of %s was not tried, since no message with one more could be made", most, fieldName(r.path))
	}
	return errors.Join(p.try(p.withLength(r, most)), p.try(tooLong))
}

func memoryOf(list *schema.Node, length uint64) uint64 {
	each := max(list.ElemMinSize(), 1)
	if list.Elem != nil {
		each = max(each, uint64(list.Elem.Size))
	}
	return heap.Product(length, each)
}

// longEdges returns the lengths of a list that put its count, or the size of a frame around it, beside an edge.
func (p *edgeProbe) longEdges(r *route, most uint64) (lengths []uint64) {
	if enc := prefixOf(r.node); enc != nil {
		for _, edge := range formEdges(enc, longestEdge) {
			lengths = append(lengths, edge-1, edge)
		}
	}
	for around := r.from; around != nil; around = around.from {
		if enc := prefixOf(around.node); enc != nil && around.node.Kind == schema.Frame {
			for _, edge := range formEdges(enc, longestEdge) {
				lengths = append(lengths, p.lengthsForSize(r, around.node, edge, most)...)
			}
		}
	}
	return lengths
}

// lengthsForSize returns the two lengths of a list between which a frame around it reaches a size.
func (p *edgeProbe) lengthsForSize(r *route, frame *schema.Node, size, most uint64) []uint64 {
	if size <= longestSweep || most <= longestSweep {
		return nil
	}
	first, second := p.sizeWith(r, frame, longestSweep), p.sizeWith(r, frame, longestSweep+1)
	if first == 0 || second <= first || first >= size {
		return nil
	}
	each := second - first
	length := longestSweep + (size-first+each-1)/each
	if length > most || memoryOf(r.node, length) > largestAtEdge {
		return nil
	}
	// Prefixes inside the frame have grown on the way, so the guess may be a little long.
	if reached := p.sizeWith(r, frame, length); reached > size {
		length -= (reached - size) / each
	}
	return []uint64{length - 1, length}
}

// sizeWith returns the largest size that a frame has when a list inside it has a length, or 0.
func (p *edgeProbe) sizeWith(r *route, frame *schema.Node, length uint64) (size uint64) {
	data := p.withLength(r, length)
	if data == nil {
		return 0
	}
	site := p.generator.routes[frame].path
	spans, _ := p.explain(data, p.newValue())
	for i, s := range spans {
		isOwn := anyIndex(s.Path) == site && s.Role == "size"
		isStated := frame.Rule == schema.Referenced && strings.HasSuffix(s.Path, strings.TrimPrefix(frame.Ref.Path, "^"))
		if v, err := strconv.ParseUint(s.Value, 10, 64); err == nil && (isOwn || isStated) {
			size = max(size, v)
		}
		if i > longestSweep {
			break // The frames around the list start before its elements do.
		}
	}
	return size
}

// withLength returns a message in which a list has this length, or nil.
func (p *edgeProbe) withLength(r *route, length uint64) []byte {
	n := r.node
	if n.Order == schema.Unordered && n.Rule != schema.Referenced {
		if data := p.edited(n, func(at mem.Ptr) bool { return resize(n, at, int(length)) }); data != nil {
			return data
		}
	}
	// The elements must differ, or another field must agree, which takes the generator.
	random := randomFor(p.seed, []byte(r.path))
	for range 2 {
		v := p.newValue()
		if !p.generator.fillWithLength(r, length, v, random) {
			continue
		}
		hasLength := applyOnce(p.relaxed, v, n, func(at mem.Ptr) bool { return uint64(n.Length(at)) == length })
		if data, ok := encodeLeniently(p.generator.plans[p.relaxed], v); ok && hasLength {
			return data
		}
	}
	return nil
}
