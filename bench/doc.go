// Package bench measures the library beside hand-written code that makes the same checks:
//
//	go test -bench . ./bench
//
// Set STRICTWIRE_CORPUS to use a real Bitcoin block in place of a generated one. The module in bench/peers measures
// other libraries.
package bench
