package kernel

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
)

// This file gives each kind of constraint and objective its rule: the term that it unfolds
// into. Read each beside the method "holds" of its type in csp. The terms are a part of the
// format, since certificates name their parts.

// Constraint returns the 0/1 term that says whether the model's constraint k holds.
func (g *Graph) Constraint(k int) Term { return g.holds(g.model.Constraints[k]) }

func (g *Graph) holds(c csp.Constraint) Term {
	// Partial: the others are false if any expression lacks a value.
	switch c := c.(type) {
	case *csp.Intension:
		value, needs := g.partial(c.Expr)
		return g.And(append(needs, g.is(value, 1))...)
	case *csp.Logic:
		parts := each(c.Parts, g.holds)
		switch c.Op {
		case csp.And:
			return g.And(parts...)
		case csp.Or:
			return g.Or(parts...)
		case csp.If:
			return g.choose(parts[0], parts[1], parts[2])
		}
		return g.boolean(c.Op, parts)
	}
	var needs []Term
	csp.Map(c, func(e csp.Expr) csp.Expr {
		_, more := g.partial(e)
		needs = append(needs, more...)
		return e
	})
	return g.And(append(needs, g.unfold(c))...)
}

func (g *Graph) unfold(c csp.Constraint) Term {
	switch c := c.(type) {
	case *csp.Intension, *csp.Logic:
		return g.holds(c)
	case *csp.Clause:
		return g.Or(g.areEqualTo(g.exprs(c.List), 1)...)
	case *csp.Instantiation:
		return g.isTuple(g.exprs(c.List), c.Values)
	case *csp.Unary:
		return g.negatedIf(c.Conflicts, g.In(g.Expr(c.Term), c.Set))
	case *csp.Extension:
		return g.negatedIf(c.Conflicts, g.Matches(g.exprs(c.List), c.Table))
	case *csp.Regular:
		return g.regular(g.exprs(c.List), c.Automaton)
	case *csp.AllDifferent:
		return g.Different(g.exprs(c.List), c.Except)
	case *csp.AllDifferentMatrix:
		rows := each(c.Rows, g.exprs)
		return g.And(each(append(columns(rows), rows...), func(line []Term) Term { return g.Different(line, c.Except) })...)
	case *csp.AllDifferentLists:
		return g.differentLists(each(c.Lists, g.exprs), c.Except)
	case *csp.AllEqual:
		if len(c.Except) == 0 {
			return g.boolean(csp.Eq, g.exprs(c.List))
		}
		return g.is(g.distinctValues(g.exprs(c.List), c.Except), 1)
	case *csp.Ordered:
		return g.ordered(c)
	case *csp.Lex:
		return g.lex(c)
	case *csp.Precedence:
		return g.precedence(c)
	case *csp.Sum:
		return g.meets(g.sum(g.weighted(c.List, c.Coeffs)...), c.Condition)
	case *csp.Knapsack:
		return g.And(g.meets(g.sum(g.weighted(c.List, c.Weights)...), c.Weight), g.meets(g.sum(g.weighted(c.List, c.Profits)...), c.Profit))
	case *csp.Count:
		return g.meets(g.count(g.exprs(c.List), g.exprs(c.Values)...), c.Condition)
	case *csp.NValues:
		return g.meets(g.distinctValues(g.exprs(c.List), c.Except), c.Condition)
	case *csp.Cardinality:
		return g.cardinality(c)
	case *csp.BinPacking:
		return g.binPacking(c)
	case *csp.Extremum:
		return g.extremum(c)
	case *csp.ExtremumArg:
		return g.extremumArg(c)
	case *csp.Element:
		return g.element(c)
	case *csp.ElementMatrix:
		return g.elementMatrix(c)
	case *csp.Channel:
		return g.channel(c)
	case *csp.ChannelValue:
		return g.channelValue(c)
	case *csp.NoOverlap:
		return g.noOverlap(c)
	case *csp.Cumulative:
		return g.cumulative(c)
	case *csp.Circuit:
		return g.circuit(c)
	}
	panic(Fault(fmt.Sprintf("certificates have no rule for %T", c)))
}

// Costs returns what the objective minimises: a term for each number of [csp.Objective.Cost],
// negated where that is maximised. Without an objective there is none.
func (g *Graph) Costs() []Term {
	o := g.model.Objective
	if o == nil {
		return nil
	}
	costs := g.weighted(o.List, o.Coeffs)
	switch o.Aggregate {
	case csp.SumOf:
		costs = []Term{g.sum(costs...)}
	case csp.ProductOf:
		costs = []Term{g.arithmetic(csp.Mul, costs)}
	case csp.MinimumOf, csp.MaximumOf:
		costs = []Term{g.extreme(costs, o.Aggregate == csp.MaximumOf)}
	case csp.NValuesOf:
		costs = []Term{g.distinctValues(costs, nil)}
	}
	return upTo(len(costs), func(i int) Term { return g.Linear(costs[i:i+1], []int64{g.Sign(i)}, 0) })
}

// Sign returns the factor between number i of the objective's cost and term i of [Graph.Costs].
func (g *Graph) Sign(i int) int64 {
	if g.model.Objective.Maximizes(i) {
		return -1
	}
	return 1
}

// CostsDefined returns the 0/1 term that says whether the objective, if any, has a value.
func (g *Graph) CostsDefined() Term {
	var needs []Term
	if o := g.model.Objective; o != nil {
		for _, list := range [][]csp.Expr{o.List, o.Coeffs} {
			for _, e := range list {
				_, more := g.partial(e)
				needs = append(needs, more...)
			}
		}
	}
	return g.And(needs...)
}

// Better returns the 0/1 term that says whether [Graph.Costs] come before these values.
func (g *Graph) Better(costs []int64) Term {
	return g.before(g.Costs(), each(costs, g.Constant), true)
}

// meets says whether a quantity meets a condition.
func (g *Graph) meets(quantity Term, c csp.Condition) Term {
	if c.Op == csp.In || c.Op == csp.NotIn {
		return g.negatedIf(c.Op == csp.NotIn, g.In(quantity, c.Set))
	}
	return g.Compare(quantity, c.Op, g.Expr(c.Operand))
}

func (g *Graph) negatedIf(negated bool, t Term) Term {
	if negated {
		return g.Not(t)
	}
	return t
}

// weighted returns each of the list times its coefficient, if there are any.
func (g *Graph) weighted(list, coeffs []csp.Expr) []Term {
	if coeffs == nil {
		return g.exprs(list)
	}
	return upTo(len(list), func(i int) Term { return g.Apply(Product, g.Expr(list[i]), g.Expr(coeffs[i])) })
}
