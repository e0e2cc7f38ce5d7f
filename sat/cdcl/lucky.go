package cdcl

// tryLuckyPhases assigns the variables in order, all to one value, forwards and
// backwards. If that meets no conflict, the trail is left for the search to
// finish as a model.
func (s *Solver) tryLuckyPhases() {
	s.phases.probing = true
	defer func() { s.phases.probing = false }()
	for _, backwards := range [...]bool{false, true} {
		for negated := range Literal(2) {
			if s.assignInOrder(negated, backwards) {
				return
			}
			s.backtrack(0)
		}
	}
}

func (s *Solver) assignInOrder(negated Literal, backwards bool) bool {
	n := uint32(len(s.trail.vars))
	for v := range n {
		if backwards {
			v = n - 1 - v
		}
		if !s.decidable(v) {
			continue
		}
		s.trail.decide(positive(v) ^ negated)
		if !s.propagate() || !s.running() {
			return false
		}
	}
	return true
}
