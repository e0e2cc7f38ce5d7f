package cdcl

// tryLuckyPhases assigns the variables in order, all to one value, forwards and
// backwards. If that meets no conflict, the trail is left for the search to
// finish as a model.
func (s *Solver) tryLuckyPhases() {
	s.probing = true
	defer func() { s.probing = false }()
	for attempt := range 4 {
		if s.assignInOrder(Literal(attempt&1), attempt >= 2) {
			return
		}
		s.backtrack(0)
	}
}

func (s *Solver) assignInOrder(negated Literal, backwards bool) bool {
	n := uint32(len(s.vars))
	for v := range n {
		if backwards {
			v = n - 1 - v
		}
		if !s.decidable(v) {
			continue
		}
		if s.decide(positive(v) ^ negated); !s.propagate() || !s.running() {
			return false
		}
	}
	return true
}
