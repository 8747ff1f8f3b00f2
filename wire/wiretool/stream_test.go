package wiretool_test

import (
	"bufio"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/wiretool"
)

type reading struct {
	Sensor uint8  `wire:"max=9"`
	Value  uint16 `wire:"u16be"`
}

func TestStream(t *testing.T) {
	const values = "{\"Sensor\":1,\"Value\":2}\n{\"Sensor\":3,\"Value\":4}\n"
	for input, flag := range map[string]string{"010002\n030004\n": "-hex", "01 00 02 03 00 04": "-stream", raw("010002030004"): "-raw", "AQ==\nAAIDAAQ=\n": "-base64"} {
		assert.Equal(t, result{exitValid, values, ""}, run[reading](input, "-stream", "-value", flag), input)
	}
	assert.Equal(t, result{exitValid, values, "tool: the input is taken as raw bytes\n"}, run[reading](raw("010002030004"), "-stream", "-value"))
	assert.Equal(t, result{exitValid, "010002\n030004\n", ""}, run[reading](inUTF16("\ufeff"+values, false), "-stream", "-encode"))
	assert.Equal(t, result{exitValid, "", ""}, run[reading]("", "-stream"))
	assert.Equal(t, exitValid, run[reading]("010002030004", "-stream", "-max-bytes=3").status)
	assert.Contains(t, run[reading]("010002", "-stream", "-max-bytes=2").stdout, "exceeds MaxBytes 2")
	assert.Contains(t, run[struct{}]("00", "-stream").stderr, "takes no bytes")
}

func TestAFaultInAStream(t *testing.T) {
	assert.Equal(t, result{exitRefused, `  0  01                       Sensor  u8     1
  1  00 02                    Value   u16be  2

valid:       value 1, T of 3 bytes

  3  03                       Sensor  u8  3
! 4  00                       Value: needs 2 bytes, and the input has 1 left

refused:     value 2, which starts at byte 3: Value at byte 4: needs 2 bytes, and the input has 1 left
`, ""}, run[reading]("0100020300", "-stream"))

	lines := strings.Split(run[reading]("0100020a0000010002", "-stream", "-json").stdout, "\n")
	require.Len(t, lines, 3)
	assert.JSONEq(t, `{"type": "T", "number": 2, "offset": 3, "valid": false, "spans": [],
		"error": {"message": "value 2, which starts at byte 3: Sensor at byte 3: value 10 exceeds max 9", "class": "limit", "path": "Sensor", "offset": 3}}`, lines[1])

	got := run[reading]("010002\n03zz", "-stream", "-value")
	assert.Equal(t, result{exitMisuse, "{\"Sensor\":1,\"Value\":2}\n", got.stderr}, got)
	assert.Contains(t, got.stderr, "line 2, column 3")

	got = run[reading](`{"Sensor":1,"Value":2} {"Sensor":1}`, "-stream", "-encode")
	assert.Equal(t, result{exitRefused, "010002\n", "tool: value 2: Value: the field is missing\n"}, got)
	assert.Equal(t, exitMisuse, run[reading](`{"Sensor":`, "-stream", "-encode").status)
	assert.Equal(t, exitRefused, runFrom(&endless{fill: '1'}, rgbTypes, "-stream", "-encode", "-max-bytes=999", "byte").status)
}

func TestAStreamShowsEachValueBeforeItWaits(t *testing.T) {
	for flag, input := range map[string]string{"-raw": raw("010002"), "-hex": "010002\n", "-base64": "AQAC\n"} {
		stdin, toTool := io.Pipe()
		fromTool, stdout := io.Pipe()
		go wiretool.Run([]string{"tool", "-stream", "-value", flag, "T"}, stdin, stdout, io.Discard, wiretool.Of[reading]("T"))
		for range 2 {
			_, err := io.WriteString(toTool, input)
			require.NoError(t, err)
			line, err := bufio.NewReader(fromTool).ReadString('\n')
			require.NoError(t, err)
			assert.JSONEq(t, `{"Sensor":1,"Value":2}`, line)
		}
		require.NoError(t, toTool.Close())
	}
}

// heapAtEnd is the end of an input. It notes the memory in use there.
type heapAtEnd struct{ runtime.MemStats }

func (h *heapAtEnd) Read([]byte) (int, error) {
	runtime.GC()
	runtime.ReadMemStats(&h.MemStats)
	return 0, io.EOF
}

func TestAStreamTakesConstantMemory(t *testing.T) {
	var start, end heapAtEnd
	stdin := io.MultiReader(&start, io.LimitReader(new(endless), 16<<20), &end)
	require.Equal(t, exitValid, wiretool.Run([]string{"tool", "-stream", "-value", "T"}, stdin, io.Discard, io.Discard, wiretool.Of[[4096]byte]("T")))
	assert.Less(t, end.HeapAlloc, start.HeapAlloc+2<<20)
}
