package rubin

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/limits"
)

func TestConstantsAreThoseOfLimits(t *testing.T) {
	assert.Equal(t, []int{
		limits.RubinWitnessDiscountDivisor, limits.RubinMaxWitnessItems, limits.RubinMaxWitnessBytesPerTx, limits.RubinMaxBlockWeight,
		limits.RubinMLDSA87PubkeyBytes, limits.RubinMLDSA87SigBytes, limits.RubinSLHDSAPubkeyBytes, limits.RubinMaxSLHDSASigBytes,
		limits.RubinVerifyCostMLDSA87, limits.RubinVerifyCostSLHDSA,
	}, []int{
		witnessDiscountDivisor, maxWitnessItems, maxWitnessBytesPerTx, maxBlockWeight,
		mldsaPubkeyBytes, mldsaSigBytes, slhdsaPubkeyBytes, maxSLHDSASigBytes,
		verifyCostMLDSA87, verifyCostSLHDSA,
	})
}
