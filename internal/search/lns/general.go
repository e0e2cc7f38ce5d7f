package lns

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// addGeneralKinds enters the kinds that need no particular constraint.
func (c *Chooser) addGeneralKinds() {
	// Tasks and boxes whose places are kept leave little room to improve.
	schedule := 2*len(c.config.Times) > len(c.config.Candidates) && slices.ContainsFunc(c.config.Model.Constraints, hasStarts)
	c.Add(Kind{Name: "random", Select: releaseAtRandom})
	c.Add(Kind{Name: "sequence", Select: releaseInSequence})
	c.Add(Kind{Name: "connected", Select: c.graph.spread})
	c.Add(Kind{Name: "constraints", Select: c.graph.releaseScopes, KeepOrder: schedule})
	c.Add(Kind{Name: "costly", Select: c.releaseCostly, KeepOrder: schedule})
	c.Add(Kind{Name: "value", Select: releaseByValue, KeepOrder: schedule})
	if c.config.Pool != nil {
		c.Add(Kind{Name: "crossover", Select: c.releaseDifferences, KeepOrder: schedule})
	}
	const fewestTasks = 3
	if len(c.config.Times) >= fewestTasks {
		c.Add(Kind{Name: "random-tasks", Select: releaseAtRandom, KeepOrder: true})
	}
}

func releaseAtRandom(n *Neighbourhood) {
	for !n.Full() {
		n.Release(pick(n, n.Candidates))
	}
}

// releaseInSequence relies on related variables being declared together.
func releaseInSequence(n *Neighbourhood) {
	const mostRuns = 3
	n.releaseRuns(n.Candidates, n.Size, 1+n.random.IntN(mostRuns))
}

// releaseByValue frees two or three groups of variables with like values.
func releaseByValue(n *Neighbourhood) {
	n.releaseRuns(sortedByValue(n, n.Candidates), n.Size, 2+n.random.IntN(2))
}

func sortedByValue(n *Neighbourhood, vars []flat.Var) []flat.Var {
	return sortedBy(n, vars, func(v flat.Var) int64 { return n.Solution[v] })
}

// sortedBy returns a sorted copy, with ties in a random order.
func sortedBy[T any](n *Neighbourhood, list []T, key func(T) int64) []T {
	list = slices.Clone(list)
	shuffle(n, list)
	slices.SortFunc(list, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
	n.meter.Add(100 * int64(len(list)))
	return list
}

// releaseCostly starts from a few terms of the objective that are above their least.
func (c *Chooser) releaseCostly(n *Neighbourhood) {
	const mostSeeds = 4
	var costly []flat.Var
	for _, t := range c.config.Costs {
		d, value := c.config.Model.Domains[t.Var], n.Solution[t.Var]
		if t.Coeff > 0 && value > d.Min() || t.Coeff < 0 && value < d.Max() {
			costly = append(costly, t.Var)
		}
	}
	n.meter.Add(20 * int64(len(c.config.Costs)))
	for range min(1+n.random.IntN(mostSeeds), len(costly)) {
		n.Release(pick(n, costly))
	}
}

// releaseDifferences frees the variables on which another good solution disagrees
// (Rothberg, "An evolutionary algorithm for polishing MIP solutions", 2007).
func (c *Chooser) releaseDifferences(n *Neighbourhood) {
	other := c.config.Pool.Any(n.random)
	if other == nil {
		return
	}
	first := n.random.IntN(len(n.Candidates))
	for i := 0; i < len(n.Candidates) && !n.Full(); i++ {
		if v := n.Candidates[(first+i)%len(n.Candidates)]; other[v] != n.Solution[v] {
			n.Release(v)
		}
	}
	n.meter.Add(3 * int64(len(n.Candidates)))
}
