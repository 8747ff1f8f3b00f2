package byhand

import (
	"github.com/strictwire/strictwire/limits"
	jor "github.com/strictwire/strictwire/types/jormungandr"
)

// DecodeJormungandr decodes a Jormungandr block, allocating each list and variant by itself.
func DecodeJormungandr(data []byte, b *jor.Block) error {
	c := new(over(data))
	*b = jor.Block{}
	outerEnd := c.open(uint64(c.u16be()))
	c.jormungandrHeader(&b.Header.HeaderBody)
	c.close(outerEnd)
	blockEnd := c.open(uint64(b.Header.ContentSize))
	for c.left() > 0 {
		outerEnd := c.open(uint64(c.u16be()))
		b.Fragments = append(b.Fragments, jor.Fragment{Content: c.content()})
		c.close(outerEnd)
	}
	c.close(blockEnd)
	return c.finish()
}

// open narrows the cursor to a frame, and returns the end of the one around it.
func (c *cursor) open(size uint64) (outerEnd int) {
	n := c.count(size, 1)
	c.end, outerEnd = c.pos+n, c.end
	return outerEnd
}

func (c *cursor) close(outerEnd int) {
	if c.require(c.left() == 0); !c.bad {
		c.end = outerEnd
	}
}

func (c *cursor) jormungandrHeader(h *jor.HeaderBody) {
	h.Version = jor.Version(c.u16be())
	h.ContentSize = c.u32be()
	h.Epoch = c.u32be()
	h.Slot = c.u32be()
	h.ChainLength = c.u32be()
	h.ContentHash = c.bytes32()
	h.ParentHash = c.bytes32()
	switch h.Version {
	case jor.VersionNoProof:
		h.Proof.None = &struct{}{}
	case jor.VersionBFT:
		h.Proof.BFT = &jor.BFTProof{Leader: c.bytes32(), Signature: c.bytes64()}
	case jor.VersionPraos:
		h.Proof.Praos = &jor.PraosProof{VRFKey: c.bytes32(), VRFProof: [96]byte(c.take(96))}
		c.require(c.left() >= limits.JormungandrMinKESSignatureBytes && c.left() <= limits.JormungandrMaxKESSignatureBytes)
		h.Proof.Praos.KESSignature = c.clone(uint64(c.left()))
	default:
		c.fail()
	}
}

func (c *cursor) content() (content jor.Content) {
	switch c.u8() {
	case 1:
		outputs := list(c, uint64(c.u8()), 10, func(c *cursor, out *jor.OldOutput) { out.Value, out.Address = c.u64be(), c.clone(uint64(c.u16be())) })
		c.require(len(outputs) <= limits.JormungandrMaxOldOutputs)
		content.OldTransaction = &jor.OldTransaction{Outputs: outputs}
	case 2:
		transfer := c.transfer()
		content.Transaction = &jor.Transaction{Transfer: transfer, Witnesses: c.witnesses(len(transfer.Inputs))}
	case 3:
		transfer := c.transfer()
		content.Certificate = &jor.CertificateTransaction{Transfer: transfer, Certificate: c.certificate(), Witnesses: c.witnesses(len(transfer.Inputs))}
	case 4:
		content.Proposal = &jor.UpdateProposal{Proposal: c.proposal(), ProposerID: c.extendedKey(), Signature: c.signature()}
	case 5:
		content.Vote = &jor.UpdateVote{ProposalID: c.bytes32(), VoterID: c.extendedKey(), Signature: c.signature()}
	default:
		c.fail()
	}
	return content
}

func (c *cursor) key() *jor.PublicKey { return new(jor.PublicKey(c.bytes32())) }

func (c *cursor) keys() []jor.PublicKey {
	return list(c, uint64(c.u8()), 32, func(c *cursor, key *jor.PublicKey) { *key = c.bytes32() })
}

func (c *cursor) extendedKey() jor.ExtendedPublicKey {
	return jor.ExtendedPublicKey{Key: c.bytes32(), ChainCode: c.bytes32()}
}

func (c *cursor) signature() jor.Signature { return jor.Signature{Payload: c.clone(uint64(c.u16be()))} }

func (c *cursor) transfer() (t jor.TokenTransfer) {
	inputs := uint64(c.u8())
	outputs := uint64(c.u8())
	c.require(outputs <= limits.JormungandrMaxOutputs)
	t.Inputs = list(c, inputs, 41, func(c *cursor, in *jor.Input) { in.Index, in.Pointer, in.Value = c.u8(), c.bytes32(), c.u64be() })
	t.Outputs = list(c, outputs, 41, func(c *cursor, out *jor.Output) {
		out.Address.Kind = jor.AddressKind(c.u8())
		switch keys := &out.Address.Keys; out.Address.Kind &^ jor.TestNetwork {
		case jor.SingleAddress:
			keys.Single = c.key()
		case jor.DelegationAddress:
			keys.Delegation = &jor.DelegationKeys{Spending: c.bytes32(), Staking: c.bytes32()}
		case jor.AccountAddress:
			keys.Account = c.key()
		default:
			c.fail()
		}
		out.Value = c.u64be()
	})
	return t
}

func (c *cursor) witnesses(n int) []jor.Witness {
	return list(c, uint64(n), 65, func(c *cursor, w *jor.Witness) {
		switch c.u8() {
		case 1:
			w.Old = &jor.OldWitness{Key: c.extendedKey(), Signature: c.bytes64()}
		case 2:
			w.New = new(c.bytes64())
		case 3:
			w.Account = &jor.AccountWitness{Counter: c.u32be(), Signature: c.bytes64()}
		default:
			c.fail()
		}
	})
}

func (c *cursor) certificate() (cert jor.Certificate) {
	switch c.u8() {
	case 1:
		cert.Body.StakingDeclaration = c.key()
	case 3:
		cert.Body.Delegation = &jor.Delegation{StakingKey: c.bytes32(), PoolID: c.bytes32()}
	case 4:
		pool := new(jor.PoolRegistration)
		if serial := c.take(16); [16]byte(serial) != [16]byte{} {
			pool.Serial.SetBytes(serial)
		}
		pool.Owners = c.keys()
		pool.KESKey = c.bytes32()
		pool.VRFKey = c.bytes32()
		cert.Body.PoolRegistration = pool
	default:
		c.fail()
	}
	cert.Signatures = list(c, uint64(c.u8()), 2, func(c *cursor, s *jor.Signature) { *s = c.signature() })
	return cert
}

func (c *cursor) proposal() (p jor.Proposal) {
	for previous, tag := uint16(0), c.u16be(); tag != 0xffff && !c.bad; previous, tag = tag, c.u16be() {
		c.require(tag > previous)
		p.Settings = append(p.Settings, c.setting(tag))
	}
	return p
}

func (c *cursor) setting(tag uint16) (s jor.Setting) {
	switch tag {
	case 1:
		s.MaxTxsPerBlock = new(c.u32be())
	case 2:
		s.BFTPercent = new(c.u8())
		c.require(*s.BFTPercent <= limits.JormungandrMaxBFTPercent)
	case 3:
		s.ConsensusVersion = new(c.u16be())
	case 4:
		s.BFTLeaders = new(c.keys())
	case 5:
		s.AllowAccountCreation = new(c.flag())
	case 6:
		s.LinearFee = &jor.LinearFee{Summand: c.u64be(), Multiplier: c.u64be(), Certificate: c.u64be()}
	case 7:
		s.SlotDuration = new(c.u8())
	case 8:
		s.EpochStabilityDepth = new(c.u32be())
	default:
		c.fail()
	}
	return s
}
