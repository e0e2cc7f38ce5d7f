package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Smaller cliques propagate no better than their edges, and are no smaller.
const (
	minDifferent = 4
	minExclusive = 5
)

// liftCliques replaces binary constraints that form a clique by one constraint:
// inequalities by an AllDifferent, and literals that exclude each other by a sum.
func (p *presolver) liftCliques() {
	var differ, exclude conflictGraph
	numbers := p.newNumbering()
	names := map[flat.Lit]flat.Var{}
	for i, c := range p.constraints {
		// Partial: only these are binary constraints, or name their literals.
		switch c := c.(type) {
		case *flat.Linear:
			if c.Rel == flat.Ne && c.If == flat.True && c.RHS == 0 && len(c.Terms) == 2 && c.Terms[0].Coeff == -c.Terms[1].Coeff {
				differ.add(int32(c.Terms[0].Var), int32(c.Terms[1].Var), i)
			}
		case *flat.Bind:
			names[c.Lit] = c.Bool
		case *flat.Clause:
			x, y, ok := p.binaryClause(c)
			if ok && x.Var != y.Var && p.excludes(x) && p.excludes(y) {
				exclude.add(numbers.number(x.Not()), numbers.number(y.Not()), i)
			}
		}
	}
	differ.cover(p, len(p.Domains), minDifferent, func(clique []int32, origin int) {
		c := &flat.AllDifferent{Offsets: make([]int64, len(clique))}
		for _, v := range clique {
			c.Vars = append(c.Vars, flat.Var(v))
		}
		p.add(c, origin)
	})
	exclude.cover(p, numbers.count(), minExclusive, func(clique []int32, origin int) {
		var terms []flat.Term
		room := int64(1)
		for _, number := range clique {
			t, constant := p.indicator(numbers.lit(number), names, origin)
			terms, room = append(terms, t), room-constant
		}
		p.add(p.linear(terms, flat.Le, room, flat.True), origin)
	})
}

// excludes reports whether l rules out one value. Exclusions between bounds are
// left alone, as they mostly spell a relation between two variables.
func (p *presolver) excludes(l flat.Lit) bool { return l.Rel == flat.Ne || p.TwoValued(l.Var) }

// indicator returns a term and a constant whose sum is 1 if l holds, and otherwise 0.
// It looks up, and enters, the 0/1 variables that name literals.
func (p *presolver) indicator(l flat.Lit, names map[flat.Lit]flat.Var, origin int) (flat.Term, int64) {
	l = p.Simplest(l)
	if l.Rel == flat.Ne {
		t, constant := p.indicator(l.Not(), names, origin)
		return t.Var.Times(-t.Coeff), 1 - constant
	}
	if p.IsBool(l.Var) {
		return l.Var.Times(1), 0
	}
	if _, known := names[l]; !known {
		names[l] = p.newVar(csp.Range(0, 1))
		p.add(&flat.Bind{Bool: names[l], Lit: l}, origin)
	}
	return names[l].Times(1), 0
}

// conflictGraph has an edge for each pair that some constraint keeps apart.
type conflictGraph struct {
	edges []edge
	// neighbours is sorted for each node, and incident holds positions in edges.
	neighbours, incident *lists
}

type edge struct {
	from, to, constraint int32
	covered              bool
}

func (g *conflictGraph) add(x, y int32, constraint int) {
	if x != y {
		g.edges = append(g.edges, edge{from: x, to: y, constraint: int32(constraint)})
	}
}

func (g *conflictGraph) link(p *presolver, nodes int) {
	p.charge(workPerLookup * len(g.edges))
	g.incident = newLists(nodes, func(put func(node, edge int32)) {
		for i, e := range g.edges {
			put(e.from, int32(i))
			put(e.to, int32(i))
		}
	})
	g.neighbours = newLists(nodes, func(put func(node, neighbour int32)) {
		for node := range int32(nodes) {
			for _, i := range g.incident.of(node) {
				put(g.edges[i].from+g.edges[i].to-node, node)
			}
		}
	})
}

// cover grows a clique greedily from each edge that none covers yet. It emits those
// of at least the given size that are mostly new, and drops their edges' constraints.
func (g *conflictGraph) cover(p *presolver, nodes, least int, emit func(clique []int32, origin int)) {
	if len(g.edges) < least*(least-1)/2 {
		return
	}
	g.link(p, nodes)
	for i := 0; i < len(g.edges) && !p.stopped(); i++ {
		seed := g.edges[i]
		if seed.covered || min(len(g.neighbours.of(seed.from)), len(g.neighbours.of(seed.to))) < least-1 {
			continue
		}
		clique := g.grow(p, []int32{seed.from, seed.to})
		if len(clique) < least {
			continue
		}
		if inside := g.uncoveredEdges(p, clique); 4*len(inside) >= len(clique)*(len(clique)-1) {
			for _, e := range inside {
				e.covered = true
				p.drop(int(e.constraint))
			}
			emit(clique, int(seed.constraint))
		}
	}
}

// grow returns a maximal clique, sorted, that contains the given one.
func (g *conflictGraph) grow(p *presolver, members []int32) []int32 {
	clique := slices.Clone(members)
	candidates := slices.Compact(slices.Clone(g.neighbours.of(clique[0])))
	for i := 1; i < len(clique); i++ {
		adjacent := g.neighbours.of(clique[i])
		p.charge(workPerLookup + 2*(len(candidates)+len(adjacent)))
		candidates = intersect(candidates, adjacent)
		if i == len(clique)-1 && len(candidates) > 0 {
			clique = append(clique, candidates[0])
		}
	}
	slices.Sort(clique)
	return clique
}

// intersect keeps in a sorted list what another has too.
func intersect(list, other []int32) []int32 {
	kept := list[:0]
	for _, item := range list {
		for len(other) > 0 && other[0] < item {
			other = other[1:]
		}
		if len(other) > 0 && other[0] == item {
			kept = append(kept, item)
		}
	}
	return kept
}

// uncoveredEdges returns the edges within a sorted clique that no earlier one covers.
func (g *conflictGraph) uncoveredEdges(p *presolver, clique []int32) []*edge {
	var inside []*edge
	for _, node := range clique {
		p.charge(workPerOccurrence * len(g.incident.of(node)))
		for _, i := range g.incident.of(node) {
			e := &g.edges[i]
			if e.from != node || e.covered {
				continue
			}
			if _, member := slices.BinarySearch(clique, e.to); member {
				inside = append(inside, e)
			}
		}
	}
	return inside
}
