package presolve

import "github.com/tandem-csp/tandem/internal/model/flat"

// mergeLiterals finds literals that imply each other, as the strongly connected
// components of the binary implications (Aspvall, Plass and Tarjan, 1979). Two-valued
// variables in a component become one. A 0/1 variable that is equivalent to a literal
// on a larger domain is bound to it, and clauses then speak of that literal.
func (p *presolver) mergeLiterals() {
	g := p.implications()
	if len(g.clauses) < 2 {
		return
	}
	component, count := g.components(p)
	members := newLists(count, func(put func(component, literal int32)) {
		for number, k := range component {
			put(k, int32(number))
		}
	})
	var s *substitution
	for k := range int32(count) {
		class := members.of(k)
		// Each class has a mirror image of negations, and one of the two is enough.
		switch mirror := component[class[0]^1]; {
		case mirror == k:
			p.refute()
			return
		case mirror < k || len(class) == 1:
			continue
		case s == nil:
			s = p.newSubstitution()
		}
		s.mergeClass(g, class)
	}
	if s != nil {
		s.apply()
	}
}

type implicationGraph struct {
	*numbering
	clauses []binary
	// bound holds the literal, on a domain of more than two values, that a variable names.
	bound map[flat.Var]flat.Lit
	// origin holds a constraint on each pair of literals, by half their numbers.
	origin []int
}

type binary struct{ x, y int32 }

func (p *presolver) implications() *implicationGraph {
	g := &implicationGraph{numbering: p.newNumbering(), bound: map[flat.Var]flat.Lit{}}
	for i, c := range p.constraints {
		// Partial: only these state binary clauses.
		switch c := c.(type) {
		case *flat.Clause:
			if len(c.Lits) == 2 {
				g.add(c.Lits[0], c.Lits[1], i)
			}
		case *flat.Xor:
			if len(c.Lits) == 2 {
				g.add(c.Lits[0], c.Lits[1], i)
				g.add(c.Lits[0].Not(), c.Lits[1].Not(), i)
			}
		case *flat.Bind:
			g.add(c.Bool.Ne(1), c.Lit, i)
			g.add(c.Bool.Eq(1), c.Lit.Not(), i)
			if p.Domains[c.Lit.Var].Size() > 2 {
				g.bound[c.Bool] = c.Lit
			}
		}
	}
	return g
}

// add enters the clause "x or y", unless no variable could be removed through it.
func (g *implicationGraph) add(x, y flat.Lit, constraint int) {
	p := g.p
	if !p.TwoValued(x.Var) && !p.TwoValued(y.Var) || !p.open(x) || !p.open(y) {
		return
	}
	g.clauses = append(g.clauses, binary{g.number(x), g.number(y)})
	for len(g.origin) < len(g.lits) {
		g.origin = append(g.origin, constraint)
	}
}

// components is Tarjan's algorithm, with a stack of its own.
func (g *implicationGraph) components(p *presolver) (component []int32, count int) {
	n := g.count()
	p.charge(workPerLookup * (n + 2*len(g.clauses)))
	implied := newLists(n, func(put func(premise, conclusion int32)) {
		for _, c := range g.clauses {
			put(c.x^1, c.y)
			put(c.y^1, c.x)
		}
	})
	// low is 0 for a literal not yet seen, and finished for one that has its component.
	const finished = 1<<31 - 1
	low := make([]int32, n)
	component = make([]int32, n)
	type frame struct{ literal, order, next int32 }
	var path []frame
	var pending []int32
	var seen int32
	enter := func(literal int32) {
		seen++
		low[literal] = seen
		path, pending = append(path, frame{literal, seen, 0}), append(pending, literal)
	}
	for root := range int32(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			if arcs := implied.of(f.literal); int(f.next) < len(arcs) {
				if to := arcs[f.next]; low[to] == 0 {
					enter(to)
				} else {
					low[f.literal] = min(low[f.literal], low[to])
					f.next++
				}
				continue
			}
			if low[f.literal] == f.order {
				for low[f.literal] != finished {
					last := pending[len(pending)-1]
					pending = pending[:len(pending)-1]
					low[last], component[last] = finished, int32(count)
				}
				count++
			}
			path = path[:len(path)-1]
		}
	}
	return component, count
}

func (s *substitution) mergeClass(g *implicationGraph, class []int32) {
	first, wide := flat.True, flat.True
	for _, number := range class {
		switch l := g.lit(number); {
		case !s.TwoValued(l.Var):
			wide = l
		case first == flat.True:
			first = l
		default:
			s.equateLiterals(first, l)
		}
	}
	if first == flat.True || wide == flat.True {
		return
	}
	first = s.Simplest(s.lit(first))
	if !s.IsBool(first.Var) {
		return
	}
	if first.Rel == flat.Ne {
		wide = wide.Not()
	}
	if named, ok := g.bound[first.Var]; ok {
		wide = named
	} else {
		s.add(&flat.Bind{Bool: first.Var, Lit: wide}, g.origin[class[0]/2])
	}
	s.spelling[first.Var] = wide
}

// equateLiterals states as an equation that two literals on two-valued variables are
// equivalent: the line through their false values and their true values.
func (s *substitution) equateLiterals(x, y flat.Lit) {
	if max(s.Magnitude(x.Var), s.Magnitude(y.Var)) > maxFactor/2 {
		return
	}
	xFalse, xRise := s.falseValueAndRise(x)
	yFalse, yRise := s.falseValueAndRise(y)
	s.equate(x.Var.Times(yRise), y.Var.Times(-xRise), yRise*xFalse-xRise*yFalse)
}

func (p *presolver) falseValueAndRise(l flat.Lit) (value, rise int64) {
	lo, hi := p.Min(l.Var), p.Max(l.Var)
	if l.Rel.Holds(hi, l.Value) {
		return lo, hi - lo
	}
	return hi, lo - hi
}
