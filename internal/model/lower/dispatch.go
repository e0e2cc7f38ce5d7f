package lower

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

func (b *builder) constraint(c csp.Constraint) {
	switch c := c.(type) {
	case *csp.Intension:
		b.intension(c.Expr)
	case *csp.Clause:
		b.require(or(b.areOne(c.List)...))
	case *csp.Instantiation:
		for i, e := range c.List {
			b.require(b.compare(b.linear(e), csp.Eq, number(c.Values[i])))
		}
	case *csp.Unary:
		b.require(xor(b.within(b.linear(c.Term), c.Set), truthOf(c.Conflicts)))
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
	case *csp.Sum:
		b.require(b.condition(b.weighted(c.List, c.Coeffs), c.Condition))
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
		panic(fmt.Sprintf("lower: no rewriting for %T", c))
	}
}
