package cdcl

// dropDuplicates removes repeated binary clauses, and finds the units among
// pairs that differ in one sign.
func (s *Solver) dropDuplicates() {
	var units []Literal
	for l := range Literal(len(s.watches.lists)) {
		list := &s.watches.lists[l]
		kept, unit := list.long, false
		for i := list.long; i > list.start; i-- {
			other := s.watches.pool[i-1]
			if s.marks.of[other.variable()]&signMark(other) != 0 {
				if l < other {
					s.proof.delete([]Literal{l, other})
				}
				continue
			}
			unit = unit || s.marks.of[other.variable()] != 0
			s.marks.of[other.variable()] |= signMark(other)
			kept--
			s.watches.pool[kept] = other
		}
		list.start = kept
		s.marks.unset(s.watches.partners(l))
		if unit {
			units = append(units, l)
		}
		s.inprocessed(1 + len(s.watches.partners(l))>>2)
	}
	for _, l := range units {
		s.deriveAtRoot(l)
	}
}

// deriveAtRoot adds a clause that unit propagation proves. It changes lits.
func (s *Solver) deriveAtRoot(lits ...Literal) {
	if kept, needed := s.simplified(lits); needed && !s.refuted {
		s.proof.add(kept)
		s.addAtRoot(kept, irredundant)
	}
}
