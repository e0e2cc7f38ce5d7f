package cdcl

// probe runs the simplifications that rest on propagation.
func (s *Solver) probe() {
	s.backtrack(0)
	s.probing = true
	defer func() { s.probing = false }()
	const leastTicks = 50_000
	budget := s.allowance(&s.vivifiedAt, s.tuned.probeEffort, leastTicks) - s.ticks
	// Shortening learnt clauses pays best, and gets most of the budget.
	rootTicks, learntTicks, originalTicks := budget/8, budget*3/4, budget/5
	for _, technique := range []struct {
		on  bool
		run func()
	}{
		{s.tuned.substitute, s.substitute},
		{true, s.dropDuplicates},
		{s.tuned.congruence, s.substituteCongruent},
		{s.tuned.probe, func() { s.probeRoots(s.ticks + rootTicks) }},
		{s.tuned.vivify, func() { s.vivify(s.ticks+learntTicks, true) }},
		{s.tuned.vivify, func() { s.vivify(s.ticks+originalTicks, false) }},
	} {
		if technique.on && s.settleRoot() {
			technique.run()
		}
	}
	s.backtrack(0)
	s.protectReasons()
	s.collect()
}

// substituteCongruent waits longer each time that it finds nothing.
func (s *Solver) substituteCongruent() {
	const (
		effort = 30_000_000
		// These cover the gates, and the tables that find them.
		bytesPerWord, bytesPerVariable = 25, 32
	)
	if s.probes.count < s.nextCongruence || !s.fits(bytesPerWord*len(s.arena)+bytesPerVariable*len(s.vars)) {
		return
	}
	if !s.mergeCongruent(s.ticks + effort) {
		s.nextCongruence = 2*s.probes.count + 3
		return
	}
	s.reclaim()
	if s.tuned.substitute && s.settleRoot() {
		s.substitute()
	}
}

// probeRoots tries literals that imply others through binary clauses and that
// none implies. One that fails gives a unit (Freeman, 1995).
func (s *Solver) probeRoots(limit int64) {
	hasBinary := func(l Literal) bool { return len(s.partners(l)) > 0 }
	for range s.watches {
		s.ticks++
		if s.ticks > limit || !s.running() {
			return
		}
		s.nextProbe = (s.nextProbe + 1) % Literal(len(s.watches))
		l := s.nextProbe
		if s.values[l] != 0 || !hasBinary(l.not()) || hasBinary(l) {
			continue
		}
		s.decide(l)
		if !s.propagate() {
			s.deriveUIP()
			s.clearMarks()
			s.backtrack(0)
			s.proof.add(s.learning)
			s.assign(s.learning[0], noReason)
		}
		s.settleRoot()
	}
}
