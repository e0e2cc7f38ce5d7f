package cdcl

import (
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// search is conflict-driven clause learning: propagate, learn from a conflict or
// else decide, with simplification in between (Järvisalo, Heule and Biere, 2012).
func (s *Solver) search() dimacs.Status {
	if !s.schedule.started {
		s.schedule.started = true
		s.configure(params.FromContext(s.call.ctx))
		s.clock.inprocess(s.prepare)
	}
	for s.running() {
		switch {
		case !s.propagate() || s.gauss.tableau != nil && !s.propagateParities():
			s.learn()
		case s.call.conflictLimit >= 0 && s.stats.conflicts >= s.call.conflictLimit:
			return dimacs.Unknown
		case s.maintain():
		default:
			if status := s.branch(); status != dimacs.Unknown {
				return status
			}
		}
	}
	if s.refuted {
		return dimacs.Unsatisfiable
	}
	return dimacs.Unknown
}

// prepare tries the assignments that simple formulas have.
func (s *Solver) prepare() {
	s.perturb()
	if s.settleRoot() && s.tuned.lucky && len(s.call.assumptions) == 0 && !s.phases.hinted {
		s.tryLuckyPhases()
	}
}

// maintain does one thing that is due, and reports whether there was any.
func (s *Solver) maintain() bool {
	conflicts := s.stats.conflicts
	if conflicts == s.schedule.maintainedAt {
		return false
	}
	switch {
	case s.tuned.reduce && conflicts >= s.schedule.reductions.next:
		s.reduce()
	case s.modeDue():
		s.switchMode()
	case s.restartDue():
		s.restart()
	case s.tuned.rephase && s.order.stable && conflicts >= s.schedule.rephases.next:
		s.clock.inprocess(s.rephase)
	case s.passDue(&s.schedule.probes, s.tuned.probeInterval):
		s.runPass(&s.schedule.probes, s.tuned.probeInterval, s.probe)
	case s.passDue(&s.schedule.eliminations, s.tuned.eliminateInterval):
		s.runPass(&s.schedule.eliminations, s.tuned.eliminateInterval, s.eliminate)
	case s.helpersDue():
		s.startHelpers()
	case s.importDue():
		s.importClauses()
	case s.crowded():
		s.clock.inprocess(s.makeRoom)
		s.schedule.maintainedAt = conflicts
	default:
		s.schedule.maintainedAt = conflicts
		return false
	}
	return true
}

// branch makes the next decision, unless that shows the answer.
func (s *Solver) branch() dimacs.Status {
	for s.trail.level() < len(s.call.assumptions) {
		switch l := s.call.assumptions[s.trail.level()]; s.trail.values[l] {
		case -1:
			s.explainFailure(l)
			return dimacs.Unsatisfiable
		case 0:
			s.trail.decide(l)
			return dimacs.Unknown
		}
		s.trail.openLevel()
	}
	v := s.nextVar()
	if v == noVar {
		s.saveModel()
		return dimacs.Satisfiable
	}
	s.stats.decisions++
	s.clock.ticks += 2
	s.trail.decide(s.phases.preferred(v, s.order.stable && s.tuned.target))
	return dimacs.Unknown
}

func (s *Solver) saveModel() {
	s.call.model = slices.Grow(s.call.model[:0], len(s.trail.vars))[:len(s.trail.vars)]
	for v := range s.call.model {
		s.call.model[v] = s.trail.values[2*v] > 0
	}
	s.extension.complete(s.call.model)
	s.clock.ticks += int64(len(s.call.model)+len(s.extension)) >> 3
	// The next search, perhaps under one more clause, starts from this model.
	copyPhases(s.phases.target, s.trail.lits)
	copyPhases(s.phases.best, s.trail.lits)
}

// settleRoot returns to the root and propagates. It reports whether to go on.
func (s *Solver) settleRoot() bool {
	s.backtrack(0)
	if !s.refuted && !s.propagate() {
		s.refute()
	}
	return s.running()
}
