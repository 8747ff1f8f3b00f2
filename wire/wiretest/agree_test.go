package wiretest_test

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire/wiretest"
)

type (
	order struct {
		Urgent bool
		Lines  []orderLine `wire:"u8"`
	}
	orderLine struct {
		Count uint16 `wire:"u16be,max=5000"`
	}
)

// parseOrder is the parser that tags replace. It takes any byte for a bool, and panics on short input.
func parseOrder(data []byte, o *order) error {
	o.Urgent, o.Lines = data[0] != 0, []orderLine{}
	for i := range int(data[1]) {
		count := binary.BigEndian.Uint16(data[2+2*i:])
		if count > 5000 {
			return errors.New("too many")
		}
		o.Lines = append(o.Lines, orderLine{count})
	}
	return nil
}

func agreement(t *testing.T, old func([]byte, *order) error) *recorder {
	r := &recorder{TB: t}
	wiretest.Agree(r, old)
	return r
}

func TestAgreeLogsWhatOnlyTheOldDecoderAccepts(t *testing.T) {
	r := agreement(t, parseOrder)
	assert.Empty(t, r.failure)
	assert.Equal(t, 1, strings.Count(r.log, "refused here as invalid"))
	assert.Equal(t, 1, strings.Count(r.log, "refused here as trailing"))
	assert.Equal(t, 2, strings.Count(r.log, "only the old decoder accepts"))
}

func TestAgreeNamesTheFieldThatDiffers(t *testing.T) {
	r := agreement(t, func(data []byte, o *order) error {
		err := parseOrder(data, o)
		if len(o.Lines) > 1 {
			o.Lines[1].Count++
		}
		return err
	})
	assert.Regexp(t, `Lines\[1\].Count is \d+ here, and \d+ in the old decoder\nbytes: `, r.failure)
}

func TestAgreeFailsOnWhatOnlyTheTagsAccept(t *testing.T) {
	hasLimit := func(o *order) bool { return slices.Contains(o.Lines, orderLine{5000}) }
	assert.Contains(t, agreement(t, func(data []byte, o *order) error {
		if err := parseOrder(data, o); err != nil || !hasLimit(o) {
			return err
		}
		return errors.New("one too many")
	}).failure, "the old decoder refuses what is accepted here: one too many")

	assert.Contains(t, agreement(t, func([]byte, *order) error { panic("no") }).failure, "accepted here: panic: no")
}

func TestTagsAgreeWithTheOldParser(t *testing.T) {
	wiretest.Agree(t, parseOrder)
}
