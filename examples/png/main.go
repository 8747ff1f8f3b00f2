// Png lists the chunks of a PNG file, and can write a copy with a comment.
//
//	go run ./examples/png [FILE [COPY]]
//
// Without a file it takes a small image that image/png writes.
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"log"
	"os"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

func main() {
	log.SetFlags(0)
	data, err := smallImage()
	if len(os.Args) > 1 {
		data, err = os.ReadFile(os.Args[1])
	}
	if err == nil {
		data, err = addComment(data, os.Stdout)
	}
	if err == nil && len(os.Args) > 2 {
		err = os.WriteFile(os.Args[2], data, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func smallImage() ([]byte, error) {
	picture := image.NewGray(image.Rect(0, 0, 3, 2))
	copy(picture.Pix, "shades")
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	return file.Bytes(), err
}

// addComment returns the file with a text chunk after its header, and lists the chunks of that.
func addComment(data []byte, list io.Writer) ([]byte, error) {
	var file File
	if err := wire.Unmarshal(data, &file); err != nil {
		return nil, err
	}
	comment := Chunk{Type: [4]byte([]byte("tEXt")), Data: ChunkData{Text: &Text{"Comment", "declared in tags"}}}
	file.Chunks = slices.Insert(file.Chunks, 1, comment)
	for _, chunk := range file.Chunks {
		if _, err := fmt.Fprintf(list, "%q\n", chunk.Type); err != nil {
			return nil, err
		}
	}
	return wire.Marshal(&file)
}
