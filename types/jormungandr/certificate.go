package jormungandr

import (
	"math/big"

	"github.com/strictwire/strictwire/wire"
)

// CertificateTransaction is a transfer and a certificate, with a witness for each input (type 3).
type CertificateTransaction struct {
	Transfer    TokenTransfer
	Certificate Certificate
	Witnesses   []Witness `wire:"len=Transfer.Inputs"`
}

// Certificate is a statement about stake, and the signatures of the keys that make it.
type Certificate struct {
	Body       CertificateBody
	Signatures []Signature `wire:"u8"`
}

// CertificateBody is a union of the kinds of certificate.
type CertificateBody struct {
	_                  wire.Union        `wire:"u8"`
	StakingDeclaration *PublicKey        `wire:"case=1"`
	Delegation         *Delegation       `wire:"case=3"`
	PoolRegistration   *PoolRegistration `wire:"case=4"`
}

// Delegation links a staking key to a pool.
type Delegation struct {
	StakingKey PublicKey
	PoolID     [32]byte
}

// PoolRegistration declares a pool's owners and keys.
type PoolRegistration struct {
	Serial big.Int     `wire:"u128be"`
	Owners []PublicKey `wire:"u8"`
	KESKey PublicKey
	VRFKey PublicKey
}

// SigningBytes returns the message that each witness signs: the transfer, then the certificate with its signatures.
func (tx *CertificateTransaction) SigningBytes() ([]byte, error) {
	return wire.Marshal(&struct {
		Transfer    *TokenTransfer
		Certificate *Certificate
	}{&tx.Transfer, &tx.Certificate})
}
