package tag

import (
	"errors"
	"fmt"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// Defaults is what a value gets where its own tag is silent.
type Defaults struct {
	Order                 string // "le", "be" or ""
	Count, Case, Optional *number.Encoding
	SortedBytes, Binary   bool
	Word                  int  // or 0
	RLP                   bool // values get frames, which no setting but the format's name can ask for
}

const rlp = "rlp"

var formats = map[string]string{
	"borsh":   "le,count=u32le,case=u8,optional=u8",
	"bcs":     "le,count=leb128,case=leb128,optional=u8,sorted=bytes",
	"scale":   "le,count=scalecompact,case=u8,optional=u8",
	"bincode": "le,count=u64le,case=u32le,optional=u8",
	"xdr":     "be,count=u32be,case=i32be,optional=u32be,binary,word=4",
	"bitcoin": "le,count=compactsize,binary",
	rlp:       "binary",
}

// DefaultsChoices says what [ParseDefaults] takes.
const DefaultsChoices = "start with rlp, borsh, bcs, scale, bincode, xdr or bitcoin if you wish, then give any of these once: le or be, " +
	"count=ENC, case=ENC, optional=ENC, sorted=bytes, binary, word=4; ENC is an integer's encoding, such as u8, u32le or leb128"

// ParseDefaults reads settings, which may start with the name of a format. The empty text is no settings.
func ParseDefaults(text string) (d Defaults, err error) {
	if text == "" {
		return d, nil
	}
	settings := strings.Split(text, ",")
	if named, ok := formats[settings[0]]; ok {
		d, _ = ParseDefaults(named)
		d.RLP = settings[0] == rlp
		settings = settings[1:]
	}
	given := map[string]string{}
	for _, setting := range settings {
		kind, err := d.set(setting)
		if err != nil {
			return d, err
		}
		if earlier, ok := given[kind]; ok {
			return d, fmt.Errorf("the setting %s repeats or conflicts with %s", setting, earlier)
		}
		given[kind] = setting
	}
	if d.Word != 0 && d.Order == "" {
		return d, errors.New("the setting word= needs le or be")
	}
	return d, nil
}

func (d *Defaults) set(setting string) (kind string, err error) {
	name, value, _ := strings.Cut(setting, "=")
	encodings := map[string]**number.Encoding{"count": &d.Count, "case": &d.Case, "optional": &d.Optional}
	switch enc := number.Lookup(value); {
	case setting == "le" || setting == "be":
		d.Order, name = setting, "order"
	case setting == "sorted=bytes":
		d.SortedBytes = true
	case setting == "binary":
		d.Binary = true
	case name == "word" && isWordSize(value):
		d.Word, _ = between(value, 2, 8)
	case encodings[name] != nil && enc != nil && enc.CanCount():
		*encodings[name] = enc
	case formats[setting] != "":
		return "", fmt.Errorf("the format %s must be the first setting", setting)
	default:
		return "", fmt.Errorf("unknown setting %q", setting)
	}
	return name, nil
}

func isWordSize(text string) bool {
	size, err := between(text, 2, 8)
	return err == nil && size&(size-1) == 0
}

// String returns settings that give d.
func (d Defaults) String() string {
	var settings []string
	add := func(has bool, setting string) {
		if has {
			settings = append(settings, setting)
		}
	}
	add(d.RLP, rlp)
	add(d.Order != "", d.Order)
	for i, enc := range []*number.Encoding{d.Count, d.Case, d.Optional} {
		if enc != nil {
			add(true, []string{"count=", "case=", "optional="}[i]+enc.Name)
		}
	}
	add(d.SortedBytes, "sorted=bytes")
	add(d.Binary, "binary")
	add(d.Word != 0, fmt.Sprint("word=", d.Word))
	return strings.Join(settings, ",")
}
