package search

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
)

// Enumerate reports each assignment of the declared variables that is part of a
// solution. It walks a binary tree of assumptions, so it needs no clause for
// each solution. It unwinds with work.Abort when it is stopped.
func Enumerate(m *post.Model, seed uint64, monitor csp.Monitor) {
	s := newSearch(m, seed, monitor)
	defer s.reportStats()
	var path []lcg.Atom
	var second []bool // whether the step's other branch is done
	for turn := 0; ; {
		plan := lcg.Plan{Assume: path, Conflicts: 1000, Restarts: lcg.Luby}
		if turn%3 == 0 {
			plan.Brancher = s.weighted
		}
		switch s.Solver.Search(plan) {
		case lcg.Refuted:
			return
		case lcg.Paused:
			turn++
			s.Solver.Restart()
			s.weighted.rank()
			s.reportStats()
			continue
		case lcg.Blocked:
			path = path[:s.Solver.Level()+1]
		case lcg.Solved:
			s.record()
			path = s.pathToSolution(path)
		}
		for len(second) < len(path) {
			second = append(second, false)
		}
		last := len(path) - 1
		for last >= 0 && second[last] {
			last--
		}
		if last < 0 {
			return
		}
		path, second = append(path[:last], path[last].Not()), append(second[:last], true)
		s.Solver.Backtrack(last)
	}
}

// pathToSolution extends the assumptions until they fix the declared variables.
func (s *search) pathToSolution(path []lcg.Atom) []lcg.Atom {
	s.Solver.Backtrack(len(path))
	for _, v := range s.Flat.Declared {
		for !s.Fixed(v) {
			a, _ := s.towards(v, s.best[v])
			path = append(path, a)
			if s.Solver.Decide(a); !s.Solver.Propagate() {
				panic("hybrid: propagation rejects a solution")
			}
		}
	}
	return path
}
