package reference_test

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// bitFields fills whole bytes. Its first field may carry the count or the size of a byte string after them.
func (d dice) bitFields(name string, _ int) part {
	order, p := one(d, "", "lsb"), part{fill: func(dice, reflect.Value) {}}
	carries := one(d, "", "lenof=", "sizeof=")
	for i, width := range one(d, []int{4, 4}, []int{3, 1, 12}, []int{20, 12}, []int{5, 64, 1, 2}, []int{8}, []int{7, 7, 1, 1, 16}) {
		s := shape{typ: reflect.TypeOf(one(d, integerSamples...)), tag: join(fmt.Sprint("bits=", width), order)}
		field := fmt.Sprint(name, "Bits", i)
		switch {
		case i == 1 && carries != "":
			p.fields = append(p.fields, declare("_", s.typ, join(s.tag, carries+name)))
			continue
		case width == 1 || d.upTo(8) == 3:
			s.typ, s.fill = reflect.TypeFor[bool](), d.boolean().fill
		case width >= 8 && one(d, true, false):
			s = d.integerOf(s.typ, s.tag)
		default:
			s.fill = func(d dice, v reflect.Value) {
				if n := big.NewInt(int64(d.upTo(9) - 4)); fitsType(n, s.typ) && (d.slips() || checkInteger(n, s.typ, s.spec()) == nil) {
					setInteger(v, n)
				}
			}
		}
		p.fields = append(p.fields, declare(field, s.typ, s.tag))
		p = p.then(partOf(field, s).fill)
	}
	if carries != "" && len(p.fields) > 1 {
		tail := partOf(name, shape{typ: reflect.TypeFor[string](), fill: func(d dice, v reflect.Value) { v.SetString("abc"[:one(d, 0, 0, 1, 3)]) }})
		p.fields = append(p.fields, tail.fields...)
		p = p.then(tail.fill)
	}
	return p
}

func (d dice) conditional(name string, depth int) part {
	on, number := name+"On", name+"Number"
	condition := one(d, on, "!"+on, number, number+"&2", "!"+number+"&1", number+">=2", number+"<0", number+"==1|"+on, number+"&6!=2", number+"<=1", number+">2")
	s, switches := d.closed(d.shape(depth)), one(d, d.boolean(), d.byteString(shape{tag: "u8"}))
	p := part{mayBeEmpty: false, fields: []reflect.StructField{
		declare(on, switches.typ, switches.tag), declare(number, reflect.TypeFor[int16](), join(one(d, "", "if="+on), "i8")),
	}}
	switch carrier := one(d, "", "", "lenof=", "sizeof="); carrier {
	case "lenof=":
		s = d.anyList("", depth)
		fallthrough
	case "sizeof=":
		p.fields = append(p.fields, declare("_", d.sourceType(), join(one(d, "", "if="+condition, "if="+on), "leb128", carrier+name)))
	}
	p.fields = append(p.fields, declare(name, s.typ, join("if="+condition, s.tag)))
	p.fill = func(d dice, v reflect.Value) {
		if switches.fill(d, v.FieldByName(on)); measure(v.FieldByName(on)).Sign() != 0 || !specOf(p.fields[1]).has("if") {
			v.FieldByName(number).SetInt(int64(d.upTo(4) - 1))
		}
		if (context{}).in(v, 0).holds(condition) != d.slips() {
			s.fill(d, v.FieldByName(name))
		}
	}
	return p
}

// marked has a marker that the bytes after it can imitate, even where they are a size that is written last.
func (d dice) marked(name string, _ int) part {
	return part{
		fields: []reflect.StructField{
			declare(name, reflect.TypeFor[bool](), one(d, "marker=0001", "marker=8001", "marker=00", "marker='a'")),
			declare(name+"Next", reflect.TypeFor[[]byte](), one(d, "size=leb128", "u8")),
			declare(name+"Last", reflect.TypeFor[uint8](), ""),
		},
		fill: func(d dice, v reflect.Value) {
			v.FieldByName(name).SetBool(one(d, true, true, false))
			v.FieldByName(name + "Next").SetBytes(append([]byte(nil), make([]byte, one(d, 0, 1, 2, 97, 128, 129))...))
			v.FieldByName(name + "Last").SetUint(uint64(d.upTo(2)))
		},
	}
}

func (d dice) textSwitch(name string, depth int) part {
	variant := d.closed(d.shape(depth))
	kind, labels := declare(name+"Kind", reflect.TypeFor[bool](), ""), []string{"1", "0"}
	switch d.upTo(2) {
	case 0:
		kind, labels = declare(kind.Name, reflect.TypeFor[[2]byte](), ""), []string{"'ab'|0102", one(d, "default", "0000")}
	case 1:
		kind, labels = declare(kind.Name, reflect.TypeFor[string](), "u8"), []string{"6162|'c'", one(d, "default", "''")}
	}
	union := reflect.StructOf([]reflect.StructField{
		declare("_", unionType, ""),
		declare("Known", reflect.PointerTo(variant.typ), join("case="+labels[0], variant.tag)),
		declare("Other", reflect.TypeFor[*uint8](), "case="+labels[1]),
	})
	return part{fields: []reflect.StructField{kind, declare(name, union, "switch="+kind.Name)}, fill: func(d dice, v reflect.Value) {
		isKnown, variants, says := one(d, true, false), v.FieldByName(name), v.FieldByName(kind.Name)
		if isKnown {
			variants.Field(1).Set(reflect.New(variant.typ))
			variant.fill(d, variants.Field(1).Elem())
		} else {
			variants.Field(2).Set(reflect.ValueOf(new(uint8)))
		}
		if isKnown != d.slips() {
			says.Set(reflect.ValueOf(map[reflect.Kind]any{reflect.Bool: true, reflect.Array: [2]byte{'a', 'b'}, reflect.String: "ab"}[says.Kind()]))
		}
	}}
}

// cell depends on the Width around it, and has one of its own for the cells inside it.
type cell struct {
	Width uint8
	Data  []byte `wire:"len=^Width"`
	Wide  uint8  `wire:"if=^Width>1"`
	Inner *cells `wire:"optional,size=leb128"`
}

type cells struct {
	_    wire.Union `wire:"u8"`
	List *[]cell    `wire:"case=0,u8"`
	Text *string    `wire:"case=1,len=^Width"`
}

type table struct {
	Width uint8
	Cells cells
}

func (d dice) cells(width, depth int) cells {
	if depth == 0 || d.upTo(3) == 1 {
		return cells{Text: new(strings.Repeat("a", width))}
	}
	var list []cell
	for range d.upTo(2) {
		c := cell{Width: uint8(d.upTo(3)), Data: append([]byte(nil), make([]byte, width)...)}
		if width > 1 || d.slips() {
			c.Wide = 7
		}
		if one(d, true, false) {
			c.Inner = new(d.cells(int(c.Width), depth-1))
		}
		list = append(list, c)
	}
	return cells{List: &list}
}

func (dice) outward(name string, _ int) part {
	return partOf(name, shape{typ: reflect.TypeFor[table](), fill: func(d dice, v reflect.Value) {
		width := d.upTo(3)
		v.Set(reflect.ValueOf(table{uint8(width), d.cells(width, 3)}))
	}})
}

// ending is what only the end of a struct can have.
func (d dice) ending(depth int) part {
	if d.upTo(2) == 0 {
		first, second := d.pointer(d.closed(d.element(depth))), d.pointer(d.shape(depth))
		for _, s := range []*shape{&first, &second} {
			if s.spec().has("optional") && strings.HasPrefix(s.tag, "optional") {
				_, s.tag, _ = strings.Cut(s.tag, ",")
			}
			s.tag = join("optional=rest", s.tag)
		}
		p := partOf("First", first).then(partOf("Second", second).fill)
		p.fields, p.open, p.mayBeEmpty = append(p.fields, declare("Second", second.typ, second.tag)), true, true
		return p
	}
	p := partOf("Body", one(d, d.shape(depth), d.anyList("rest", depth)))
	if p.open = isOpen(p.fields[0].Type, specOf(p.fields[0])); one(d, true, false) {
		p.fields, p.mayBeEmpty = append(p.fields, declare("Trailer", reflect.TypeFor[uint32](), one(d, "u8", "u24be"))), false
		p = p.then(func(d dice, v reflect.Value) { v.FieldByName("Trailer").SetUint(uint64(d.upTo(255))) })
	}
	return p
}

// measured may put a size and a sum among the groups of fields, each over a range of them.
func (d dice) measured(groups [][]reflect.StructField, s *shape) [][]reflect.StructField {
	nameable := func(f reflect.StructField) bool {
		return f.Name != "_" && f.Tag.Get("wire") != "-" && !specOf(f).has("bits")
	}
	for _, word := range []string{"sizeof=", "sumof="} {
		if len(groups) == 0 || d.upTo(4) != 1 {
			continue
		}
		to := d.upTo(len(groups) - 1)
		from, at, last := d.upTo(to), d.upTo(to), groups[to][len(groups[to])-1]
		first := groups[from][0].Name
		if !nameable(last) || specOf(last).words["optional"] == "rest" {
			continue
		} else if !nameable(groups[from][0]) || d.upTo(3) == 1 {
			first, from = "", -1
		}
		t, tag := d.sourceType(), one(d, "u8", "u16be", "i24le")
		if word == "sumof=" {
			if t, tag = reflect.TypeFor[digest](), ""; one(d, true, false) {
				t, tag = reflect.TypeFor[adler](), one(d, "u32be", "u64le")
			}
			if !s.open {
				at = d.upTo(len(groups))
			}
		} else if s.open = s.open && to < len(groups)-1; at <= from {
			t, tag = d.source()
		}
		groups, s.mayBeEmpty = slices.Insert(groups, at, []reflect.StructField{declare("_", t, join(tag, word+first+".."+last.Name))}), false
	}
	return groups
}

// withExtent may put an extent among the groups of fields.
func (d dice) withExtent(groups [][]reflect.StructField) [][]reflect.StructField {
	var names []string
	for _, f := range slices.Concat(groups...) {
		if f.Name != "_" && f.Tag.Get("wire") != "-" && !specOf(f).has("bits") {
			names = append(names, f.Name)
		}
	}
	if names == nil || d.upTo(4) != 1 {
		return groups
	}
	last := d.upTo(len(names) - 1)
	covered := one(d, "", names[d.upTo(last)]) + ".." + one(d, "", names[last])
	return slices.Insert(groups, d.upTo(len(groups)), []reflect.StructField{declare("Where", extentType, "extentof="+covered)})
}
