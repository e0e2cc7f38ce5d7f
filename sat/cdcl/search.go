package cdcl

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

func (s *Solver) search() dimacs.Status {
	if !s.started && s.hook.theory == nil {
		s.started = true
		s.inprocess(s.prepare)
	}
	for s.running() {
		switch {
		case !s.propagate() || s.hook.theory != nil && !s.propagateTheory():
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

// prepare lays out the watches, and tries the assignments that simple formulas have.
func (s *Solver) prepare() {
	if s.settleRoot() && len(s.assumptions) == 0 && !s.hinted {
		s.tryLuckyPhases()
	}
}

// maintain does one thing that is due, and reports whether there was any.
func (s *Solver) maintain() bool {
	conflicts := s.stats.conflicts
	if conflicts == s.maintainedAt {
		return false
	}
	plain := s.hook.theory == nil
	switch {
	case conflicts >= s.reductions.next:
		s.reduce()
	case !s.oneMode && s.modeDue():
		s.switchMode()
	case s.level() > len(s.assumptions) && s.restartDue():
		s.restart()
	case s.stable && conflicts >= s.rephases.next:
		s.inprocess(s.rephase)
	case plain && conflicts >= s.probes.next:
		s.inprocess(s.probe)
		s.probes.postpone(conflicts, probeInterval*s.sizeFactor()*nLogN(s.probes.count+1))
	case plain && conflicts >= s.eliminations.next:
		s.inprocess(s.eliminate)
		s.eliminations.postpone(conflicts, eliminateInterval*s.sizeFactor()*nLogN(s.eliminations.count+1))
	case s.exchange():
	default:
		s.maintainedAt = conflicts
		return false
	}
	return true
}

func nLogN(n int64) float64 { return float64(n) * math.Log10(float64(n+9)) }

// sizeFactor spaces out the passes over a large formula.
func (s *Solver) sizeFactor() float64 {
	return 1 + math.Log10(1+float64(len(s.arena)+len(s.watches))/1e5)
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
		s.levelStart = append(s.levelStart, int32(len(s.trail)))
	}
	l := NoLit
	if v := s.nextVar(); v != noVar {
		l = s.preferred(v)
	}
	if s.hook.theory != nil {
		l = s.hook.theory.Decide(l)
	}
	if l == NoLit {
		s.saveModel()
		return dimacs.Satisfiable
	}
	s.stats.decisions++
	s.ticks += 2
	s.decide(l)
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
