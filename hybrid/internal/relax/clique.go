package relax

import (
	"cmp"
	"slices"
)

// maxCliqueSeeds is how many cliques are grown in a round.
const maxCliqueSeeds = 200

// conflictGraph holds groups of nodes of which at most one is 1. Node 2j is column
// j's distance from its lower bound, and 2j+1 that from its upper one.
type conflictGraph struct {
	groups   [][]int32
	groupsOf [][]int32
	// distances gives each node's expression, with the bounds of its time.
	distances []affine
	// marks holds, by node, the last visit that reached it.
	marks []int32
	visit int32
}

func (c *cutter) buildConflictGraph() *conflictGraph {
	n := 2 * len(c.columns)
	g := &conflictGraph{groupsOf: make([][]int32, n), distances: make([]affine, n), marks: make([]int32, n)}
	for j, column := range c.columns {
		g.distances[2*j], g.distances[2*j+1] = affine{int32(j), 1, -column.min}, affine{int32(j), -1, column.max}
	}
	for _, r := range c.pool {
		c.solver.Charge(50 + 40*len(r.columns))
		lowest, highest := c.extent(r)
		if r.max != open {
			c.addGroup(g, r, 1, widen(r.max).minus(lowest).clamped())
		}
		if r.min != -open {
			c.addGroup(g, r, -1, highest.minus(widen(r.min)).clamped())
		}
	}
	return g
}

// addGroup takes the columns of two values that each use more than half of the
// slack on one side of a row.
func (c *cutter) addGroup(g *conflictGraph, r *row, sign, slack int64) {
	var group []int32
	for k, j := range r.columns {
		if c.columns[j].max-c.columns[j].min != 1 || abs(r.coeffs[k]) <= slack/2 {
			continue
		}
		node := 2 * j
		if sign*r.coeffs[k] < 0 {
			node++
		}
		group = append(group, node)
	}
	if len(group) < 2 {
		return
	}
	for _, node := range group {
		g.groupsOf[node] = append(g.groupsOf[node], int32(len(g.groups)))
	}
	g.groups = append(g.groups, group)
}

// neighbours marks, and appends to a list, the nodes in conflict with one.
func (g *conflictGraph) neighbours(node int32, list []int32) (_ []int32, work int) {
	g.visit++
	for _, group := range g.groupsOf[node] {
		for _, other := range g.groups[group] {
			if other != node && g.marks[other] != g.visit {
				g.marks[other] = g.visit
				list = append(list, other)
			}
		}
		work += 5 + 3*len(g.groups[group])
	}
	return list, work
}

// cutCliques grows sets of nodes that exclude each other in pairs, greedily by their
// values. At most one of such a set is 1 (Padberg 1973).
func (c *cutter) cutCliques() {
	if c.conflicts == nil {
		c.conflicts = c.buildConflictGraph()
	}
	g := c.conflicts
	value := func(node int32) float64 { return g.distances[node].at(c.point) }
	byValue := func(a, b int32) int { return cmp.Or(cmp.Compare(value(b), value(a)), cmp.Compare(a, b)) }
	var seeds, candidates, scratch []int32
	for node, groups := range g.groupsOf {
		if len(groups) > 1 && fractional(value(int32(node))) {
			seeds = append(seeds, int32(node))
		}
	}
	slices.SortFunc(seeds, byValue)
	for _, seed := range seeds[:min(len(seeds), maxCliqueSeeds)] {
		if c.overdue() {
			return
		}
		var work int
		candidates, work = g.neighbours(seed, candidates[:0])
		c.solver.Charge(work)
		clique, total := []int32{seed}, value(seed)
		for len(candidates) > 0 && !c.overdue() {
			next := slices.MinFunc(candidates, byValue)
			// Nodes at 0 only strengthen a clique that is violated already.
			if value(next) < integerTolerance && total < 1+leastFraction {
				break
			}
			clique, total = append(clique, next), total+value(next)
			scratch, work = g.neighbours(next, scratch[:0])
			c.solver.Charge(work + 12*len(candidates))
			candidates = slices.DeleteFunc(candidates, func(node int32) bool { return g.marks[node] != g.visit })
		}
		if total >= 1+leastFraction {
			for _, node := range clique {
				c.add(1, g.distances[node])
			}
			c.propose(c.between(-open, 1))
		}
	}
}
