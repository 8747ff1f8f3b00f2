package rubin

// Section 4. Package limits exports these, but to import it would link a validator into every program.
const (
	witnessDiscountDivisor = 4
	maxWitnessItems        = 1024
	maxWitnessBytesPerTx   = 100_000
	maxBlockWeight         = 4_000_000

	mldsaPubkeyBytes  = 2592
	mldsaSigBytes     = 4627
	slhdsaPubkeyBytes = 64
	maxSLHDSASigBytes = 49_856
	verifyCostMLDSA87 = 8
	verifyCostSLHDSA  = 64
)
