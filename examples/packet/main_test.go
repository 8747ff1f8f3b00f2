package main

import "fmt"

// The checksum was computed without this library.
func Example() {
	fmt.Println(explain(nil))
	// Output:
	//    0  46                       _                              bits 0-3   4
	//    0  46                       Options (size)                 bits 4-7   6
	//    1  00                       Service                        u8         0
	//    2  00 22                    Payload (size)                 u16be      34
	//    4  00 00                    ID                             u16be      0
	//    6  40 00                    _                              bits 0-0   0
	//    6  40 00                    Whole                          bits 1-1   true
	//    6  40 00                    Fragment                       bits 2-15  0
	//    8  40                       TTL                            u8         64
	//    9  11                       Protocol                       u8         17
	//   10  b3 c6                    _ (sum)                        u16be      46022
	//   12  c0 00 02 01              From                           bytes      c0000201
	//   16  c0 00 02 02              To                             bytes      c0000202
	//   20  01 01 01 00              Options                        bytes      01010100
	//   24  0f a0                    Payload.Whole.UDP.From         u16be      4000
	//   26  00 07                    Payload.Whole.UDP.To           u16be      7
	//   28  00 0a                    Payload.Whole.UDP.Data (size)  u16be      10
	//   30  00 00                    Payload.Whole.UDP.Checksum     u16be      0
	//   32  68 69                    Payload.Whole.UDP.Data         bytes      6869
	// <nil>
}
