package prop_test

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// kinds says for each propagator how to make an instance, and what it claims.
var kinds = []struct {
	name  string
	claim consistency
	make  func(g *sampler) flat.Constraint
}{
	{"clause", complete, func(g *sampler) flat.Constraint { return &flat.Clause{Lits: list(g.IntN(6), g.lit)} }},
	{"bind", complete, func(g *sampler) flat.Constraint { return &flat.Bind{Bool: g.within(0, 1), Lit: g.lit()} }},
	{"xor", checking, func(g *sampler) flat.Constraint { return &flat.Xor{Lits: list(g.IntN(6), g.lit)} }},
	{"atMost", bounds, func(g *sampler) flat.Constraint { return g.linear(1+g.IntN(6), flat.Le, 3) }},
	{"unequal", complete, func(g *sampler) flat.Constraint { return g.linear(1+g.IntN(4), flat.Ne, 3) }},
	{"unitEquation", narrow, func(g *sampler) flat.Constraint { return g.linear(2+g.IntN(2), flat.Eq, 1) }},
	{"shortEquation", narrow, func(g *sampler) flat.Constraint { return g.linear(2+g.IntN(2), flat.Eq, 3) }},
	{"conditional", checking, func(g *sampler) flat.Constraint {
		c := g.linear(1+g.IntN(5), flat.Rel(g.IntN(3)), 2)
		g.repeats, c.If = true, g.lit()
		return c
	}},
	{"literalSum", checking, (*sampler).literalSum},
	{"product", checking, func(g *sampler) flat.Constraint {
		return &flat.Product{X: g.within(-3, 3), Y: g.any(), Result: g.any()}
	}},
	{"square", checking, func(g *sampler) flat.Constraint {
		x := g.within(-3, 3)
		return &flat.Product{X: x, Y: x, Result: g.within(-1, 9)}
	}},
	{"abs", narrow, func(g *sampler) flat.Constraint { return &flat.Abs{X: g.any(), Result: g.any()} }},
	{"extremum", checking, func(g *sampler) flat.Constraint {
		return &flat.Extremum{Vars: list(1+g.IntN(4), g.any), Largest: g.IntN(2) == 0, Result: g.any()}
	}},
	{"element", narrow, func(g *sampler) flat.Constraint {
		return &flat.Element{List: list(4, g.any), Index: g.within(-1, 2), Start: -1, Result: g.any()}
	}},
	{"constantElement", narrow, func(g *sampler) flat.Constraint {
		constant := func() flat.Var {
			x := g.Int64N(6) - 2
			return g.scaled(x, x, g.scale)
		}
		return &flat.Element{List: list(5, constant), Index: g.within(-1, 3), Start: -1, Result: g.any()}
	}},
	{"supports", complete, func(g *sampler) flat.Constraint { return g.table(2+g.IntN(3), g.IntN(200), false) }},
	{"binaryConflicts", narrow, func(g *sampler) flat.Constraint { return g.table(2, g.IntN(25), true) }},
	{"conflicts", checking, func(g *sampler) flat.Constraint { return g.table(3, g.IntN(150), true) }},
	{"regular", complete, (*sampler).regular},
	{"allDifferent", narrow, func(g *sampler) flat.Constraint {
		n := 2 + g.IntN(5)
		c := &flat.AllDifferent{Vars: list(n, g.any), Offsets: make([]int64, n)}
		c.Offsets[0] = g.value()
		if g.IntN(3) == 0 {
			c.Except = csp.Values(g.value())
		}
		return c
	}},
	{"wideAllDifferent", checking, func(g *sampler) flat.Constraint {
		return &flat.AllDifferent{Vars: append(g.several(4, -2, 2), g.scaled(0, 1, 1e6)), Offsets: []int64{0, 1, 0, -1, 0}}
	}},
	{"distinctLists", checking, func(g *sampler) flat.Constraint {
		n := 1 + g.IntN(3)
		return &flat.DistinctLists{Lists: list(2+g.IntN(2), func() []flat.Var { return g.several(n, 0, 1) })}
	}},
	{"cumulative", checking, func(g *sampler) flat.Constraint {
		n := 1 + g.IntN(5)
		return &flat.Cumulative{Starts: g.several(n, -2, 4), Lengths: g.amounts(n, 0, 4), Heights: g.amounts(n, 0, 3), Limit: g.within(1, 4)}
	}},
	{"disjunctive", checking, func(g *sampler) flat.Constraint {
		n := 2 + g.IntN(4)
		return &flat.Disjunctive{Starts: g.several(n, -3, 7), Lengths: g.amounts(n, 1, 3)}
	}},
	{"boxes", checking, func(g *sampler) flat.Constraint {
		return &flat.Boxes{X: g.several(3, -1, 2), Y: g.several(3, 0, 2), Widths: g.amounts(3, 1, 3), Heights: g.amounts(3, 1, 2)}
	}},
	{"circuit", checking, func(g *sampler) flat.Constraint {
		n := 2 + g.Int64N(5)
		return &flat.Circuit{Next: g.several(int(n), -1, n-2), Start: -1}
	}},
	{"nValues", checking, func(g *sampler) flat.Constraint {
		return &flat.NValues{Vars: list(1+g.IntN(5), g.any), Result: g.within(0, 4)}
	}},
	{"lex", complete, func(g *sampler) flat.Constraint {
		n := 1 + g.IntN(4)
		return &flat.Lex{X: list(n, g.any), Y: list(n, g.any), Strict: g.IntN(2) == 0}
	}},
	{"precedence", checking, func(g *sampler) flat.Constraint {
		return &flat.Precedence{Vars: g.several(1+g.IntN(6), -1, 2), Values: []int64{1, -1, 2, 0}[:1+g.IntN(4)]}
	}},
	{"inverse", complete, func(g *sampler) flat.Constraint {
		return &flat.Inverse{X: g.several(3, -1, 1), Y: g.several(3, 1, 3), XStart: 1, YStart: -1}
	}},
	{"binPacking", checking, func(g *sampler) flat.Constraint {
		return &flat.BinPacking{Bins: g.several(4, 0, 1), Sizes: list(4, func() int64 { return g.Int64N(3) }), Loads: g.several(2, -1, 4)}
	}},
}

// amounts returns lengths or heights, most of them constant.
func (g *sampler) amounts(n int, lo, hi int64) []flat.Var {
	return list(n, func() flat.Var {
		if x := lo + g.Int64N(hi-lo+1); g.IntN(4) > 0 {
			return g.within(x, x)
		}
		return g.within(lo, hi)
	})
}

func (g *sampler) coeff(most int64) int64 { return (1 + g.Int64N(most)) * (2*g.Int64N(2) - 1) }

func (g *sampler) linear(n int, rel flat.Rel, most int64) *flat.Linear {
	g.repeats = false
	return &flat.Linear{Terms: list(n, func() flat.Term { return flat.Term{Coeff: g.coeff(most), Var: g.any()} }), Rel: rel, RHS: g.value()}
}

func (g *sampler) literalSum() flat.Constraint {
	c := &flat.Linear{Rel: []flat.Rel{flat.Eq, flat.Le}[g.IntN(2)], RHS: g.Int64N(4), Terms: []flat.Term{{Coeff: 1, Var: g.within(-2, 2)}}}
	for _, l := range list(3+g.IntN(3), g.lit) {
		v := flat.Var(len(g.domains))
		g.domains = append(g.domains, csp.Range(0, 1))
		g.binds = append(g.binds, &flat.Bind{Bool: v, Lit: l})
		c.Terms = append(c.Terms, flat.Term{Coeff: g.coeff(3), Var: v})
	}
	return c
}

func (g *sampler) table(arity, tuples int, conflicts bool) *flat.Table {
	g.repeats = false
	stars := g.IntN(2) == 0
	cells := list(arity*(1+tuples/(1+g.IntN(8))), func() int64 {
		if stars && g.IntN(8) == 0 {
			return csp.Star
		}
		return g.value()
	})
	return &flat.Table{Vars: list(arity, g.any), Tuples: &csp.Table{Arity: arity, Cells: cells}, Conflicts: conflicts}
}

func (g *sampler) regular() flat.Constraint {
	transitions := list(8+g.IntN(12), func() csp.Transition { return csp.Transition{From: g.IntN(4), To: g.IntN(4), Value: g.value()} })
	return &flat.Regular{Vars: list(1+g.IntN(5), g.any), Automaton: &csp.Automaton{States: 4, Final: []int{1, 3}, Transitions: transitions}}
}
