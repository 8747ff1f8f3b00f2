package main

import (
	"encoding/hex"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func Example() {
	if err := explainOne(); err != nil {
		panic(err)
	}
	// Output:
	//    0  05 00 00 00              Name (count)               u32le   5
	//    4  76 61 75 6c 74           Name                       utf8    "vault"
	//    9  00 00 00 00 00 00 00 ..  Balance                    u128le  18446744073709551616
	//   25  00                       Delegate (presence)        bool    false
	//   26  01                       Memo (presence)            bool    true
	//   27  02 00 00 00              Memo (count)               u32le   2
	//   31  68 69                    Memo                       utf8    "hi"
	//   33  02 00 00 00              Allowances (count)         u32le   2
	//   37  04 00 00 00              Allowances[0].key (count)  u32le   4
	//   41  66 6f 6f 64              Allowances[0].key          utf8    "food"
	//   45  2c 01 00 00 00 00 00 00  Allowances[0].value        u64le   300
	//   53  04 00 00 00              Allowances[1].key (count)  u32le   4
	//   57  72 65 6e 74              Allowances[1].key          utf8    "rent"
	//   61  84 03 00 00 00 00 00 00  Allowances[1].value        u64le   900
	//   69  01                       State (case)               u8      1 (Frozen)
	//   70  ff ff ff ff ff ff ff ff  State.Frozen.Until         i64le   -1
	//   78  01                       State.Frozen.Final         bool    true
}

// Some Borsh libraries accept these. The specification does not.
func TestRefusesWhatBorshRefuses(t *testing.T) {
	const start, entry = "00000000" + "00000000000000000000000000000000", "0000000000000000"
	for text, want := range map[string]error{
		start + "02" + "00" + "00000000" + "00":                                          wire.ErrInvalid,
		start + "0000" + "02000000" + "0100000062" + entry + "0100000061" + entry + "00": wire.ErrNonCanonical,
		start + "0000" + "00000000" + "01" + entry + "02":                                wire.ErrInvalid,
		start + "0000" + "00000000" + "03":                                               wire.ErrUnknownCase,
	} {
		data, err := hex.DecodeString(text)
		require.NoError(t, err)
		assert.ErrorIs(t, wire.Unmarshal(data, new(Account), borsh), want)
	}
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[struct {
		_ wire.Defaults `wire:"borsh"`
		Account
	}](t)
}
