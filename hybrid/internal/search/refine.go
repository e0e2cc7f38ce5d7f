package search

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/stepping"
)

const (
	// mostOverlaps ends the hunt for disjoint cores after so many in a row that overlap
	// an earlier one. Without it, the hunt would try every assumption.
	mostOverlaps = 50
	// disjointConflicts is the budget for one more core, which must come almost for free.
	disjointConflicts = 3
	// A core gets refiningTries searches, each of refiningConflicts and its part of the
	// conflicts that the core took. So refining costs about as much as finding it did.
	refiningTries     = 20
	refiningConflicts = 20
)

// blockedCore returns the positions of assumptions that contradict each other, the
// last of them first, after a search has been blocked.
func (s *search) blockedCore(assumed []lcg.Atom) []int {
	blocked := s.Solver.Level()
	return append([]int{blocked}, s.Solver.Core(assumed[blocked])...)
}

// disjointCores returns the core of a blocked search, and those disjoint from it that
// propagation finds among the later assumptions.
func (c *cores) disjointCores(assumed []lcg.Atom) [][]int {
	var found [][]int
	rest, taken := slices.Clone(assumed), make([]bool, len(assumed))
	for overlaps := 0; overlaps < mostOverlaps; overlaps++ {
		core := c.blockedCore(rest)
		rest[core[0]] = lcg.True.Atom()
		if !slices.ContainsFunc(core, func(k int) bool { return taken[k] }) {
			found, overlaps = append(found, core), 0
			for _, k := range core {
				taken[k] = true
			}
		}
		if c.overdue() || c.Solver.Search(lcg.Plan{Assume: rest, Conflicts: disjointConflicts, AssumptionsOnly: true}) != lcg.Blocked {
			break
		}
	}
	return found
}

// refute tries to block assumptions, for a core that took some conflicts to find. If
// that was next to none, it only propagates.
func (c *cores) refute(assumed []lcg.Atom, conflicts int64) bool {
	outcome := c.Solver.Search(lcg.Plan{
		Assume: assumed, AssumptionsOnly: conflicts < refiningConflicts,
		Conflicts: refiningConflicts + conflicts/refiningTries, Work: c.untilOverdue(), Phases: lcg.BestSolution,
	})
	if outcome == lcg.Solved {
		c.record()
		c.restart()
	}
	return outcome == lcg.Blocked
}

// shrink drops the assumptions of a core that prove spare.
func (c *cores) shrink(assumed []lcg.Atom, core []int, conflicts int64) []int {
	for try := 0; try < min(len(core), refiningTries) && len(core) > 1 && !c.overdue() && c.Solver.Restart(); try++ {
		// The first try only reverses the order; the others leave one out.
		trial := slices.Clone(core)
		if try > 0 {
			core = append(core[1:], core[0])
			trial = trial[1:]
		}
		atoms := make([]lcg.Atom, len(trial))
		for i, k := range trial {
			atoms[i] = assumed[k]
		}
		if c.refute(atoms, conflicts) {
			core = core[:0]
			for _, i := range c.blockedCore(atoms) {
				core = append(core, trial[i])
			}
		}
	}
	return core
}

// exhaust raises the least value of a part for as long as that is easy (Ignatiev,
// Morgado and Marques-Silva, "RC2", 2019). A core by itself raises it only by one.
func (c *cores) exhaust(part lcg.View, conflicts int64) {
	if part == lcg.NoView || !params.SearchExhaustion.In(c.params) {
		return
	}
	s := c.Solver
	var step stepping.Step
	for try := 0; try < refiningTries && !c.overdue() && s.Restart() && s.Min(part) < s.Max(part); try++ {
		limit := step.Above(s.Min(part), s.Max(part))
		switch {
		case c.refute([]lcg.Atom{part.AtMost(limit)}, conflicts):
			step.Succeeded(1)
		case step.Size() == 1:
			return
		default:
			step.Undecided()
		}
	}
}
