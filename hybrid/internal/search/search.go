// Package search steers the hybrid engine: it shares the effort between ways to
// branch, neighbourhoods of the best solution and lower bounds.
package search

import (
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/flat"
)

type search struct {
	*post.Model
	monitor csp.Monitor
	random  *rand.Rand
	// decisions holds the variables that describe a solution.
	decisions []flat.Var
	// basis holds those of them that neighbourhoods keep or free.
	basis []flat.Var
	// best is the value of each flat variable in the last solution, or nil.
	best, declared []int64
	solutions      int64
	done           bool

	weighted *weighted
	optimizer
}

func newSearch(m *post.Model, seed uint64, monitor csp.Monitor) *search {
	s := &search{Model: m, monitor: monitor, random: rand.New(rand.NewPCG(seed, 1))}
	s.Solver.Restart()
	s.decisions = s.decisionVariables()
	s.weighted = newWeighted(s)
	return s
}

func (s *search) searching(p lcg.Plan) func(work int64) {
	return func(work int64) {
		p.Conflicts = 1 << 40
		for end := s.Solver.Work() + work; s.Solver.Work() < end && s.restart(); {
			p.Work = end - s.Solver.Work()
			if p.Restarts == lcg.Luby {
				p.Phases = lcg.BestSolution
				if s.best == nil {
					p.Phases = lcg.LongestTrail
				}
			}
			s.attempt(p)
		}
	}
}

// attempt runs one search from the root, and follows up on a solution.
func (s *search) attempt(p lcg.Plan) lcg.Outcome {
	p = s.bounded(p)
	outcome := s.Solver.Search(p)
	if outcome == lcg.Solved {
		s.record()
		if s.done = s.Flat.Objective == nil; !s.done {
			s.stride(p)
		}
	}
	return outcome
}

// bounded also ends a long descent without conflicts, once there is a solution.
func (s *search) bounded(p lcg.Plan) lcg.Plan {
	p.Work = max(p.Work, 1)
	if end := s.Solver.Work()*5/4 + p.Work; p.Until == nil && s.best != nil {
		p.Until = func() bool { return s.Solver.Work() > end }
	}
	return p
}

// restart returns to the root, and reports whether anything is left to do.
func (s *search) restart() bool {
	if s.done || !s.Solver.Restart() {
		return false
	}
	return s.Flat.Objective == nil || s.exchangeBounds()
}

func (s *search) readSolution() {
	if s.best == nil {
		s.best = make([]int64, len(s.Flat.Domains))
	}
	for v := range s.best {
		s.best[v], _ = s.Bounds(flat.Var(v))
	}
	s.Solver.Charge(8 * len(s.best))
}

// record reports the solver's solution.
func (s *search) record() {
	s.readSolution()
	s.report()
	if s.Flat.Objective != nil {
		s.adoptSolution()
	}
}

// report passes best to the monitor.
func (s *search) report() {
	s.solutions++
	s.declared = s.Flat.Project(func(v flat.Var) int64 { return s.best[v] }, s.declared)
	if !s.monitor.Found(s.declared) {
		s.Solver.Meter.Stop(csp.ErrStopped)
		s.Solver.Charge(0)
	}
	// The monitor checks each solution against the whole model.
	s.Solver.Charge(50 * len(s.Flat.Constraints))
}

func (s *search) reportStats() {
	s.monitor.Stat("conflicts", s.Solver.Conflicts)
	s.monitor.Stat("decisions", s.Solver.Decisions)
}
