package main

import (
	"crypto/tls"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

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
