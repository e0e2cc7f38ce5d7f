package kernel

import "github.com/tandem-csp/tandem/csp"

// This file unfolds the constraints that read a list from one end to the other.

func (g *Graph) isTuple(list []Term, tuple []int64) Term {
	return g.all(len(list), func(i int) Term { return g.is(list[i], tuple[i]) })
}

// regular works backwards: accepts[q] says whether the rest of the list is accepted from state q.
func (g *Graph) regular(list []Term, a *csp.Automaton) Term {
	never := g.Constant(0)
	accepts := upTo(a.States, func(int) Term { return never })
	for _, q := range a.Final {
		accepts[q] = g.Constant(1)
	}
	for i := len(list) - 1; i >= 0; i-- {
		ways := make([][]Term, a.States)
		for _, t := range a.Transitions {
			if accepts[t.To] != never {
				ways[t.From] = append(ways[t.From], g.And(g.is(list[i], t.Value), accepts[t.To]))
			}
		}
		accepts = each(ways, func(ways []Term) Term { return g.Or(ways...) })
	}
	return accepts[a.Start]
}

func (g *Graph) differentLists(lists [][]Term, except [][]int64) Term {
	excepted := each(lists, func(list []Term) Term {
		return g.Or(each(except, func(tuple []int64) Term { return g.isTuple(list, tuple) })...)
	})
	return g.allPairs(len(lists), func(i, j int) Term {
		differ := upTo(len(lists[i]), func(k int) Term { return g.Compare(lists[i][k], csp.Ne, lists[j][k]) })
		return g.Or(append(differ, excepted[i])...)
	})
}

func (g *Graph) ordered(c *csp.Ordered) Term {
	list := g.exprs(c.List)
	return g.all(len(list)-1, func(i int) Term {
		left := list[i]
		if c.Lengths != nil {
			left = g.sum(left, g.Expr(c.Lengths[i]))
		}
		return g.Compare(left, c.Op, list[i+1])
	})
}

func (g *Graph) lex(c *csp.Lex) Term {
	sorted := func(rows [][]Term) Term {
		return g.all(len(rows)-1, func(i int) Term {
			x, y := rows[i], rows[i+1]
			if c.Op == csp.Ge || c.Op == csp.Gt {
				x, y = y, x
			}
			return g.before(x, y, c.Op == csp.Lt || c.Op == csp.Gt)
		})
	}
	rows := each(c.Lists, g.exprs)
	if c.Matrix {
		return g.And(sorted(rows), sorted(columns(rows)))
	}
	return sorted(rows)
}

// before says whether x comes lexicographically before y or, unless strict, equals it.
func (g *Graph) before(x, y []Term, strict bool) Term {
	rest := g.negatedIf(strict, g.Constant(1))
	for i := len(x) - 1; i >= 0; i-- {
		rest = g.And(g.Compare(x[i], csp.Le, y[i]), g.Or(g.Compare(x[i], csp.Lt, y[i]), rest))
	}
	return rest
}

func columns(rows [][]Term) [][]Term {
	if len(rows) == 0 {
		return nil
	}
	cols := make([][]Term, len(rows[0]))
	for j := range cols {
		cols[j] = each(rows, func(row []Term) Term { return row[j] })
	}
	return cols
}

func (g *Graph) precedence(c *csp.Precedence) Term {
	list := g.exprs(c.List)
	var parts []Term
	for k, value := range c.Values {
		here := g.areEqualTo(list, value)
		if c.Covered {
			parts = append(parts, g.Or(here...))
		}
		if k > 0 {
			seen := g.anyEarlier(g.areEqualTo(list, c.Values[k-1]))
			parts = append(parts, g.all(len(list), func(i int) Term { return g.implies(here[i], seen[i]) }))
		}
	}
	return g.And(parts...)
}

// anyEarlier says of each position whether one of the 0/1 terms before it holds.
func (g *Graph) anyEarlier(terms []Term) []Term {
	seen := []Term{g.Constant(0)}
	for i := range len(terms) - 1 {
		seen = append(seen, g.Or(seen[i], terms[i]))
	}
	return seen
}
