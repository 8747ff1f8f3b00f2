// Package peers measures the library against others, and tests it against those that share a format with it.
// It is a module of its own so that the library does not depend on them:
//
//	go test -C bench/peers -bench .
//
// On a block, only btcd writes our bytes. The others get the same values, and write them in their own formats.
package peers
