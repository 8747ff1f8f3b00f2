package peers_test

import (
	"bytes"
	"cmp"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	btcd "github.com/btcsuite/btcd/wire/v2"
	bin "github.com/gagliardetto/binary"
	xdr "github.com/stellar/go-xdr/xdr3"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// everyKind has the fields that all the libraries declare alike, and then each library's form of an enum.
type everyKind[Enum any] struct {
	Flag    bool
	U8      uint8
	I8      int8
	U16     uint16
	I16     int16
	U32     uint32
	I32     int32
	U64     uint64
	I64     int64
	F32     float32
	F64     float64
	Key     [5]byte
	Pair    [2]uint32
	Text    string
	Data    []byte
	Records []small
	Table   map[uint32]string
	Maybe   *uint64 `bin:"optional"`
	Enum    Enum
}

// mixed is a record of the kind that a chain has many of.
type mixed[Enum any] struct {
	Key    [32]byte
	Amount uint64
	Name   string
	Frozen bool
	Expiry *uint64 `bin:"optional"`
	Enum   Enum
}

type small struct {
	Name, Symbol string
	Supply       uint64
	Decimals     uint32
	Mutable      bool
	Rate         float64
}

type enum struct {
	_      wire.Union
	Empty  *struct{}
	Number *uint64
	Text   *string
}

type borshEnum struct {
	Variant bin.BorshEnum `borsh_enum:"true"`
	Empty   bin.EmptyVariant
	Number  uint64
	Text    string
}

type xdrEnum struct {
	Variant int32
	Number  *uint64
	Text    *string
}

func (xdrEnum) SwitchFieldName() string { return "Variant" }

func (xdrEnum) ArmForSwitch(variant int32) (string, bool) {
	if variant < 0 || variant > 2 {
		return "", false
	}
	return []string{"", "Number", "Text"}[variant], true
}

// An enumMaker gives one library's form of a variant.
type enumMaker[Enum any] func(variant int, number uint64, text string) Enum

func ourEnum(variant int, number uint64, text string) enum {
	return []enum{{Empty: &struct{}{}}, {Number: &number}, {Text: &text}}[variant]
}

func theirBorshEnum(variant int, number uint64, text string) borshEnum {
	return []borshEnum{{}, {Variant: 1, Number: number}, {Variant: 2, Text: text}}[variant]
}

func theirXDREnum(variant int, number uint64, text string) xdrEnum {
	return []xdrEnum{{}, {Variant: 1, Number: &number}, {Variant: 2, Text: &text}}[variant]
}

func randomText(r *rand.Rand) string {
	return strings.Repeat([]string{"a", "bc", "é"}[r.IntN(3)], r.IntN(7))
}

func randomSmall(r *rand.Rand) small {
	return small{"token " + randomText(r), "TKN", r.Uint64(), r.Uint32N(19), r.IntN(2) == 0, r.Float64()}
}

func randomMixed[Enum any](r *rand.Rand, makeEnum enumMaker[Enum]) mixed[Enum] {
	return mixed[Enum]{
		[32]byte(randomBytes(r, 32)), r.Uint64(), "name " + randomText(r), r.IntN(2) == 0, []*uint64{nil, new(r.Uint64())}[r.IntN(2)],
		makeEnum(r.IntN(3), r.Uint64(), randomText(r)),
	}
}

// randomKinds gives the same value for a seed, whatever the library. A table's order is not defined in go-xdr.
func randomKinds[Enum any](seed uint64, tableSize int, makeEnum enumMaker[Enum]) *everyKind[Enum] {
	r := rand.New(rand.NewPCG(seed, 0))
	m, n := randomMixed(r, makeEnum), r.Uint64()
	v := &everyKind[Enum]{
		m.Frozen, uint8(n), int8(n >> 8), uint16(n >> 4), int16(n >> 20), r.Uint32(), int32(r.Uint32()), r.Uint64(), int64(n), r.Float32(), r.NormFloat64(),
		[5]byte(m.Key[:]), [2]uint32{r.Uint32(), 1}, m.Name, randomBytes(r, r.IntN(6)), nil, nil, m.Expiry, m.Enum,
	}
	for range r.IntN(3) {
		v.Records = append(v.Records, randomSmall(r))
	}
	for i := range r.IntN(tableSize + 1) {
		if i == 0 {
			v.Table = map[uint32]string{}
		}
		v.Table[r.Uint32N(1000)] = randomText(r)
	}
	return v
}

// A peer is another library, on its own form of a type. Its decoder refuses bytes that are left over.
type peer[T any] struct {
	encode func(*T) ([]byte, error)
	decode func([]byte, *T) error
}

var errLeftOver = errors.New("bytes are left")

func gagliardetto[T any]() peer[T] {
	return peer[T]{func(v *T) ([]byte, error) { return bin.MarshalBorsh(v) }, func(data []byte, into *T) error {
		dec := bin.NewBorshDecoder(data)
		if err := dec.Decode(into); err != nil || !dec.HasRemaining() {
			return err
		}
		return errLeftOver
	}}
}

func goXDR[T any]() peer[T] {
	encode := func(v *T) ([]byte, error) {
		var out bytes.Buffer
		_, err := xdr.Marshal(&out, *v)
		return out.Bytes(), err
	}
	return peer[T]{encode, func(data []byte, into *T) error {
		if n, err := xdr.Unmarshal(bytes.NewReader(data), into); err != nil || n == len(data) {
			return err
		}
		return errLeftOver
	}}
}

// asOurs copies the fields that all libraries declare alike.
func asOurs[Enum any](v everyKind[Enum], e enum) everyKind[enum] {
	return everyKind[enum]{
		v.Flag, v.U8, v.I8, v.U16, v.I16, v.U32, v.I32, v.U64, v.I64, v.F32, v.F64, v.Key, v.Pair, v.Text, v.Data, v.Records, v.Table, v.Maybe, e,
	}
}

// agreeInFormat requires that the peer reads what we accept, and that we read what it writes.
func agreeInFormat[Enum any](t *testing.T, name string, tableSize int, p peer[everyKind[Enum]], makeEnum enumMaker[Enum], convert func(Enum) enum) {
	format := wire.Format(name)
	var samples []everyKind[enum]
	for seed := range uint64(200) {
		data, err := p.encode(randomKinds(seed, tableSize, makeEnum))
		require.NoError(t, err)
		samples = append(samples, *randomKinds(seed, tableSize, ourEnum))
		require.Equal(t, data, sample.Encode(t, &samples[seed], format))
	}
	wiretest.Of[everyKind[enum]](format).Agree(t, func(data []byte, v *everyKind[enum]) error {
		var theirs everyKind[Enum]
		if err := p.decode(data, &theirs); err != nil {
			return err
		}
		*v = asOurs(theirs, convert(theirs.Enum))
		return nil
	}, samples...)
}

func TestBorshAgreesWithGagliardetto(t *testing.T) {
	agreeInFormat(t, "borsh", 4, gagliardetto[everyKind[borshEnum]](), theirBorshEnum, func(e borshEnum) enum {
		return ourEnum(int(e.Variant), e.Number, e.Text)
	})
}

func TestXDRAgreesWithStellar(t *testing.T) {
	agreeInFormat(t, "xdr", 1, goXDR[everyKind[xdrEnum]](), theirXDREnum, func(e xdrEnum) enum {
		return ourEnum(int(e.Variant), *cmp.Or(e.Number, new(uint64)), *cmp.Or(e.Text, new(string)))
	})
}

// plainTx is Bitcoin's transaction without witnesses, and without tags.
type plainTx struct {
	Version  int32
	Inputs   []plainInput
	Outputs  []btcd.TxOut
	LockTime uint32
}

type plainInput struct {
	Previous btcd.OutPoint
	Script   string
	Sequence uint32
}

func TestBitcoinAgreesWithBtcd(t *testing.T) {
	wiretest.Of[plainTx](wire.Format("bitcoin")).Agree(noneStricter{t}, func(data []byte, tx *plainTx) error {
		msg, err := readWithBtcd(data)
		tx.Version, tx.LockTime = msg.Version, msg.LockTime
		for _, in := range msg.TxIn {
			tx.Inputs = append(tx.Inputs, plainInput{in.PreviousOutPoint, string(in.SignatureScript), in.Sequence})
		}
		for _, out := range msg.TxOut {
			tx.Outputs = append(tx.Outputs, *out)
		}
		return err
	})
}

func mixedList[Enum any](makeEnum enumMaker[Enum]) *[]mixed[Enum] {
	random, list := rand.New(rand.NewPCG(1, 1)), make([]mixed[Enum], 2000)
	for i := range list {
		list[i] = randomMixed(random, makeEnum)
	}
	return &list
}

func inFormat[T any](name string, v *T) contender {
	format := wire.Format(name)
	return contend("strictwire", v,
		func(v *T) ([]byte, error) { return wire.Marshal(v, format) },
		func(data []byte, into *T) error { return wire.Unmarshal(data, into, format) })
}

func (p peer[T]) on(name string, v *T) contender { return contend(name, v, p.encode, p.decode) }

var oneSmall = new(randomSmall(rand.New(rand.NewPCG(1, 1))))

func borshList() []contender {
	return []contender{inFormat("borsh", mixedList(ourEnum)), gagliardetto[[]mixed[borshEnum]]().on("gagliardetto", mixedList(theirBorshEnum))}
}

func borshSmall() []contender {
	return []contender{inFormat("borsh", oneSmall), gagliardetto[small]().on("gagliardetto", oneSmall)}
}

func xdrList() []contender {
	return []contender{inFormat("xdr", mixedList(ourEnum)), goXDR[[]mixed[xdrEnum]]().on("go-xdr", mixedList(theirXDREnum))}
}

func xdrSmall() []contender {
	return []contender{inFormat("xdr", oneSmall), goXDR[small]().on("go-xdr", oneSmall)}
}

func BenchmarkPeersUnmarshalBorshList(b *testing.B) { decodeEach(b, borshList()) }

func BenchmarkPeersMarshalBorshList(b *testing.B) { encodeEach(b, borshList()) }

func BenchmarkPeersUnmarshalBorshRecord(b *testing.B) { decodeEach(b, borshSmall()) }

func BenchmarkPeersMarshalBorshRecord(b *testing.B) { encodeEach(b, borshSmall()) }

func BenchmarkPeersUnmarshalXDRList(b *testing.B) { decodeEach(b, xdrList()) }

func BenchmarkPeersMarshalXDRList(b *testing.B) { encodeEach(b, xdrList()) }

func BenchmarkPeersUnmarshalXDRRecord(b *testing.B) { decodeEach(b, xdrSmall()) }

func BenchmarkPeersMarshalXDRRecord(b *testing.B) { encodeEach(b, xdrSmall()) }
