package tree

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// testedSpace is the greatest number of assignments of a wide table that is
// cheaper to test than to split.
const testedSpace = 256

// extension splits a wide table into a chain whose states are the sets of rows
// that still match.
func (n *network) extension(c *flat.Table) {
	if scope := n.open(c.Vars); len(scope) <= 2 || n.space(scope) <= testedSpace {
		tuple := make([]int64, len(c.Vars))
		n.add(factor{scope: scope, holds: func(x []int64) bool {
			for i, v := range c.Vars {
				tuple[i] = x[v]
			}
			return c.Tuples.Matches(tuple) != c.Conflicts
		}})
		return
	}
	all := make([]int32, c.Tuples.Len())
	for row := range all {
		all[row] = int32(row)
	}
	var states subsets
	n.chain(c.Vars, states.name(all), func(i int, state, value int64) (int64, bool) {
		if !n.Spend(100 + 3*int64(len(states.sets[state]))) {
			return 0, false
		}
		var rows []int32
		for _, row := range states.sets[state] {
			if cell := c.Tuples.Cells[int(row)*c.Tuples.Arity+i]; cell == value || cell == csp.Star {
				rows = append(rows, row)
			}
		}
		if i == len(c.Vars)-1 {
			return 0, (len(rows) > 0) != c.Conflicts
		}
		return states.name(rows), len(rows) > 0 || c.Conflicts
	})
}

// regular determinises the automaton, since two paths must not count as two
// solutions.
func (n *network) regular(c *flat.Regular) {
	type source struct{ state, value int64 }
	targets := map[source][]int32{}
	for _, t := range c.Automaton.Transitions {
		from := source{int64(t.From), t.Value}
		targets[from] = append(targets[from], int32(t.To))
	}
	n.Spend(workPerArc * int64(len(c.Automaton.Transitions)))
	isFinal := func(state int32) bool { return slices.Contains(c.Automaton.Final, int(state)) }
	var states subsets
	n.chain(c.Vars, states.name([]int32{int32(c.Automaton.Start)}), func(i int, state, value int64) (int64, bool) {
		n.Spend(150 * int64(len(states.sets[state])))
		var reached []int32
		for _, from := range states.sets[state] {
			reached = append(reached, targets[source{int64(from), value}]...)
		}
		if i == len(c.Vars)-1 {
			return 0, slices.ContainsFunc(reached, isFinal)
		}
		slices.Sort(reached)
		return states.name(slices.Compact(reached)), len(reached) > 0
	})
}
