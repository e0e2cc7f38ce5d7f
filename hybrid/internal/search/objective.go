package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/lns"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/stepping"
)

const (
	// unbounded is a sum or an upper bound before there is any solution.
	unbounded = math.MaxInt64
	// poolSize is the number of good solutions that are kept: enough to cross with, and
	// few enough that all are near the best.
	poolSize = 4
	// stepConflicts is the budget of one step of the objective. A step only pays if it
	// is much easier than the improvements that it skips.
	stepConflicts = 50
)

// objective is the state of an optimisation. A sum is a value of the flat
// objective's terms, without its offset.
type objective struct {
	// terms and offset are the objective, with variables replaced by the sums that define them.
	terms  []flat.Term
	offset int64
	// sum is that of best. A better solution has a sum from lowerBound to upperBound.
	sum, lowerBound, upperBound int64
	// lastGain is by how much best improved on the solution before it, and gained
	// adds up the improvements that were found here.
	lastGain int64
	gained   float64
	// improvedAt is the work done when best came.
	improvedAt int64
	pool       *lns.Pool
}

// prepareObjective makes the search start tasks early and keep costs low.
func (s *search) prepareObjective() {
	s.sum, s.upperBound, s.lowerBound = unbounded, unbounded, math.MinInt64
	s.terms, s.offset = lns.Costs(s.Flat)
	s.pool = lns.NewPool(poolSize)
	for v, start := range s.Starts {
		if start && s.Flat.Domains[v].Size() > 2 {
			s.PreferLow(flat.Term{Coeff: 1, Var: flat.Var(v)})
		}
	}
	for _, t := range slices.Concat(s.terms, s.Flat.Objective.Terms) {
		s.PreferLow(t)
	}
	s.Solver.PreferLow(s.Cost)
}

func (s *search) sumOf(values []int64) (sum int64) {
	for _, t := range s.Flat.Objective.Terms {
		sum += t.Coeff * values[t.Var]
	}
	return sum
}

// cutoff returns the greatest sum that beats every solution known anywhere.
func (s *search) cutoff() int64 {
	if s.nested {
		return s.upperBound
	}
	cutoff, known := s.Flat.Objective.Cutoff(s.monitor)
	if !known {
		return s.upperBound
	}
	return min(cutoff, s.upperBound)
}

// noteGain credits a solution that is about to be published.
func (s *search) noteGain(sum int64) {
	if cutoff := s.cutoff(); cutoff != unbounded && sum <= cutoff {
		s.gained += float64(cutoff+1) - float64(sum)
	}
}

// followSolution makes best, which the solver holds, the guide and the one to beat.
func (s *search) followSolution() {
	s.Solver.KeepAsTarget()
	s.follow(s.sumOf(s.best))
}

// follow notes that best has changed, and has that sum.
func (s *search) follow(sum int64) {
	s.lastGain = 1
	if s.sum != unbounded {
		s.lastGain = max((s.sum-sum)/s.Scale, 1)
	}
	s.sum, s.upperBound, s.improvedAt = sum, min(s.upperBound, sum-1), s.work()
	s.pool.Add(s.best, sum)
	if s.candidates == nil {
		s.findCandidates()
	}
}

// tightenCost demands a better solution, at the root, and reports the lower bound. It
// returns false if there is none.
func (s *search) tightenCost() bool {
	if s.upperBound != unbounded {
		s.Solver.Require(s.costAtMost(s.upperBound))
	}
	if !s.Solver.Restart() {
		return false
	}
	if bound := s.Solver.Min(s.Cost) * s.Scale; bound > s.lowerBound {
		s.lowerBound = bound
		if !s.nested {
			s.monitor.Bound(s.Flat.Objective.Cost(bound))
		}
	}
	return true
}

// stepObjective asks for ever larger improvements, by the plan that has just found one,
// while they come easily.
func (s *search) stepObjective(p lcg.Plan) {
	if !params.SearchStride.In(s.params) {
		return
	}
	p.Conflicts = stepConflicts
	var step stepping.Step
	for !s.overdue() && s.restart() {
		step.Succeeded(s.lastGain)
		limit := step.Below(s.Solver.Min(s.Cost), s.Solver.Max(s.Cost))
		if step.Size() == 1 {
			return
		}
		p.Assume = []lcg.Atom{s.Cost.AtMost(limit)}
		if s.Solver.Search(p) != lcg.Solved {
			return
		}
		s.record()
	}
}

// costAtMost states that the sum is within a limit.
func (s *search) costAtMost(limit int64) lcg.Atom {
	if limit%s.Scale < 0 {
		return s.Cost.AtMost(limit/s.Scale - 1)
	}
	return s.Cost.AtMost(limit / s.Scale)
}

// requireSum makes the sum at least a bound, at the root.
func (s *search) requireSum(least int64) { s.Solver.Require(s.costAtMost(least - 1).Not()) }
