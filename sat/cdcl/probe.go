package cdcl

// probe runs the simplifications that rest on propagation.
func (s *Solver) probe() {
	s.backtrack(0)
	s.phases.probing = true
	defer func() { s.phases.probing = false }()
	// A fifth of the search's work, as for elimination, and enough for a short search to gain.
	const probePercent, leastTicks = 20, 50_000
	budget := s.clock.allowance(&s.schedule.vivifiedAt, probePercent, leastTicks) - s.clock.ticks
	// Shortening learnt clauses pays best, and gets most of the budget.
	rootTicks, learntTicks, originalTicks := budget/8, budget*3/4, budget/5
	for _, technique := range []struct {
		on  bool
		run func()
	}{
		{s.tuned.substitute, s.substitute},
		{true, s.dropDuplicates},
		{s.tuned.parity, s.findParities},
		{s.tuned.congruence, s.substituteCongruent},
		{s.tuned.probe, func() { s.probeRoots(s.clock.ticks + rootTicks) }},
		{s.tuned.vivify, func() { s.vivify(s.clock.ticks+learntTicks, true) }},
		{s.tuned.vivify, func() { s.vivify(s.clock.ticks+originalTicks, false) }},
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
		// A closure that stops half-way finds little, so it gets a fixed third of a second.
		effort = 30_000_000
		// These cover the gates, and the tables that find them.
		bytesPerWord, bytesPerVariable = 25, 32
	)
	if s.schedule.probes.count < s.schedule.nextCongruence || !s.budget.fits(bytesPerWord*len(s.arena)+bytesPerVariable*len(s.trail.vars)) {
		return
	}
	if !s.mergeCongruent(s.clock.ticks + effort) {
		s.schedule.nextCongruence = 2*s.schedule.probes.count + 3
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
	hasBinary := func(l Literal) bool { return len(s.watches.partners(l)) > 0 }
	for range s.watches.lists {
		s.clock.ticks++
		if s.clock.ticks > limit || !s.running() {
			return
		}
		s.progress.nextProbe = (s.progress.nextProbe + 1) % Literal(len(s.watches.lists))
		l := s.progress.nextProbe
		if s.trail.values[l] != 0 || !hasBinary(l.not()) || hasBinary(l) {
			continue
		}
		s.trail.decide(l)
		if !s.propagate() {
			s.deriveUIP()
			s.clearMarks()
			s.backtrack(0)
			s.proof.add(s.analysis.learnt)
			s.trail.assign(s.analysis.learnt[0], noReason)
		}
		s.settleRoot()
	}
}
