package flat

import (
	"cmp"
	"slices"
)

// cliqueBudget bounds the adjacency tests of one graph, to some tens of milliseconds.
const cliqueBudget = 20_000_000

// liftCliques replaces binary constraints that form a clique by one constraint:
// inequalities by an AllDifferent, and exclusions of 0/1 variables by a sum.
func (b *builder) liftCliques() {
	var differ, exclude conflictGraph
	for i, c := range b.out.Constraints {
		switch c := c.(type) {
		case *Linear:
			if c.Rel == Ne && c.If == True && c.RHS == 0 && len(c.Terms) == 2 && c.Terms[0].Coeff == -c.Terms[1].Coeff {
				differ.add(c.Terms[0].Var, c.Terms[1].Var, i)
			}
		case *Clause:
			if len(c.Lits) == 2 && b.saysZero(c.Lits[0]) && b.saysZero(c.Lits[1]) {
				exclude.add(c.Lits[0].Var, c.Lits[1].Var, i)
			}
		}
	}
	covered := make([]bool, len(b.out.Constraints))
	differ.cover(b, 4, covered, b.distinct)
	exclude.cover(b, 5, covered, func(clique []Var) {
		c := &Linear{Rel: Le, RHS: 1}
		for _, v := range clique {
			c.Terms = append(c.Terms, Term{1, v})
		}
		b.emit(c)
	})
	b.rewriteAll(func(i int, c Constraint) Constraint {
		if i < len(covered) && covered[i] {
			return nil
		}
		return c
	})
}

func (b *builder) saysZero(l Lit) bool {
	return l.Rel == Ne && l.Value == 1 && b.min(l.Var) == 0 && b.max(l.Var) == 1
}

// conflictGraph has an edge for each binary constraint of one form.
type conflictGraph struct{ edges []edge }

type edge struct {
	from, to   Var
	constraint int
}

func (g *conflictGraph) add(x, y Var, constraint int) {
	if x != y {
		g.edges = append(g.edges, edge{x, y, constraint}, edge{y, x, constraint})
	}
}

// cover grows a clique greedily from each edge that none covers yet, and emits
// those of at least the given size that are mostly new.
func (g *conflictGraph) cover(b *builder, least int, covered []bool, emit func(clique []Var)) {
	if len(g.edges) < least*(least-1) {
		return
	}
	b.spend(workPerItem * int64(len(g.edges)))
	slices.SortFunc(g.edges, func(x, y edge) int {
		return cmp.Or(cmp.Compare(x.from, y.from), cmp.Compare(x.to, y.to), cmp.Compare(x.constraint, y.constraint))
	})
	first := make([]int, len(b.out.Domains)+1)
	for _, e := range g.edges {
		first[e.from+1]++
	}
	for v := range len(first) - 1 {
		first[v+1] += first[v]
	}
	neighbours := func(v Var) []edge { return g.edges[first[v]:first[v+1]] }
	budget := cliqueBudget
	for _, seed := range g.edges {
		if covered[seed.constraint] || seed.from > seed.to || budget < 0 {
			continue
		}
		clique, steps := grow(seed, neighbours)
		budget -= steps
		b.spend(2 * int64(steps))
		if len(clique) < least {
			continue
		}
		if inside := uncoveredEdges(clique, neighbours, covered); 4*len(inside) >= len(clique)*(len(clique)-1) {
			for _, constraint := range inside {
				covered[constraint] = true
			}
			b.origin = b.out.Origins[seed.constraint]
			emit(clique)
		}
	}
}

func grow(seed edge, neighbours func(Var) []edge) (clique []Var, steps int) {
	clique = []Var{seed.from}
	candidates := slices.Clone(neighbours(seed.from))
	for next := seed.to; ; next = candidates[0].to {
		clique = append(clique, next)
		adjacent := neighbours(next)
		steps += len(candidates) + len(adjacent)
		kept := candidates[:0]
		for _, e := range candidates {
			for len(adjacent) > 0 && adjacent[0].to < e.to {
				adjacent = adjacent[1:]
			}
			if len(adjacent) > 0 && adjacent[0].to == e.to {
				kept = append(kept, e)
			}
		}
		if candidates = kept; len(candidates) == 0 {
			slices.Sort(clique)
			return clique, steps
		}
	}
}

// uncoveredEdges returns the constraints within a sorted clique that are still in the model.
func uncoveredEdges(clique []Var, neighbours func(Var) []edge, covered []bool) []int {
	var inside []int
	for i, v := range clique {
		for _, e := range neighbours(v) {
			if _, member := slices.BinarySearch(clique[i:], e.to); member && !covered[e.constraint] {
				inside = append(inside, e.constraint)
			}
		}
	}
	return inside
}
