// Tlshello decodes the ClientHello that crypto/tls sends, with tags alone, and encodes it back to the same bytes.
package main

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"

	"github.com/strictwire/strictwire/wire"
)

func main() {
	if err := run(os.Stdout, &tls.Config{ServerName: "example.com"}); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, config *tls.Config) error {
	record, sent, err := capture(config)
	if err != nil {
		return err
	}
	hello := record.Handshake.ClientHello
	var report bytes.Buffer
	for _, extension := range *cmp.Or(hello.Extensions, new(Extensions)) {
		if extension.Type == serverNameExtension {
			var list ServerNameList
			if err := wire.Unmarshal(extension.Data, &list); err != nil {
				return err
			}
			fmt.Fprintf(&report, "server name: %q\n", *list.Names[0].HostName)
		}
	}
	for _, suite := range hello.CipherSuites {
		fmt.Fprintln(&report, "cipher suite:", tls.CipherSuiteName(suite))
	}

	again, err := wire.Marshal(record)
	if err != nil {
		return err
	}
	if !bytes.Equal(again, sent) {
		return errors.New("the record encodes back to other bytes")
	}
	fmt.Fprintf(&report, "the %d bytes encode back unchanged\n", len(sent))
	_, err = report.WriteTo(out)
	return err
}

// capture lets a client start a handshake over a pipe. The client then waits for an answer with the pipe open, so
// Decode must return as soon as it has the record.
func capture(config *tls.Config) (record *Record, sent []byte, err error) {
	clientEnd, serverEnd := net.Pipe()
	go func() {
		_ = tls.Client(clientEnd, config).Handshake() // it fails when the other end closes
		_ = clientEnd.Close()
	}()
	var seen bytes.Buffer
	record = new(Record)
	err = wire.NewDecoder(io.TeeReader(serverEnd, &seen)).Decode(record)
	return record, seen.Bytes(), errors.Join(err, serverEnd.Close())
}
