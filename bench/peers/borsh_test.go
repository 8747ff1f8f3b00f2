package peers_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	bin "github.com/gagliardetto/binary"
	"github.com/stretchr/testify/require"
)

// account is the Account of examples/borsh, as gagliardetto/binary declares it.
type account struct {
	Name       string
	Balance    bin.Uint128
	Delegate   *[32]byte `bin:"optional"`
	Memo       *string   `bin:"optional"`
	Allowances map[string]uint64
	State      state
}

type state struct {
	Variant bin.BorshEnum `borsh_enum:"true"`
	Active  bin.EmptyVariant
	Frozen  frozen
	Closed  string
}

type frozen struct {
	Until int64
	Final bool
}

func randomAccount(random *rand.Rand) (a account, asJSON []byte, err error) {
	text := func() string {
		return strings.Repeat([]string{"a", "b", "é", "金"}[random.IntN(4)], random.IntN(5)) + fmt.Sprint(random.IntN(20))[1:]
	}
	a = account{Name: text(), Balance: bin.Uint128{Lo: random.Uint64(), Hi: random.Uint64() >> random.IntN(65)}}
	if random.IntN(2) == 0 {
		a.Delegate = &[32]byte{0: byte(random.Uint32()), 31: 1}
	}
	if random.IntN(2) == 0 {
		a.Memo = new(text())
	}
	for range random.IntN(6) {
		if a.Allowances == nil {
			a.Allowances = map[string]uint64{}
		}
		a.Allowances[text()] = random.Uint64()
	}
	var variants struct {
		Active *struct{}
		Frozen *frozen
		Closed *string
	}
	switch a.State.Variant = bin.BorshEnum(random.IntN(3)); a.State.Variant {
	case 0:
		variants.Active = &struct{}{}
	case 1:
		a.State.Frozen, variants.Frozen = frozen{int64(random.Uint64()), random.IntN(2) == 0}, &a.State.Frozen
	default:
		a.State.Closed, variants.Closed = text(), &a.State.Closed
	}
	balance := new(big.Int).Lsh(new(big.Int).SetUint64(a.Balance.Hi), 64)
	asJSON, err = json.Marshal(map[string]any{
		"Name": a.Name, "Balance": balance.Or(balance, new(big.Int).SetUint64(a.Balance.Lo)),
		"Delegate": a.Delegate, "Memo": a.Memo, "Allowances": a.Allowances, "State": variants,
	})
	return a, asJSON, err
}

// The example is a program, so its own type is reached through its flag -json.
func TestBorshExampleAgreesWithGagliardetto(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var values bytes.Buffer
	var want []string
	for range 2000 {
		a, asJSON, err := randomAccount(random)
		require.NoError(t, err)
		values.Write(asJSON)
		data, err := bin.MarshalBorsh(&a)
		require.NoError(t, err)
		want = append(want, hex.EncodeToString(data))
	}
	example := exec.CommandContext(t.Context(), "go", "run", "-C", "../..", "./examples/borsh", "-json")
	var stderr strings.Builder
	example.Stdin, example.Stderr = &values, &stderr
	out, err := example.Output()
	require.NoError(t, err, stderr.String())
	require.Equal(t, want, strings.Fields(string(out)))
}
