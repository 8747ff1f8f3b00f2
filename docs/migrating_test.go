package docs_test

import (
	"bytes"
	"encoding"
	"errors"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

type Record struct {
	Kind uint8
	Data []byte `wire:"u8,max=80"`
}

var records = wire.MustCompile[Record](wire.EmptyNotNil(), wire.Unshared())

func (rec *Record) Serialize(w io.Writer) error       { return records.Write(w, rec) }
func (rec *Record) Deserialize(r io.Reader) error     { return records.Read(r, rec) }
func (rec *Record) MarshalBinary() ([]byte, error)    { return records.Marshal(rec) }
func (rec *Record) UnmarshalBinary(data []byte) error { return records.Unmarshal(data, rec) }

func (rec *Record) ReadFrom(r io.Reader) (int64, error) {
	counted := &io.LimitedReader{R: r, N: math.MaxInt64}
	err := records.Read(counted, rec)
	return math.MaxInt64 - counted.N, err
}

// oldParser is the code that the tags replace.
func oldParser(data []byte, rec *Record) error {
	if len(data) < 2 || data[1] > 80 || len(data) != 2+int(data[1]) {
		return errors.New("bad record")
	}
	*rec = Record{Kind: data[0], Data: data[2:]}
	return nil
}

func TestRecordAgreesWithTheOldParser(t *testing.T) {
	wiretest.Agree(t, oldParser)
}

func TestTheMethodsOfARecord(t *testing.T) {
	var (
		_ encoding.BinaryMarshaler   = new(Record)
		_ encoding.BinaryUnmarshaler = new(Record)
		_ io.ReaderFrom              = new(Record)
	)
	hi := Record{7, []byte("hi")}
	empty := Record{8, []byte{}}
	var stream bytes.Buffer
	require.NoError(t, errors.Join(hi.Serialize(&stream), empty.Serialize(&stream)))
	require.Equal(t, []byte{7, 2, 'h', 'i', 8, 0}, stream.Bytes())

	var rec Record
	n, err := rec.ReadFrom(&stream)
	require.NoError(t, err)
	assert.Equal(t, int64(4), n)
	assert.Equal(t, hi, rec)
	require.NoError(t, rec.Deserialize(&stream))
	assert.Equal(t, empty, rec)
	_, err = rec.ReadFrom(&stream)
	assert.Equal(t, io.EOF, err)

	data, err := hi.MarshalBinary()
	require.NoError(t, err)
	assert.Equal(t, []byte{7, 2, 'h', 'i'}, data)
	require.NoError(t, rec.UnmarshalBinary(data))
	assert.Equal(t, hi, rec)
}
