// Package bench measures the library beside hand-written code that makes the same checks:
//
//	go test -bench . ./bench
//
// The module in bench/peers measures other libraries.
//
// To use real data in benchmarks and tests, set STRICTWIRE_CORPUS to the absolute path of a folder with these files. The
// Bitcoin blocks come from the test data of btcd, and the Ethereum blocks from ethereum/portal-spec-tests.
//
//	bitcoin-277647.bin              149,164 bytes    block 277647
//	bitcoin-574200-segwit.bin       1,245,250 bytes  block 574200
//	bitcoin-574200-legacy.bin       915,952 bytes    the same, with markers and witnesses removed
//	ethereum-22869878.rlp           136,107 bytes    that block: its header and its body joined
//	ethereum-14764013.rlp           8,086 bytes      likewise
//	ethereum-22869878-receipts.rlp  208,997 bytes    the receipts of that block, with their blooms
//	bitcoin-p2p.jsonl               four messages from the tests of rust-bitcoin
//	rlp-cases.jsonl                 the RLPTests of ethereum/tests, as "hex", "valid" and "in"
//	bolt1-bigsize.jsonl, bolt1-tlv.jsonl, bolt1-init.jsonl
//	                                the test vectors of the Lightning authors' BOLT 1
package bench
