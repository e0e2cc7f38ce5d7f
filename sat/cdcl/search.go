package cdcl

import (
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// search is conflict-driven clause learning: propagate, learn from a conflict or
// else decide, with simplification in between (Järvisalo, Heule and Biere, 2012).
func (s *Solver) search() dimacs.Status {
	if !s.started {
		s.started = true
		s.configure(params.FromContext(s.ctx))
		s.inprocess(s.prepare)
	}
	for s.running() {
		switch {
		case !s.propagate():
			s.learn()
		case s.conflictLimit >= 0 && s.stats.conflicts >= s.conflictLimit:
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
	if s.settleRoot() && s.tuned.lucky && len(s.assumptions) == 0 && !s.hinted {
		s.tryLuckyPhases()
	}
}

// maintain does one thing that is due, and reports whether there was any.
func (s *Solver) maintain() bool {
	conflicts := s.stats.conflicts
	if conflicts == s.maintainedAt {
		return false
	}
	switch {
	case s.tuned.reduce && conflicts >= s.reductions.next:
		s.reduce()
	case s.modeDue():
		s.switchMode()
	case s.restartDue():
		s.restart()
	case s.tuned.rephase && s.stable && conflicts >= s.rephases.next:
		s.inprocess(s.rephase)
	case s.passDue(&s.probes, s.tuned.probeInterval):
		s.runPass(&s.probes, s.tuned.probeInterval, s.probe)
	case s.passDue(&s.eliminations, s.tuned.eliminateInterval):
		s.runPass(&s.eliminations, s.tuned.eliminateInterval, s.eliminate)
	case s.recruitDue():
		s.recruit()
	case s.importDue():
		s.importClauses()
	case s.crowded():
		s.inprocess(s.makeRoom)
		s.maintainedAt = conflicts
	default:
		s.maintainedAt = conflicts
		return false
	}
	return true
}

// branch makes the next decision, unless that shows the answer.
func (s *Solver) branch() dimacs.Status {
	for s.level() < len(s.assumptions) {
		switch l := s.assumptions[s.level()]; s.values[l] {
		case -1:
			s.explainFailure(l)
			return dimacs.Unsatisfiable
		case 0:
			s.decide(l)
			return dimacs.Unknown
		}
		s.openLevel()
	}
	v := s.nextVar()
	if v == noVar {
		s.saveModel()
		return dimacs.Satisfiable
	}
	s.stats.decisions++
	s.ticks += 2
	s.decide(s.preferred(v))
	return dimacs.Unknown
}

func (s *Solver) saveModel() {
	s.model = slices.Grow(s.model[:0], len(s.vars))[:len(s.vars)]
	for v := range s.model {
		s.model[v] = s.values[2*v] > 0
	}
	s.extension.complete(s.model)
	s.ticks += int64(len(s.model)+len(s.extension)) >> 3
	// The next search, perhaps under one more clause, starts from this model.
	copyPhases(s.target, s.trail)
	copyPhases(s.best, s.trail)
}

// settleRoot returns to the root and propagates. It reports whether to go on.
func (s *Solver) settleRoot() bool {
	s.backtrack(0)
	if !s.refuted && !s.propagate() {
		s.refute()
	}
	return s.running()
}
