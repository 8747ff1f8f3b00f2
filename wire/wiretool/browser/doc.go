// Package browser tests the page of wiretool in headless Chromium, which must be on the PATH. It is a module of its own so
// that the library does not depend on the driver:
//
//	go test -C wire/wiretool/browser
package browser
