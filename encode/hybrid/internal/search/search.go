// Package search steers the hybrid engine: it shares the effort between ways to
// branch, neighbourhoods of the best solution and lower bounds.
package search

import (
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/encode/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/flat"
)

type search struct {
	*post.Model
	monitor csp.Monitor
	random  *rand.Rand
	// decisions holds the variables that describe a solution.
	decisions []flat.Var
	// best is the value of each flat variable in the last solution, or nil.
	best, declared []int64
	solutions      int64
	done           bool

	weighted *weighted
	optimizer
}

// strategy is one use of the solver, with its part of the effort.
type strategy struct {
	run   func(work int64)
	share func() float64
	used  float64 // work, divided by the share at the time
}

func newSearch(m *post.Model, seed uint64, monitor csp.Monitor) *search {
	s := &search{Model: m, monitor: monitor, random: rand.New(rand.NewPCG(seed, 1))}
	s.Solver.Restart()
	s.decisions = s.decisionVariables()
	s.weighted = newWeighted(s)
	return s
}

// Solve finds one solution or, with an objective, ever better ones. It panics
// with an lcg.Abort when it is stopped.
func Solve(m *post.Model, seed uint64, monitor csp.Monitor) {
	s := newSearch(m, seed, monitor)
	defer s.reportStats()
	if m.Flat.Objective != nil {
		s.prepareObjective()
	}
	strategies := s.strategies()
	for s.restart() {
		var next *strategy
		for _, st := range strategies {
			if st.share() > 0 && (next == nil || st.used < next.used) {
				next = st
			}
		}
		for _, st := range strategies {
			st.used = max(st.used, next.used)
		}
		// Turns grow with the run, so that each strategy gets to go deep.
		const shortest, longest, turnsPerRun = 2_000_000, 400_000_000, 20
		start, share := s.Solver.Work(), next.share()
		next.run(int64(float64(min(shortest+start/turnsPerRun, longest)) * min(share, 1)))
		next.used += float64(s.Solver.Work()-start+1) / share
		s.reportStats()
	}
}

func fixed(share float64) func() float64 { return func() float64 { return share } }

func (s *search) strategies() []*strategy {
	var list []*strategy
	for _, b := range s.greedyBranchers() {
		list = append(list, &strategy{share: s.untilSolved(0.3, 0.05), run: s.searching(lcg.Plan{Brancher: b, Guided: true})})
	}
	list = append(list,
		&strategy{share: s.untilSolved(0.7, 0.3), run: s.searchByWeight},
		&strategy{share: fixed(1), run: s.searching(lcg.Plan{Calm: true, Guided: s.Flat.Objective != nil})},
		&strategy{share: fixed(0.7), run: s.searching(lcg.Plan{})},
	)
	if s.Flat.Objective != nil {
		n, c := &neighbourhoods{search: s}, &cores{search: s}
		list = append(list, &strategy{share: n.share, run: n.run}, &strategy{share: c.share, run: c.run})
	}
	return list
}

func (s *search) untilSolved(before, after float64) func() float64 {
	return func() float64 {
		if s.best == nil {
			return before
		}
		return after
	}
}

func (s *search) searching(p lcg.Plan) func(work int64) {
	return func(work int64) {
		p.Conflicts = 1 << 40
		for end := s.Solver.Work() + work; s.Solver.Work() < end && s.restart(); {
			p.Work = end - s.Solver.Work()
			s.attempt(p)
		}
	}
}

// attempt runs one search from the root, and follows up on a solution.
func (s *search) attempt(p lcg.Plan) lcg.Outcome {
	p.Work = max(p.Work, 1)
	outcome := s.Solver.Search(p)
	if outcome == lcg.Solved {
		s.record()
		if s.done = s.Flat.Objective == nil; !s.done {
			s.stride(p)
		}
	}
	return outcome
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
	s.solutions++
	s.declared = s.Flat.Project(func(v flat.Var) int64 { return s.best[v] }, s.declared)
	if !s.monitor.Found(s.declared) {
		panic(lcg.Abort{Err: csp.ErrStopped})
	}
	if s.Flat.Objective != nil {
		// The monitor checks each solution against the whole model.
		s.Solver.Charge(50 * len(s.Flat.Constraints))
		s.adoptSolution()
	}
}

func (s *search) reportStats() {
	s.monitor.Stat("conflicts", s.Solver.Conflicts)
	s.monitor.Stat("decisions", s.Solver.Decisions)
	s.monitor.Stat("work", s.Solver.Work())
}
