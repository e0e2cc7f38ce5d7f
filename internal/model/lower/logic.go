package lower

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// A constraint under a connective may have to be false, so it cannot become a
// global constraint or narrow a domain. Each is instead written as a formula that
// is true exactly when it holds (Beldiceanu, Carlsson, Flener and Pearson, "On the
// reification of global constraints", 2013). The helper variables are total
// functions of the declared ones, so every solution is still counted once.

func (b *builder) logic(c *csp.Logic) {
	if c.Op != csp.And {
		b.require(b.joined(c))
		return
	}
	for _, part := range c.Parts {
		b.constraint(part)
	}
}

func (b *builder) joined(c *csp.Logic) formula {
	parts := make([]formula, len(c.Parts))
	for i, part := range c.Parts {
		parts[i] = b.holds(part)
	}
	switch c.Op {
	case csp.Not:
		return parts[0].not()
	case csp.And:
		return and(parts...)
	case csp.Or:
		return or(parts...)
	case csp.Xor:
		return xor(parts...)
	case csp.Imp:
		return implies(parts[0], parts[1])
	case csp.If:
		test := b.named(parts[0])
		return and(implies(test, parts[1]), or(test, parts[2]))
	}
	var ties []formula
	for _, other := range parts[1:] {
		ties = append(ties, iff(parts[0], other))
	}
	return and(ties...)
}

// named returns f as a literal, which can be used many times at no further cost.
func (b *builder) named(f formula) formula { return formula{lit: b.equivalent(f)} }

// holds states that c holds. A term without a value makes it false.
func (b *builder) holds(c csp.Constraint) formula {
	b.spend(workPerItem)
	if logic, ok := c.(*csp.Logic); ok {
		return b.joined(logic)
	}
	mark := len(b.defined)
	// A statement may not need every term, as when a list is empty.
	csp.Map(c, func(e csp.Expr) csp.Expr {
		if mayBeUndefined(e) {
			b.linear(e)
		}
		return e
	})
	f := b.statement(c)
	return and(b.takeDefined(mark), f)
}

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
	}
	panic(fmt.Sprintf("lower: no formula for %T", c))
}

// equals states that v takes a value.
func (b *builder) equals(v Var, value int64) formula {
	b.spend(workPerCell)
	return b.is(v, flat.Eq, value)
}
