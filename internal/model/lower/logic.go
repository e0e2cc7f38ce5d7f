package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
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

// equals states that v takes a value.
func (b *builder) equals(v Var, value int64) formula {
	b.spend(workPerCell)
	return b.is(v, flat.Eq, value)
}
