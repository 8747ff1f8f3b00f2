package rgb_test

import (
	"fmt"

	"github.com/strictwire/strictwire/types/rgb"
	"github.com/strictwire/strictwire/wire"
)

func Example() {
	data, err := wire.Marshal(rgb.AssetSpec{Ticker: "NIATCKR", Name: "NIA asset name", Precision: 8})
	fmt.Printf("%x %v\n", data, err)

	id, err := rgb.ParseID("contract:J6eX3eDp-YkywIQj-bSprBUK-Knq8h3p-glkLTcf-Kp9G~aM")
	fmt.Println(id.Digest, err)
	// Output:
	// 074e494154434b520e4e4941206173736574206e616d650800 <nil>
	// 27a797dde0e9624cb02108db4a9ac150a2a7abc877a609642d371f2a9f46fda3 <nil>
}

func ExampleMapValues() {
	values := rgb.MapValues(map[uint64]string{2001: "20", 2000: "RGB"})
	data, err := wire.Marshal(values, wire.Tag("leb128,dive,leb128"))
	fmt.Printf("%x %v\n", data, err)
	// Output: 0203524742023230 <nil>
}
