package reference_test

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
)

func declare(name string, t reflect.Type, tag string) reflect.StructField {
	f := reflect.StructField{Name: name, Type: t, Tag: reflect.StructTag(fmt.Sprintf("wire:%q", tag))}
	if name == "_" {
		f.PkgPath = "reference_test"
	}
	return f
}

// union has no discriminant of its own if encoding is empty.
func (d dice) union(encoding string, depth int) shape {
	s := shape{sortable: encoding != "", mayBeEmpty: encoding == ""}
	fields, arms := []reflect.StructField{declare("_", unionType, encoding)}, []shape{{}}
	for i, c := range []int{5, 0, 127}[:1+d.upTo(2)] {
		arm, cases := d.shape(depth), fmt.Sprintf("case=%d", c)
		if encoding == "" && c == 5 {
			cases += "|6"
		} else if c == 127 && encoding != "" && encoding[0] == 'i' {
			cases = "case=-1"
		}
		fields = append(fields, declare(fmt.Sprint("Arm", i), reflect.PointerTo(arm.typ), join(cases, arm.tag)))
		arms, s.open = append(arms, arm), s.open || arm.open
	}
	s.typ = reflect.StructOf(fields)
	s.fill = func(d dice, v reflect.Value) {
		count := 1
		if d.slips() {
			count = one(d, 0, 2)
		}
		for range count {
			i := 1 + d.upTo(len(arms)-2)
			v.Field(i).Set(reflect.New(arms[i].typ))
			arms[i].fill(d, v.Field(i).Elem())
		}
	}
	return s
}

// member is a field of a struct, with the earlier field that it depends on, if any.
type member struct {
	shape
	name   string
	source *reflect.StructField
	states func(v reflect.Value) *big.Int // what the source should say
}

func (d dice) member(name string, depth int) member {
	m := member{name: name}
	sourceName, sourceEncoding := name+"Source", one(d, countEncodings...)
	sourceType := reflect.TypeOf(one[any](d, uint8(0), uint16(0), uint64(0), int32(0)))
	m.source = new(declare(sourceName, sourceType, sourceEncoding))
	path := sourceName
	if one(d, true, false) {
		m.source, path = new(declare(sourceName, reflect.StructOf([]reflect.StructField{*m.source}), "")), path+"."+path
	}
	listWith := func(rule string) shape {
		s := shape{tag: join(rule, one(d, "", "max=3")), mayBeEmpty: true}
		return one(d, func() shape { return d.byteString(s) }, func() shape { return d.list(s, depth) }, func() shape { return d.mapping(s, depth) })()
	}
	switch one(d, "plain", "plain", "plain", "plain", "plain", "len", "lenof", "size", "switch", "blank", "skipped") {
	case "len":
		m.shape, m.states = listWith("len="+path), func(v reflect.Value) *big.Int { return big.NewInt(int64(v.Len())) }
	case "lenof":
		m.shape, m.source = listWith(""), new(declare("_", sourceType, join(sourceEncoding, "lenof="+name)))
	case "size":
		content := d.shape(depth)
		m.shape = d.framed(content, path)
		m.mayBeEmpty = true
		m.states = func(v reflect.Value) *big.Int {
			b, _ := encode(v, content.spec(), context{})
			return big.NewInt(int64(len(b)))
		}
	case "switch":
		m.shape = d.union("", depth)
		m.tag = "switch=" + path
		m.states = func(v reflect.Value) *big.Int { return big.NewInt([]int64{6, 0, 127, 9}[append(setArms(v), 4)[0]-1]) }
	case "blank":
		m.shape, m.name, m.source = one(d, d.byteArray(), shape{typ: sourceType, tag: join(sourceEncoding, one(d, "", "const=7"))}), "_", nil
	case "skipped":
		m.shape, m.source = shape{typ: reflect.TypeFor[chan int](), tag: "-", mayBeEmpty: true, fill: func(dice, reflect.Value) {}}, nil
	default:
		m.shape, m.source = d.shape(depth), nil
	}
	return m
}

func (d dice) structure(depth int) shape {
	s := shape{mayBeEmpty: true}
	var members []member
	var fields []reflect.StructField
	for i, count := 0, one(d, 0, 1, 2, 2, 3, 3, 4, 6); i < count; i++ {
		m := d.member(fmt.Sprint("F", i), depth)
		if m.open && i < count-1 {
			m.shape = d.framed(m.shape, "u16be")
		}
		if m.source != nil {
			fields = slices.Insert(fields, d.upTo(len(fields)), *m.source)
		}
		members, fields = append(members, m), append(fields, declare(m.name, m.typ, m.tag))
		s.open, s.mayBeEmpty = m.open, s.mayBeEmpty && m.mayBeEmpty && m.source == nil
	}
	s.typ = reflect.StructOf(fields)
	s.fill = func(d dice, v reflect.Value) {
		for _, m := range members {
			if m.name == "_" {
				continue
			}
			m.fill(d, v.FieldByName(m.name))
			if m.states != nil && !d.slips() {
				source := v.FieldByName(m.source.Name)
				if source.Kind() == reflect.Struct {
					source = source.Field(0)
				}
				setInteger(source, m.states(v.FieldByName(m.name)))
			}
		}
	}
	return s
}
