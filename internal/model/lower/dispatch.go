package lower

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// This file lists how each type is rewritten. The rewriting lives in the type's own file.

// constraint requires that c holds, and may narrow domains and emit global constraints.
func (b *builder) constraint(c csp.Constraint) {
	// Partial: the others are required through their formulas.
	switch c := c.(type) {
	case *csp.Intension:
		b.intension(c.Expr)
	case *csp.Instantiation:
		for i, e := range c.List {
			b.require(b.compare(b.linear(e), csp.Eq, number(c.Values[i])))
		}
	case *csp.Extension:
		b.table(b.terms(c.List), c.Table, c.Conflicts)
	case *csp.Regular:
		b.regular(c)
	case *csp.AllDifferent:
		b.allDifferent(c.List, c.Except)
	case *csp.AllDifferentMatrix:
		for _, line := range append(layout.Columns(c.Rows), c.Rows...) {
			b.allDifferent(line, c.Except)
		}
	case *csp.AllDifferentLists:
		b.allDifferentLists(c)
	case *csp.AllEqual:
		b.allEqual(c)
	case *csp.Ordered:
		b.ordered(c)
	case *csp.Lex:
		b.lex(c)
	case *csp.Precedence:
		b.precedence(c)
	case *csp.Knapsack:
		b.require(b.condition(b.weighted(c.List, c.Weights), c.Weight))
		b.require(b.condition(b.weighted(c.List, c.Profits), c.Profit))
	case *csp.Count:
		b.count(c)
	case *csp.NValues:
		b.nValues(c)
	case *csp.Cardinality:
		b.cardinality(c)
	case *csp.Extremum:
		b.extremumConstraint(c)
	case *csp.ExtremumArg:
		b.extremumArg(c)
	case *csp.Element:
		b.element(c)
	case *csp.ElementMatrix:
		b.elementMatrix(c)
	case *csp.Channel:
		b.channel(c)
	case *csp.ChannelValue:
		b.channelValue(c)
	case *csp.NoOverlap:
		b.noOverlap(c)
	case *csp.Cumulative:
		b.cumulative(c)
	case *csp.BinPacking:
		b.binPacking(c)
	case *csp.Circuit:
		b.circuit(c)
	case *csp.Logic:
		b.logic(c)
	default:
		b.require(b.statement(c))
	}
}

// statement returns a formula that is true exactly when c holds.
func (b *builder) statement(c csp.Constraint) formula {
	switch c := c.(type) {
	case *csp.Intension:
		return b.isOne(c.Expr)
	case *csp.Clause:
		return or(b.areOne(c.List)...)
	case *csp.Instantiation:
		return b.matches(b.terms(c.List), c.Values)
	case *csp.Unary:
		return xor(b.within(b.linear(c.Term), c.Set), truthOf(c.Conflicts))
	case *csp.Extension:
		return xor(b.listed(b.terms(c.List), c.Table), truthOf(c.Conflicts))
	case *csp.Regular:
		return b.accepts(c.Automaton, b.terms(c.List))
	case *csp.AllDifferent:
		return b.areDifferent(c.Except, c.List)
	case *csp.AllDifferentMatrix:
		return b.areDifferent(c.Except, append(layout.Columns(c.Rows), c.Rows...)...)
	case *csp.AllDifferentLists:
		return b.areDifferentLists(c)
	case *csp.AllEqual:
		return b.areEqual(c)
	case *csp.Ordered:
		return b.isOrdered(c)
	case *csp.Lex:
		return b.isLexOrdered(c)
	case *csp.Precedence:
		return b.keepsPrecedence(c)
	case *csp.Sum:
		return b.condition(b.weighted(c.List, c.Coeffs), c.Condition)
	case *csp.Knapsack:
		return and(b.condition(b.weighted(c.List, c.Weights), c.Weight), b.condition(b.weighted(c.List, c.Profits), c.Profit))
	case *csp.Count:
		return b.condition(b.countOf(b.areAmong(c.List, c.Values)...), c.Condition)
	case *csp.NValues:
		return b.condition(b.distinctValues(b.terms(c.List), c.Except), c.Condition)
	case *csp.Cardinality:
		return b.hasCardinalities(c)
	case *csp.Extremum:
		return b.hasExtremum(c)
	case *csp.ExtremumArg:
		return b.hasExtremumAt(c)
	case *csp.Element:
		return b.hasElement(c)
	case *csp.ElementMatrix:
		return b.hasCell(c)
	case *csp.Channel:
		return b.isChannel(c)
	case *csp.ChannelValue:
		return b.marksValue(c)
	case *csp.NoOverlap:
		return b.areApart(c)
	case *csp.Cumulative:
		return b.keepsLoad(c)
	case *csp.BinPacking:
		return b.isPacked(c)
	case *csp.Circuit:
		return b.isCircuit(c)
	case *csp.Logic:
		return b.joined(c)
	}
	panic(fmt.Sprintf("lower: no formula for %T", c))
}

// decompose states in other terms a constraint that the engine does not take.
func (d *decomposer) decompose(c flat.Optional) {
	switch c := c.(type) {
	case *flat.Count:
		d.countedMatches(c)
	case *flat.NValues:
		d.define(c.Result, d.distinctValues(c.Vars, nil))
	case *flat.Lex:
		d.lexPair(c.X, c.Y, c.Strict)
	case *flat.Precedence:
		d.firstUses(c.Vars, c.Values)
	case *flat.Inverse:
		d.inverse(c)
	case *flat.BinPacking:
		d.bins(c)
	case *flat.DistinctLists:
		d.pairsOfLists(c.Lists, nil)
	case *flat.Disjunctive:
		d.pairsOfTasks(c)
	case *flat.Boxes:
		d.pairsOfBoxes(c)
	}
}
