package main

import "fmt"

func Example() {
	fmt.Println(explain(nil))
	// Output:
	//    0  00 10                    _                         u16be    16
	//    2  00 00                    GlobalFeatures (count)    u16be    0
	//    4  00 01                    Features (count)          u16be    1
	//    6  82                       Features                  bytes    82
	//    7  fd 01 2d                 Records[0].Type           bigsize  301
	//   10  01                       Records[0].Value (size)   bigsize  1
	//   11  2a                       Records[0].Value.Unknown  bytes    2a
	// <nil>
}
