package tag

import (
	"fmt"
	"regexp"
	"strings"
)

// A HintedError is a mistake with what to write in its place, for where no whole tag can be offered.
type HintedError struct {
	Problem, Hint string
}

func (e *HintedError) Error() string { return e.Problem }

// Hinted returns one.
func Hinted(hint, format string, args ...any) error {
	return &HintedError{fmt.Sprintf(format, args...), hint}
}

// KeepOne is the hint for two words that conflict.
const KeepOne = "keep the one that your spec means"

// otherNames is what other libraries and specs call some encodings.
var otherNames = map[string]string{
	"uleb128 uvarint varuint":       "write leb128",
	"varint vint varlen":            "write the one that your spec means: leb128 (Protobuf), zigzag (Avro, Kafka), compactsize (Bitcoin) or quicvarint",
	"shortvec short_vec compactu16": "Solana's compact-u16 is leb128,max=0xffff",
	"compact":                       "write scalecompact for SCALE's, compactsize for Bitcoin's, or leb128,max=0xffff for Solana's",
	"rlp rlpstring rlplist":         `write size=rlpstring or size=rlplist, or pass wire.Format("rlp")`,
	"cstring nul nulterminated":     "write end=00",
	"omitempty option nullable":     "write optional on a pointer, if= with a condition, or null= with the count that stands for nil",
	"le be little big bigendian":    "give the width too, as in u32be, or put le or be in a field _ wire.Defaults",
}

var (
	widthAlone = regexp.MustCompile(`^([uif])(?:int|loat)?(16|24|32|40|48|56|64|128|256)$`)
	anyWidth   = regexp.MustCompile(`^[ui]\d+[lb]e$`)
)

func errUnknownWord(token string) error {
	hint, lower := "", strings.ToLower(token)
	for names, advice := range otherNames {
		if strings.Contains(" "+names+" ", " "+lower+" ") {
			hint = advice
		}
	}
	if m := widthAlone.FindStringSubmatch(lower); m != nil {
		hint = fmt.Sprintf("add the byte order: %s%sle or %[1]s%[2]sbe", m[1], m[2])
	} else if anyWidth.MatchString(lower) {
		hint = "a width is 16 to 64 in steps of 8, or 128 or 256; one byte is u8 or i8, and any other width is bits="
	}
	return Hinted(hint, "unknown keyword %q", token)
}
