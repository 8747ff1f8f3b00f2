package main

import (
	"errors"
	"hash/crc32"

	"github.com/strictwire/strictwire/wire"
)

// File is a PNG file as far as its chunks (ISO 15948, 5.2). It leaves out the order of the chunks between the first and
// the last, which bit depths go with which colour types, and the image itself.
type File struct {
	_      wire.Defaults `wire:"be,binary"`
	_      [8]byte       `wire:"const=89504e470d0a1a0a"`
	Chunks []Chunk       `wire:"rest,min=2"`
}

var errChunkOrder = errors.New("IHDR must be the first chunk and IEND the last, and neither may be repeated")

// CheckWire applies the rule for the two ends of a file (5.6).
func (f *File) CheckWire() error {
	for i, chunk := range f.Chunks {
		isHeader := chunk.Data.Header != nil
		isEnd := chunk.Data.End != nil
		if isHeader != (i == 0) || isEnd != (i == len(f.Chunks)-1) {
			return errChunkOrder
		}
	}
	return nil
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
