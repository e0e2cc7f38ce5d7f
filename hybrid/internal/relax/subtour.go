package relax

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// circuit leaves the degrees to the allDifferent that comes with it.
func (z *linearizer) circuit(c *flat.Circuit) {
	if !z.encodable(c.Next...) {
		return
	}
	p := &subtours{arcs: make([][]arc, len(c.Next)), loops: make([]affine, len(c.Next))}
	for i, v := range c.Next {
		for value := range z.model.Flat.Domains[v].All() {
			a := arc{int(value - c.Start), z.is(v, value)}
			p.arcs[i] = append(p.arcs[i], a)
			if a.to == i {
				p.loops[i] = a.taken
			}
		}
	}
	z.separators = append(z.separators, p)
}

// subtours makes the circuit leave each set of nodes that it visits, if it also
// visits a node outside (Dantzig, Fulkerson and Johnson 1954). The sets come from
// the minimum cut algorithm of Stoer and Wagner (1997).
type subtours struct {
	arcs [][]arc // by tail
	// loops says of each node that the circuit skips it.
	loops []affine
}

type arc struct {
	to    int
	taken affine
}

// maxCutNodes is the largest graph, after shrinking, whose minimum cut is sought.
const maxCutNodes = 400

func (p *subtours) separate(c *cutter) {
	groups, groupOf := p.shrink(c)
	if len(groups) > maxCutNodes {
		return
	}
	flow := make([][]float64, len(groups))
	for g := range flow {
		flow[g] = make([]float64, len(groups))
	}
	for from, arcs := range p.arcs {
		for _, a := range arcs {
			if g, h := groupOf[from], groupOf[a.to]; g != h {
				flow[g][h] += a.taken.at(c.point)
				flow[h][g] += a.taken.at(c.point)
			}
		}
		c.solver.Charge(10 * len(arcs))
	}
	remaining := make([]int, len(groups))
	for g := range remaining {
		remaining[g] = g
	}
	// A tour crosses each cut twice.
	const crossings = 2 - 1e-3
	for g, flows := range flow {
		var crossing float64
		for _, f := range flows {
			crossing += f
		}
		if crossing < crossings && len(groups) > 1 {
			p.cut(c, groups[g])
		}
	}
	for len(remaining) > 1 {
		crossing := orderByAdjacency(remaining, flow)
		c.solver.Charge(2 * len(remaining) * len(remaining))
		last, before := remaining[len(remaining)-1], remaining[len(remaining)-2]
		if crossing < crossings {
			p.cut(c, groups[last])
		}
		remaining = remaining[:len(remaining)-1]
		groups[before] = append(groups[before], groups[last]...)
		for _, g := range remaining {
			flow[before][g] += flow[last][g]
			flow[g][before] = flow[before][g]
		}
	}
}

// shrink groups the nodes that whole arcs join.
func (p *subtours) shrink(c *cutter) (groups [][]int, groupOf []int) {
	neighbours := make([][]int, len(p.arcs))
	for from, arcs := range p.arcs {
		for _, a := range arcs {
			if a.taken.at(c.point) > 1-integerTolerance {
				neighbours[from], neighbours[a.to] = append(neighbours[from], a.to), append(neighbours[a.to], from)
			}
		}
	}
	groupOf = slices.Repeat([]int{-1}, len(p.arcs))
	for first := range p.arcs {
		if groupOf[first] >= 0 {
			continue
		}
		group := []int{first}
		groupOf[first] = len(groups)
		for k := 0; k < len(group); k++ {
			for _, node := range neighbours[group[k]] {
				if groupOf[node] < 0 {
					group, groupOf[node] = append(group, node), len(groups)
				}
			}
		}
		groups = append(groups, group)
	}
	return groups, groupOf
}

// orderByAdjacency puts next, each time, the node that is most tightly joined to
// those before it. It returns the flow between the last node and all others.
func orderByAdjacency(nodes []int, flow [][]float64) float64 {
	joined := make([]float64, len(nodes))
	for placed := 1; placed < len(nodes); placed++ {
		best, from := placed, flow[nodes[placed-1]]
		for k := placed; k < len(nodes); k++ {
			joined[k] += from[nodes[k]]
			if joined[k] > joined[best] {
				best = k
			}
		}
		nodes[placed], nodes[best] = nodes[best], nodes[placed]
		joined[placed], joined[best] = joined[best], joined[placed]
	}
	return joined[len(nodes)-1]
}

// cut proposes that not all arcs from a set stay within it, unless the circuit
// skips a chosen node inside or one outside. It takes the smaller side as the set.
func (p *subtours) cut(c *cutter, set []int) {
	n := len(p.arcs)
	inside := slices.Repeat([]bool{2*len(set) > n}, n)
	for _, node := range set {
		inside[node] = !inside[node]
	}
	var size int64
	witnesses := map[bool]affine{}
	for node, loop := range p.loops {
		if best, known := witnesses[inside[node]]; !known || loop.at(c.point) < best.at(c.point) {
			witnesses[inside[node]] = loop
		}
		if !inside[node] {
			continue
		}
		size++
		for _, a := range p.arcs[node] {
			if inside[a.to] {
				c.add(1, a.taken)
			}
		}
		c.solver.Charge(2 * len(p.arcs[node]))
	}
	c.add(-1, witnesses[true])
	c.add(-1, witnesses[false])
	c.propose(c.between(-open, size-1))
}
