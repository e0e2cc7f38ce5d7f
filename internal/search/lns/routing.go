package lns

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// addRoutingKinds enters the kinds for circuits: string removal and related removal
// (Shaw, 1998; Christiaens and Vanden Berghe, 2020).
func (c *Chooser) addRoutingKinds() {
	m := c.config.Model
	circuits := constraintsOfType[*flat.Circuit](m)
	if len(circuits) == 0 {
		return
	}
	c.Add(Kind{Name: "route", Select: func(n *Neighbourhood) { releaseStretches(n, pick(n, circuits)) }})
	lookups := map[flat.Var]flat.Constraint{}
	for _, e := range constraintsOfType[*flat.Element](m) {
		if lookups[e.Index] == nil && allFixed(m, e.List) {
			lookups[e.Index] = e
		}
	}
	for _, t := range constraintsOfType[*flat.Table](m) {
		if len(t.Vars) == 2 && !t.Conflicts && lookups[t.Vars[0]] == nil {
			lookups[t.Vars[0]] = t
		}
	}
	c.Add(Kind{Name: "nearby", Select: func(n *Neighbourhood) {
		circuit := pick(n, circuits)
		releaseNearby(n, circuit, distances(m, circuit, lookups[pick(n, circuit.Next)]))
	}})
}

func allFixed(m *flat.Model, vars []flat.Var) bool {
	for _, v := range vars {
		if d := m.Domains[v]; d.Min() < d.Max() {
			return false
		}
	}
	return true
}

// successor tolerates a solution that is none of this model.
func successor(n *Neighbourhood, c *flat.Circuit, node int) int {
	return int(min(max(n.Solution[c.Next[node]]-c.Start, 0), int64(len(c.Next)-1)))
}

// releaseStretches frees a few stretches of the tour.
func releaseStretches(n *Neighbourhood, c *flat.Circuit) {
	const mostStretches = 4
	stretches := 1 + n.random.IntN(mostStretches)
	for range stretches {
		node := n.random.IntN(len(c.Next))
		for range n.portion(len(c.Next))/stretches + 1 {
			n.Release(c.Next[node])
			node = successor(n, c, node)
		}
	}
}

// distances reads the cost of going to each node from a constraint that looks it up
// by one node's successor. Without one, all nodes are equally far.
func distances(m *flat.Model, c *flat.Circuit, lookup flat.Constraint) []int64 {
	costs := make([]int64, len(c.Next))
	for node := range costs {
		costs[node] = math.MaxInt64
	}
	note := func(value, cost int64) {
		if value >= c.Start && value < c.Start+int64(len(costs)) {
			costs[value-c.Start] = cost
		}
	}
	// Partial: addRoutingKinds keeps no other lookups.
	switch lookup := lookup.(type) {
	case *flat.Element:
		for i, v := range lookup.List {
			note(lookup.Start+int64(i), m.Domains[v].Min())
		}
	case *flat.Table:
		for cells := lookup.Tuples.Cells; len(cells) > 0; cells = cells[2:] {
			note(cells[0], cells[1])
		}
	}
	return costs
}

// releaseNearby frees the arcs into and out of the nearest nodes.
func releaseNearby(n *Neighbourhood, c *flat.Circuit, distances []int64) {
	predecessor := positions(len(c.Next))
	for node := range c.Next {
		predecessor[successor(n, c, node)] = node
	}
	nearest := sortedBy(n, positions(len(c.Next)), func(node int) int64 { return distances[node] })
	for _, node := range nearest[:n.portion(len(c.Next))] {
		n.Release(c.Next[node])
		n.Release(c.Next[predecessor[node]])
	}
}
