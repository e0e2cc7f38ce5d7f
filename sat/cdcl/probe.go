package cdcl

// probe runs the simplifications that rest on propagation.
func (s *Solver) probe() {
	s.backtrack(0)
	s.probing = true
	defer func() { s.probing = false }()
	limit := s.allowance(&s.vivifiedAt, 20, 50_000)
	budget := limit - s.ticks
	for _, technique := range []func(){
		s.substitute,
		s.dropDuplicates,
		s.substituteCongruent,
		func() { s.probeRoots(s.ticks + budget/8) },
		func() { s.vivify(s.ticks+budget*3/4, true) },
		func() { s.vivify(s.ticks+budget/5, false) },
	} {
		if s.settleRoot() {
			technique()
		}
	}
	s.backtrack(0)
	s.protectReasons()
	s.collect()
}

// substituteCongruent waits longer each time that it finds nothing.
func (s *Solver) substituteCongruent() {
	const effort = 30_000_000
	if s.probes.count < s.nextCongruence {
		return
	}
	if !s.mergeCongruent(s.ticks + effort) {
		s.nextCongruence = 2*s.probes.count + 3
	} else if s.reclaim(); s.settleRoot() {
		s.substitute()
	}
}

// probeRoots tries literals that imply others through binary clauses and that
// none implies. One that fails gives a unit.
func (s *Solver) probeRoots(limit int64) {
	hasBinary := func(l Literal) bool { return len(s.partners(l)) > 0 }
	for range s.watches {
		if s.ticks++; s.ticks > limit || !s.running() {
			return
		}
		s.nextProbe = (s.nextProbe + 1) % Literal(len(s.watches))
		l := s.nextProbe
		if s.values[l] != 0 || !hasBinary(l.not()) || hasBinary(l) {
			continue
		}
		if s.decide(l); !s.propagate() {
			s.deriveUIP()
			s.clearMarks()
			s.backtrack(0)
			s.proof.add(s.learning)
			s.assign(s.learning[0], noReason)
		}
		s.settleRoot()
	}
}
