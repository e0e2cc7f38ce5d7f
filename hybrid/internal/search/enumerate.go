package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

const (
	// enumerationConflicts is the budget between two changes of branching: enough to
	// finish most subtrees.
	enumerationConflicts = 1000
	// One of weightedPeriod runs branches by weighted degree, and the others by activity,
	// much as their shares are in a search.
	weightedPeriod = 3
)

// enumerator walks a binary tree of assumptions depth first, so it needs no clause
// for each solution.
type enumerator struct {
	*search
	path []lcg.Atom
	// second marks the steps of the path whose other branch is done.
	second []bool
}

// Enumerate reports each assignment of the declared variables that is part of a
// solution. It must run inside work.Run.
func Enumerate(job Job) {
	e := enumerator{search: newSearch(job)}
	defer e.reportStats()
	e.walkTree()
	e.meter.Flush()
}

func (e *enumerator) walkTree() {
	weighted := newWeighted(e.search)
	weighted.rank()
	for run := 0; ; {
		plan := lcg.Plan{Assume: e.path, Conflicts: enumerationConflicts, Restarts: lcg.Luby}
		if run%weightedPeriod == 0 {
			plan.Brancher = weighted
		}
		switch e.Solver.Search(plan) {
		case lcg.Refuted:
			return
		case lcg.Paused:
			run++
			e.Solver.Restart()
			weighted.rank()
			e.reportStats()
			continue
		case lcg.Blocked:
			e.path = e.path[:e.Solver.Level()+1]
		case lcg.Solved:
			e.record()
			e.extendToSolution()
		}
		if !e.nextBranch() {
			return
		}
	}
}

// extendToSolution extends the assumptions until they fix the declared variables.
func (e *enumerator) extendToSolution() {
	e.Solver.Backtrack(len(e.path))
	for _, v := range e.Flat.Declared {
		for !e.Fixed(v) {
			a, _ := e.towards(v, e.best[v])
			e.path = append(e.path, a)
			e.Solver.Decide(a)
			if !e.Solver.PropagateUpTo(lcg.Costly) {
				panic("hybrid: propagation rejects a solution")
			}
		}
	}
}

// nextBranch flips the last step that has a branch left, or returns false.
func (e *enumerator) nextBranch() bool {
	for len(e.second) < len(e.path) {
		e.second = append(e.second, false)
	}
	last := len(e.path) - 1
	for last >= 0 && e.second[last] {
		last--
	}
	if last < 0 {
		return false
	}
	e.path, e.second = append(e.path[:last], e.path[last].Not()), append(e.second[:last], true)
	e.Solver.Backtrack(last)
	return true
}
