package main

import (
	"hash/crc32"

	"github.com/strictwire/strictwire/wire"
)

// File is a PNG file as far as its chunks (ISO 15948, 5.2).
type File struct {
	_      wire.Defaults `wire:"be,binary"`
	_      [8]byte       `wire:"const=89504e470d0a1a0a"`
	Chunks []Chunk       `wire:"rest,min=2"`
}

// Chunk is a length, a type, data and a CRC (5.3).
type Chunk struct {
	_    uint32 `wire:"sizeof=Data,max=0x7fffffff"`
	Type [4]byte
	Data ChunkData `wire:"switch=Type"`
	_    CRC       `wire:"sumof=Type..Data"`
}

// CRC is the CRC-32 of ISO 3309.
type CRC uint32

// SumWire computes it.
func (c *CRC) SumWire(data []byte) { *c = CRC(crc32.ChecksumIEEE(data)) }

// ChunkData is a union of the chunks. Those of other types are kept as they are.
type ChunkData struct {
	_      wire.Union
	Header *ImageHeader `wire:"case='IHDR'"`
	Text   *Text        `wire:"case='tEXt'"`
	End    *struct{}    `wire:"case='IEND'"`
	Other  *[]byte      `wire:"case=default,rest"`
}

// ImageHeader is the first chunk.
type ImageHeader struct {
	Width, Height       uint32 `wire:"min=1,max=0x7fffffff"`
	BitDepth            uint8  `wire:"oneof=1|2|4|8|16"`
	ColourType          uint8  `wire:"oneof=0|2..4|6"`
	Compression, Filter uint8  `wire:"const=0"`
	Interlaced          bool
}

// Text is a keyword and its text, in Latin-1.
type Text struct {
	Keyword string `wire:"end=00,min=1,max=79"`
	Text    string `wire:"rest"`
}
