package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Kinds returns the names of the constraints, as XCSP3 spells them.
func Kinds() []string {
	return []string{
		"intension", "extension", "regular", "mdd", "allDifferent", "allEqual", "ordered", "lex", "precedence",
		"sum", "count", "nValues", "cardinality", "minimum", "maximum", "minimumArg", "maximumArg", "element",
		"channel", "noOverlap", "cumulative", "binPacking", "knapsack", "circuit", "instantiation", "clause",
	}
}

// constraint may return nil, or a constraint that is not valid.
func (g *generator) constraint(kind string) csp.Constraint {
	n := g.length(2)
	switch kind {
	case "intension":
		if g.chance(4) {
			return &csp.Intension{Expr: csp.Eq.Of(pick(g, g.model.Vars), g.integer(g.IntN(3)))}
		}
		return &csp.Intension{Expr: g.boolean(g.IntN(4))}
	case "extension":
		return g.extension()
	case "regular":
		return g.regular(n)
	case "mdd":
		return g.mdd(max(n, 1))
	case "allDifferent":
		return g.allDifferent(n)
	case "allEqual":
		c := &csp.AllEqual{List: g.terms(min(n, 3))}
		if g.Corners {
			c.Except = g.except()
		}
		return c
	case "ordered":
		c := &csp.Ordered{List: g.vars(n), Op: pick(g, orders)}
		if n > 1 && g.chance(2) {
			c.Lengths = g.amounts(n - 1)
		}
		return c
	case "lex":
		return &csp.Lex{Lists: g.rows(2+g.IntN(3)/2, 2+g.IntN(2)), Op: pick(g, orders), Matrix: g.chance(3)}
	case "precedence":
		return &csp.Precedence{List: g.vars(n), Values: g.distinctValues(2 + g.IntN(3)), Covered: g.chance(4)}
	case "sum":
		c := &csp.Sum{List: g.terms(n)}
		if !g.chance(3) {
			c.Coeffs = g.coeffs(n)
		}
		c.Condition = g.condition(g.plantedSum(c.List, c.Coeffs))
		return c
	case "count":
		return &csp.Count{List: g.terms(n), Values: g.counted(1 + g.IntN(3)), Condition: g.condition(g.between(0, n))}
	case "nValues":
		return &csp.NValues{List: g.terms(n), Except: g.except(), Condition: g.condition(g.between(1, n+1))}
	case "cardinality":
		return g.cardinality(n)
	case "minimum", "maximum":
		return g.extremum(n, kind == "maximum")
	case "minimumArg", "maximumArg":
		return &csp.ExtremumArg{List: g.terms(n), Largest: kind == "maximumArg", Rank: g.rank(), Condition: g.condition(g.between(0, n))}
	case "element":
		return g.element(n)
	case "channel":
		return g.channel()
	case "noOverlap":
		return g.noOverlap(min(n, 5))
	case "cumulative":
		c := &csp.Cumulative{Origins: g.vars(n), Lengths: g.amounts(n), Heights: g.amounts(n), Condition: g.capacity()}
		if n > 0 && g.chance(6) {
			c.Ends = g.vars(n)
		}
		return c
	case "binPacking":
		return g.binPacking(n)
	case "knapsack":
		amount := func() csp.Expr { return csp.Int(g.between(0, 6)) }
		c := &csp.Knapsack{List: g.vars(n), Weights: repeat(n, amount), Profits: repeat(n, amount)}
		c.Weight, c.Profit = g.condition(g.plantedSum(c.List, c.Weights)), g.condition(g.plantedSum(c.List, c.Profits))
		return c
	case "circuit":
		c := &csp.Circuit{List: g.vars(min(pick(g, []int{g.span, g.span, n}), len(g.model.Vars))), Start: g.start()}
		if g.chance(3) {
			c.Size = g.operand()
		}
		return c
	case "instantiation":
		n = 1 + g.IntN(2)
		return &csp.Instantiation{List: g.vars(n), Values: g.values(n)}
	}
	return g.clause(n)
}

func (g *generator) clause(n int) csp.Constraint {
	if g.varWithin(0, 1) == nil {
		return nil
	}
	return &csp.Clause{List: repeat(n, func() csp.Expr {
		if g.chance(2) {
			return csp.Not.Of(g.varWithin(0, 1))
		}
		return g.varWithin(0, 1)
	})}
}

func (g *generator) allDifferent(n int) csp.Constraint {
	switch g.IntN(6) {
	case 0:
		return &csp.AllDifferentMatrix{Rows: g.rows(2, 2+g.IntN(2)), Except: g.except()}
	case 1:
		c := &csp.AllDifferentLists{Lists: g.rows(2+g.IntN(2), 2)}
		if g.chance(3) {
			c.Except = [][]int64{g.values(2)}
		}
		return c
	}
	return &csp.AllDifferent{List: g.terms(n), Except: g.except()}
}

func (g *generator) counted(n int) []csp.Expr {
	if g.chance(4) {
		return g.vars(n)
	}
	return csp.Ints(g.distinctValues(n)...)
}

func (g *generator) cardinality(n int) csp.Constraint {
	c := &csp.Cardinality{List: g.vars(n), Values: g.counted(1 + g.IntN(g.span+2)), Closed: g.chance(4)}
	style := g.IntN(3)
	for _, value := range c.Values {
		matches := make([]csp.Expr, n)
		for i, e := range c.List {
			matches[i] = csp.Eq.Of(e, value)
		}
		planted := g.plantedSum(matches, nil)
		c.Occurs = append(c.Occurs, [...]csp.Condition{
			{Op: csp.Eq, Operand: csp.Int(planted)},
			{Op: csp.Eq, Operand: g.variable()},
			{Op: csp.In, Set: csp.Range(max(planted-g.between(0, 1), 0), planted+g.between(0, 2))},
		}[style])
	}
	return c
}

func (g *generator) extremum(n int, largest bool) csp.Constraint {
	c := &csp.Extremum{List: g.terms(n), Largest: largest, Condition: g.condition(g.value())}
	if g.corner(4) {
		if c.Index, c.Start, c.Rank = g.variable(), g.start(), g.rank(); g.chance(3) {
			c.Condition = csp.Condition{}
		}
	}
	return c
}

func (g *generator) element(n int) csp.Constraint {
	condition := csp.Condition{Op: csp.Eq, Operand: g.operand()}
	if g.chance(3) {
		condition = g.condition(g.value())
	}
	if g.chance(4) {
		rows := g.rows(2+g.IntN(2), 2+g.IntN(2))
		if g.chance(2) {
			for i := range rows {
				rows[i] = csp.Ints(g.values(len(rows[i]))...)
			}
		}
		return &csp.ElementMatrix{Rows: rows, Row: g.variable(), Col: g.variable(), RowStart: g.start(), ColStart: g.start(), Condition: condition}
	}
	c := &csp.Element{List: g.vars(n), Condition: condition}
	if g.chance(8) {
		return c
	}
	if c.Index, c.Start = g.variable(), g.start(); g.chance(3) {
		c.List = csp.Ints(g.values(n)...)
	}
	if g.corner(3) {
		c.Rank = g.rank()
	}
	return c
}

func (g *generator) channel() csp.Constraint {
	n := min(2+g.IntN(g.span-1), len(g.model.Vars))
	switch g.IntN(4) {
	case 0:
		return &csp.Channel{List: g.vars(n), Start: g.start()}
	case 1:
		list := slices.Compact(repeat(n, func() csp.Expr { return g.varWithin(0, 1) }))
		if g.corner(2) {
			list = g.vars(n)
		}
		return &csp.ChannelValue{List: list, Start: g.start(), Value: g.variable()}
	}
	first := n - g.IntN(3)/2
	if g.corner(15) {
		first = n + 1
	}
	list := g.vars(first + n)
	return &csp.Channel{List: list[:first:first], Inverse: list[first:], Start: g.start(), InverseStart: g.start()}
}

func (g *generator) noOverlap(n int) csp.Constraint {
	dimensions := pick(g, []int{1, 1, 1, 2, 2, 3})
	c := &csp.NoOverlap{Origins: g.rows(n, dimensions), KeepZero: g.chance(3)}
	c.Lengths = slices.Collect(slices.Chunk(g.amounts(n*dimensions), dimensions))
	return c
}

func (g *generator) binPacking(n int) csp.Constraint {
	c := &csp.BinPacking{List: g.vars(n), Sizes: repeat(n, func() int64 { return g.between(1, 4) })}
	if n > 0 && g.corner(5) {
		c.Sizes[0] = g.between(-2, 0)
	}
	bins := g.span
	if g.corner(4) {
		bins--
	}
	switch g.IntN(4) {
	case 0:
		c.Limits = repeat(bins, func() csp.Expr { return csp.Int(g.between(2, 7)) })
	case 1:
		c.Limits = g.vars(bins)
	case 2:
		c.Loads = g.vars(bins)
	default:
		c.Condition = g.capacity()
	}
	return c
}
