module github.com/strictwire/strictwire

go 1.26.0

require (
	github.com/cloudflare/circl v1.6.5
	github.com/go-playground/validator/v10 v10.30.6
	github.com/stretchr/testify v1.12.1
	golang.org/x/crypto v0.60.0
	lukechampine.com/blake3 v1.5.1 // v1.5.2 fails checkptr=2 on processors with AVX-512
	pgregory.net/rapid v1.3.0
)

require (
	github.com/gabriel-vasile/mimetype v1.4.16 // indirect
	github.com/go-playground/locales v0.14.2 // indirect
	github.com/go-playground/universal-translator v0.18.2 // indirect
	github.com/klauspost/cpuid/v2 v2.0.9 // indirect
	github.com/leodido/go-urn v1.5.0 // indirect
	go.yaml.in/yaml/v3 v3.0.5 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)
