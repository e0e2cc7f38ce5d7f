package search

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Replaying a solution needs no conflicts. These are for repairing one that presolve
// has cut off, or that is only a guess. A repair that is not quick seldom stays close.
const (
	repairConflicts = 100
	repairWork      = 10_000_000
)

// adoptIncumbent makes a better solution from elsewhere the guide. It comes as values
// of the declared variables, so a replay in the solver works out the others. Where
// that fails, the declared values alone still guide branching and neighbourhoods.
func (s *search) adoptIncumbent() {
	declared, sum := s.incumbent()
	switch {
	case declared == nil || sum >= s.sum:
	case s.bestHas(declared):
		// The solution is ours, and cheaper than its auxiliary variables made it look.
		s.sum, s.upperBound = sum, min(s.upperBound, sum-1)
	case !s.replay(declared, sum):
		s.guideBy(declared, sum)
	case s.sumOf(s.best) < sum:
		s.record()
	default:
		s.followSolution()
	}
	s.Solver.Restart()
}

// incumbent returns the monitor's solution and its sum, or nil.
func (s *search) incumbent() (declared []int64, sum int64) {
	declared, sum = s.monitor.Incumbent()
	if s.Flat.Objective.Negated {
		sum = -sum
	}
	return declared, sum - s.Flat.Objective.Offset
}

func (s *search) bestHas(declared []int64) bool {
	if s.best == nil {
		return false
	}
	for i, v := range s.Flat.Declared {
		if s.best[v] != declared[i] {
			return false
		}
	}
	return true
}

// replay searches from the root for a solution that has the declared values, or most
// of them, and a sum within a limit. It reports whether best is now one.
func (s *search) replay(declared []int64, limit int64) bool {
	k := &keeper{solver: s.Solver}
	for i, v := range s.Flat.Declared {
		k.atoms = s.keep(k.atoms, v, declared[i])
	}
	s.Solver.Charge(20 * len(declared))
	plan := lcg.Plan{
		Brancher: k, DeferUntil: math.MaxInt, Restarts: lcg.Luby, Phases: lcg.BestSolution,
		Conflicts: repairConflicts, Work: repairWork + s.buildWork,
	}
	if limit != unbounded {
		plan.Assume = []lcg.Atom{s.costAtMost(limit)}
	}
	if !s.Solver.Restart() || s.Solver.Search(plan) != lcg.Solved {
		return false
	}
	s.readSolution()
	return true
}

// guideBy follows values that the solver has not accepted.
func (s *search) guideBy(declared []int64, sum int64) {
	s.Solver.Restart()
	if s.best == nil {
		s.readSolution()
	}
	for i, v := range s.Flat.Declared {
		d := s.Flat.Domains[v]
		s.best[v] = min(max(declared[i], d.Min()), d.Max())
		if l, known := s.Equality(v, s.best[v]); known && s.Solver.Open(l.Atom()) {
			s.Solver.Prefer(l)
		}
	}
	s.follow(sum)
}

// offer tries a guess with a value for each variable, and records the solution that
// it is, or that a short repair makes of it, if that is an improvement.
func (s *search) offer(values []int64) {
	declared := s.Flat.Project(func(v flat.Var) int64 { return values[v] }, nil)
	if s.restart() && s.replay(declared, unbounded) {
		s.record()
	}
}
