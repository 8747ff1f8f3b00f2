package rgb_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/internal/conformance"
	"github.com/strictwire/strictwire/types/rgb"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

const (
	specID    = "contract:J6eX3eDp-YkywIQj-bSprBUK-Knq8h3p-glkLTcf-Kp9G~aM"
	packageID = "contract:dOajanujlIxD7UZTwXI~hCa7yMA4AWuUOeWegE_~XJXV9~e0"
)

func TestVectors(t *testing.T) {
	conformance.Protocol{Vectors: 17, Types: []reflect.Type{
		reflect.TypeFor[rgb.AssetSpec](), reflect.TypeFor[rgb.ContractTerms](), reflect.TypeFor[rgb.GlobalState](), reflect.TypeFor[rgb.Contract](),
	}}.Run(t)
}

func TestBareValuesOfTheSpec(t *testing.T) {
	conformance.Encodes(t, "05524742323040420f0000000000", &struct {
		Name  string `wire:"leb128"`
		Value uint64 `wire:"u64le"`
	}{"RGB20", 1_000_000})
	conformance.Encodes(t, "ff", new(uint8(255)))
	conformance.Encodes(t, "ffff", new(uint16(65535)), wire.Tag("u16le"))
	conformance.Encodes(t, "40420f00", new(uint32(1_000_000)), wire.Tag("u32le"))
	conformance.Encodes(t, "40420f0000000000", new(uint64(1_000_000)), wire.Tag("u64le"))
	conformance.Encodes(t, "00", new(false))
	conformance.Encodes(t, "01", new(true))
	for text, s := range map[string]string{
		"00": "", "03524742": "RGB", "074e494154434b52": "NIATCKR", "0e4e4941206173736574206e616d65": "NIA asset name",
		"094e4941207465726d73": "NIA terms", "8001 41*128": strings.Repeat("A", 128), "c801 41*200": strings.Repeat("A", 200),
	} {
		conformance.Encodes(t, text, &s, wire.Tag("leb128"))
	}
	for text, n := range map[string]uint64{"00": 0, "07": 7, "7f": 127, "8001": 128, "c801": 200, "ac02": 300, "808001": 16384} {
		conformance.Encodes(t, text, &n, wire.Tag("leb128"))
	}
	vec, option := wire.Tag("leb128,dive,leb128"), wire.Tag("optional,leb128")
	conformance.Encodes(t, "02 03524742 023230", &[]string{"RGB", "20"}, vec)
	conformance.Encodes(t, "00", new([]string), vec)
	conformance.Encodes(t, "00", new(*string), option)
	conformance.Encodes(t, "010474657374", new(new("test")), option)
	conformance.Encodes(t, "02 03524742 023230", new(rgb.MapValues(map[uint64]string{2001: "20", 300: "RGB"})), vec)
}

var state = rgb.GlobalState{
	Spec:   rgb.AssetSpec{Ticker: "NIATCKR", Name: "NIA asset name", Precision: 8},
	Terms:  rgb.ContractTerms{Text: "NIA terms"},
	Supply: rgb.Amount{Value: 1_000_000},
}

func TestFieldByField(t *testing.T) {
	conformance.Encodes(t, "074e494154434b520e4e4941206173736574206e616d650800", &state.Spec)
	conformance.Encodes(t, "094e4941207465726d7300", &state.Terms)
	conformance.Encodes(t, "40420f0000000000", &state.Supply)
	conformance.Encodes(t, "01 61 01 01 62", &rgb.ContractTerms{Text: "a", Media: new("b")})
	conformance.Matches(t, "with details", &rgb.AssetSpec{Ticker: "BTC", Name: "Bitcoin", Precision: 8, Details: new("test")})
	conformance.Matches(t, "spec example, appendix B", &state)
	conformance.Matches(t, "published by the rgb20 package", &rgb.Contract{
		Spec: rgb.AssetSpec{Ticker: "NIATCKR", Name: "NIA asset name"}, Terms: state.Terms, Supply: rgb.Amount{Value: 666},
		TxID: hashing.Digest(conformance.Bytes(t, "c02a2770affd5506c8a4a92085de01bc20710bfaf6da552e92329f188e53f022")), Vout: 1,
	})
}

func TestGlobalStateEntries(t *testing.T) {
	data, err := wire.Marshal(&state)
	require.NoError(t, err)
	assert.EqualValues(t, limits.RGBGlobalStateEntries, data[0])
	data[0]++
	assert.ErrorIs(t, wire.Unmarshal(data, new(rgb.GlobalState)), wire.ErrInvalid)
}

func TestGenesisID(t *testing.T) {
	genesis := rgb.Genesis{GlobalState: state, UTXO: [32]byte(conformance.Bytes(t, "6a12c58f92d73cd8a685c55b3f0e7d5e2b4a1c23456789abcdef0123456789ab"))}
	id, err := genesis.ID()
	require.NoError(t, err)
	assert.Equal(t, "contract:3o~V0vg8-BQ_Gxc_-~4yBghP-E8KM88V-xY7sk9w-egrVNtM", id.String())

	genesis.GlobalState.Terms.Text = "\xff"
	_, err = genesis.ID()
	assert.ErrorIs(t, err, wire.ErrInvalid)
}

func TestParseID(t *testing.T) {
	id, err := rgb.ParseID(specID)
	require.NoError(t, err)
	assert.Equal(t, "27a797dde0e9624cb02108db4a9ac150a2a7abc877a609642d371f2a9f46fda3", id.Digest.String())

	var both []rgb.ID
	text := `["` + specID + `","` + packageID + `"]`
	require.NoError(t, json.Unmarshal([]byte(text), &both))
	again, err := json.Marshal(both)
	require.NoError(t, err)
	assert.Equal(t, text, string(again))

	for name, bad := range map[string]string{
		"empty":           "",
		"no digits":       "contract:",
		"other prefix":    strings.Replace(specID, "contract", "schema", 1),
		"wrong checksum":  strings.Replace(packageID, "dOaj", "dOak", 1),
		"no checksum":     strings.ReplaceAll(specID, "-", ""),
		"moved dash":      strings.Replace(specID, "p-Y", "-pY", 1),
		"spare bits":      strings.Replace(specID, "~aM", "~aN", 1),
		"line break":      specID + "\n",
		"standard base64": strings.Replace(specID, "~", "/", 1),
		"too long":        packageID + "AAAA",
	} {
		_, err := rgb.ParseID(bad)
		assert.ErrorIs(t, err, rgb.ErrBaid64, name)
	}
}

func TestTheFormatIsLocked(t *testing.T) {
	wiretest.Golden[rgb.AssetSpec](t, "testdata/golden/AssetSpec.jsonl")
	wiretest.Golden[rgb.ContractTerms](t, "testdata/golden/ContractTerms.jsonl")
	wiretest.Golden[rgb.Amount](t, "testdata/golden/Amount.jsonl")
	wiretest.Golden[rgb.Contract](t, "testdata/golden/Contract.jsonl")
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[rgb.AssetSpec](t)
	wiretest.Check[rgb.ContractTerms](t)
	wiretest.Check[rgb.Amount](t)
	wiretest.Check[rgb.GlobalState](t)
	wiretest.Check[rgb.Genesis](t)
	wiretest.Check[rgb.Contract](t)
}

func TestLongContractFitsDefaultBudgets(t *testing.T) {
	conformance.FitsDefaultBudgets[rgb.Contract](t, conformance.Bytes(t, "00 00 00 00 808040 41*1048576 00 00*44"))
}

func FuzzContract(f *testing.F) { wiretest.Fuzz[rgb.Contract](f) }

func FuzzBaid64(f *testing.F) {
	f.Add(specID)
	f.Add(packageID)
	f.Fuzz(func(t *testing.T, text string) {
		if id, err := rgb.ParseID(text); err == nil {
			require.Equal(t, text, id.String())
		}
		id := rgb.ID{Chunked: len(text)%2 == 0}
		copy(id.Digest[:], text)
		parsed, err := rgb.ParseID(id.String())
		require.NoError(t, err)
		require.Equal(t, id, parsed)
	})
}
