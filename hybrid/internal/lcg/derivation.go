package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// derivation follows the analysis of one conflict for a [Recorder]. Minimising explains many
// literals in vain, so the explanations are only collected. Once the clause is known, those
// between it and the conflict are its hints.
type derivation struct {
	// links[0] is the conflict.
	links []link
	// linkOf is, by Boolean, the position of its explanation in links, or 0.
	linkOf []int32
	// The links' premises and atoms, one after another.
	linkedPremises []cdcl.Literal
	linkedAtoms    []Atom
	hints          []Step
}

// link is why a literal holds: a clause, or else a nogood that is yet to be told.
type link struct {
	of       cdcl.Literal
	premises []cdcl.Literal
	nogood   []Atom
	origin   Origin
	clause   bool
	hash     uint64
}

// recordFalseClause notes the conflict of a clause.
func (s *Solver) recordFalseClause(clause []cdcl.Literal) {
	s.recordConflict(link{clause: true, hash: hashOf(cdcl.Blank, clause)})
}

// recordFailure notes the conflict of a false atom with its reason.
func (s *Store) recordFailure(a Atom, why Reason, premises []cause) {
	s.recording.linkedAtoms = s.recording.linkedAtoms[:0]
	s.recordConflict(link{nogood: s.nogoodOf(premises, a), origin: s.originOf(a, why)})
}

func (s *Store) recordConflict(conflict link) {
	r := s.recording
	for _, k := range r.links[1:] {
		r.takeLink(k.of)
	}
	r.links = append(r.links[:0], conflict)
	if len(s.levels) == 0 && !s.refuted {
		s.recordRoot()
		s.recordRefutation()
	}
}

// recordRefutation is for a conflict that rests on the root alone.
func (s *Store) recordRefutation() {
	r := s.recording
	r.hints = r.hints[:0]
	r.hint(&r.links[0])
	r.Resolve(nil, r.hints)
}

// nogoodOf returns the premises with the denial of their conclusion.
func (s *Store) nogoodOf(premises []cause, conclusion Atom) []Atom {
	r := s.recording
	from := len(r.linkedAtoms)
	for _, c := range premises {
		if c.at == 0 {
			r.linkedAtoms = append(r.linkedAtoms, s.atoms[c.bound])
		} else {
			r.linkedAtoms = append(r.linkedAtoms, Atom{s.events[c.at].view, c.bound})
		}
	}
	r.linkedAtoms = append(r.linkedAtoms, conclusion.Not())
	return r.linkedAtoms[from:]
}

// startDerivation takes the conflict as the kernel gets it.
func (s *Solver) startDerivation(premises []cdcl.Literal) {
	r := s.recording
	r.linkedPremises = append(r.linkedPremises[:0], premises...)
	r.links[0].premises = r.linkedPremises
}

// addLink notes an explanation that the kernel has got.
func (r *recording) addLink(k link, premises []cdcl.Literal) {
	from := len(r.linkedPremises)
	r.linkedPremises = append(r.linkedPremises, premises...)
	k.premises = r.linkedPremises[from:]
	if missing := int(k.of>>1) + 1 - len(r.linkOf); missing > 0 {
		r.linkOf = append(r.linkOf, make([]int32, missing)...)
	}
	r.linkOf[k.of>>1] = int32(len(r.links))
	r.links = append(r.links, k)
}

// gatherHints takes the learnt clause as the kernel has it, with its stand-ins.
func (r *recording) gatherHints(learnt []cdcl.Literal) {
	for _, l := range learnt {
		r.takeLink(l)
	}
	r.hints = r.hints[:0]
	r.follow(&r.links[0])
	r.linkedAtoms = r.linkedAtoms[:0]
}

// takeLink returns the position of a literal's link the first time, and otherwise 0.
func (r *recording) takeLink(l cdcl.Literal) (at int32) {
	if int(l>>1) < len(r.linkOf) {
		at, r.linkOf[l>>1] = r.linkOf[l>>1], 0
	}
	return at
}

// follow gives a link as a hint, after those of its premises.
func (r *recording) follow(k *link) {
	for _, l := range k.premises {
		if at := r.takeLink(l); at != 0 {
			r.follow(&r.links[at])
		}
	}
	r.hint(k)
}

func (r *recording) hint(k *link) {
	step := NoStep
	if k.clause {
		step = r.stepOf(k.hash)
	} else if k.origin != Evident {
		step = r.Infer(k.nogood, k.origin)
	}
	if step != NoStep {
		r.hints = append(r.hints, step)
	}
}

// recordLearnt tells of the clause that gatherHints has explained.
func (s *Solver) recordLearnt(clause []cdcl.Literal) {
	s.keepStep(clause, s.recording.Resolve(s.denial(clause), s.recording.hints))
}
