package docs_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
	"github.com/strictwire/strictwire/wire/wiretool"
)

type Checkpoint struct {
	_       [2]byte  `wire:"const=4350"`
	First   uint32   `wire:"u32be"`
	Last    uint32   `wire:"u32be"`
	Signers []uint16 `wire:"u8,min=1,max=16,sorted,dive,u16be"`
	Reason  Reason   `wire:"size=leb128"`
}

type Reason struct {
	_         wire.Union `wire:"u8"`
	Scheduled *struct{}  `wire:"case=0"`
	Manual    *string    `wire:"case=1,rest,max=200"`
}

var errBackwards = errors.New("the last height is below the first")

func (c *Checkpoint) CheckWire() error {
	if c.Last < c.First {
		return errBackwards
	}
	return nil
}

var checkpointID = hashing.Domain{Algorithm: hashing.SHA256, Tag: "checkpoint/v1"}

func (c *Checkpoint) ID() (hashing.Digest, error) { return checkpointID.SumValue(c) }

// The ID is from sha256sum.
func Example_tutorial() {
	c := Checkpoint{First: 100, Last: 199, Signers: []uint16{3, 7}, Reason: Reason{Manual: new("fork")}}
	data, err := wire.Marshal(&c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", data)
	fmt.Println(c.ID())
	// Output:
	// 435000000064000000c702000300070501666f726b
	// b1e3d1300c3c9095c0936a1af615bd55e1b162768a34ea4e3cc7dc347bb9403c <nil>
}

func TestCheckpoint(t *testing.T) { wiretest.Check[Checkpoint](t) }

func FuzzCheckpoint(f *testing.F) { wiretest.Fuzz[Checkpoint](f) }

func Example_tutorialDump() {
	data, _ := hex.DecodeString("435000000064000000c702000700030501666f726b")
	spans, refusal := wire.Explain(data, new(Checkpoint))
	if err := wire.Dump(os.Stdout, data, spans, refusal); err != nil {
		log.Fatal(err)
	}
	// Output:
	//    0  43 50                    _                bytes  4350
	//    2  00 00 00 64              First            u32be  100
	//    6  00 00 00 c7              Last             u32be  199
	//   10  02                       Signers (count)  u8     2
	//   11  00 07                    Signers[0]       u16be  7
	// ! 13  00 03                    Signers[1]       u16be  3
	// ! 15  05 01 66 6f 72 6b        Signers[1]: it sorts below the one before it
}

func TestCheckpointIsLocked(t *testing.T) {
	wiretest.Golden[Checkpoint](t, "testdata/checkpoint.jsonl")
}

func main() { wiretool.Main(wiretool.Of[Checkpoint]("Checkpoint")) }

// The test runs its own binary as that tool.
func TestCheckpointTool(t *testing.T) {
	if os.Getenv("AS_TOOL") != "" {
		os.Args = []string{"tool", "-value", "Checkpoint"}
		main()
	}
	tool := exec.Command(os.Args[0], "-test.run=^TestCheckpointTool$")
	tool.Env, tool.Stdin = append(os.Environ(), "AS_TOOL=1"), strings.NewReader("435000000064000000c702000300070501666f726b")
	out, err := tool.Output()
	if errors.Is(err, syscall.ENOEXEC) {
		t.Skip("an emulated program cannot run itself")
	}
	require.NoError(t, err)
	assert.JSONEq(t, `{"First": 100, "Last": 199, "Signers": [3, 7], "Reason": {"Manual": "fork"}}`, string(out))
}
