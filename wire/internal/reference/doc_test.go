// These tests hold a slow, plain codec (reflection only: no unsafe, no plans, and no code shared with the engine), and
// require the engine to agree with it on random types, values and bytes.
package reference_test
