module github.com/strictwire/strictwire/wire/wiretool/browser

go 1.26.8

require (
	github.com/strictwire/strictwire v0.0.0
	github.com/chromedp/cdproto v0.160.1
	github.com/chromedp/chromedp v0.24.0
	github.com/stretchr/testify v1.12.1
)

require (
	github.com/go-json-experiment/json v0.0.0-20260213210345-44df1a37e875 // indirect
	go.yaml.in/yaml/v3 v3.0.5 // indirect
)

replace github.com/strictwire/strictwire => ../../..
