package main

import (
	"crypto/tls"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestReportsWhatTheClientWasGiven(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out, &tls.Config{
		ServerName:   "wire.example",
		MaxVersion:   tls.VersionTLS12,
		CipherSuites: []uint16{tls.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384},
	}))
	assert.Regexp(t, `^server name: "wire.example"
cipher suite: TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384
the \d+ bytes encode back unchanged
$`, out.String())
}

func TestDefaultClient(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out, &tls.Config{ServerName: "example.com"}))
	assert.Contains(t, out.String(), "cipher suite: TLS_AES_128_GCM_SHA256\n")
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[Record](t)
	wiretest.Check[ServerNameList](t)
}

// helloWith returns a record of a TLS 1.2 hello that ends in these bytes.
func helloWith(extensions ...byte) []byte {
	body := slices.Concat([]byte{3, 3}, make([]byte, 32), []byte{0, 0, 2, 0xc0, 0x30, 1, 0}, extensions)
	record := binary.BigEndian.AppendUint16([]byte{22, 3, 1}, uint16(4+len(body)))
	return append(binary.BigEndian.AppendUint16(append(record, 1, 0), uint16(len(body))), body...)
}

func TestRulesOfTheSpec(t *testing.T) {
	padding := func(size int) []byte {
		start := binary.BigEndian.AppendUint16(nil, uint16(4+size))
		return append(binary.BigEndian.AppendUint16(append(start, 0, 21), uint16(size)), make([]byte, size)...)
	}
	const aroundPadding = 4 + 41 + 6
	assert.NoError(t, wire.Unmarshal(helloWith(), new(Record)))
	assert.NoError(t, wire.Unmarshal(helloWith(padding(1<<14-aroundPadding)...), new(Record)))
	assert.ErrorIs(t, wire.Unmarshal(helloWith(padding(1<<14-aroundPadding+1)...), new(Record)), wire.ErrLimit)
	assert.ErrorIs(t, wire.Unmarshal(helloWith(0, 8, 0, 23, 0, 0, 0, 23, 0, 0), new(Record)), errRepeatedExtension)
}
