// Package limits applies the rules that a spec keeps out of its codec. Write them in validate tags, and call [Validate]:
//
//	type Memo struct {
//		Text []byte `wire:"leb128" validate:"max=4"`
//	}
//
//	err := limits.Validate(&memo)
//
// It links go-playground/validator, and through that package net, which about doubles the size of a small program.
//
// The constants are the limits of the five protocols. Each protocol's tests tie the numbers in its tags to them.
package limits

// Panjuha, section 5. The codec enforces these.
const (
	PanjuhaMaxScriptBytes = 100_000
	PanjuhaMaxTxIns       = 10_000
	PanjuhaMaxTxOuts      = 10_000
	PanjuhaMaxTxsPerBlock = 100_000
)

// Phantom. The codec enforces PhantomMaxParents, and [Validate] the others.
const (
	PhantomMaxParents          = 4
	PhantomMaxTxInputs         = 16
	PhantomMaxTxOutputs        = 16
	PhantomMaxWitnessBytes     = 2048
	PhantomMaxMintOutputs      = 256
	PhantomMaxPayloadMicroTxs  = 4096
	PhantomMaxPayloadMints     = 1024
	PhantomMaxPayloadClaims    = 1024
	PhantomMaxPayloadEvidences = 256
)

// RUBIN, section 4. The codec enforces the sizes, and a block's Validate method its weight.
const (
	RubinTxWireVersion          = 2
	RubinWitnessDiscountDivisor = 4
	RubinMaxTxInputs            = 1024
	RubinMaxTxOutputs           = 1024
	RubinMaxWitnessItems        = 1024
	RubinMaxWitnessBytesPerTx   = 100_000
	RubinMaxScriptSigBytes      = 32
	RubinMaxBlockWeight         = 4_000_000

	RubinMLDSA87PubkeyBytes = 2592
	RubinMLDSA87SigBytes    = 4627
	RubinSLHDSAPubkeyBytes  = 64
	RubinMaxSLHDSASigBytes  = 49_856
	RubinVerifyCostMLDSA87  = 8
	RubinVerifyCostSLHDSA   = 64
)

// RGB20, section 6. Its strings and lists have no limits.
const (
	RGBGlobalStateEntries = 3
)

// Jormungandr. The codec enforces these.
const (
	JormungandrMaxInputs            = 255
	JormungandrMaxOutputs           = 254
	JormungandrMaxOldOutputs        = 254
	JormungandrMaxFragmentBytes     = 65_535 // after the size prefix
	JormungandrMinKESSignatureBytes = 480
	JormungandrMaxKESSignatureBytes = 1184
	JormungandrMaxBFTPercent        = 100
)
