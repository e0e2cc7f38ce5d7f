package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

func (b *builder) ordered(c *csp.Ordered) {
	sums := b.linears(c.List)
	for i := range len(sums) - 1 {
		left := sums[i]
		if c.Lengths != nil {
			left = left.plus(b.linear(c.Lengths[i]))
		}
		b.require(b.compare(left, c.Op, sums[i+1]))
	}
}

func (b *builder) lex(c *csp.Lex) {
	rows := b.termRows(c.Lists)
	b.lexChain(rows, c.Op)
	if c.Matrix {
		b.lexChain(layout.Columns(rows), c.Op)
	}
}

func (b *builder) lexChain(rows [][]Var, op csp.Op) {
	for i := range len(rows) - 1 {
		x, y := rows[i], rows[i+1]
		if op == csp.Ge || op == csp.Gt {
			x, y = y, x
		}
		b.lexPair(x, y, op == csp.Lt || op == csp.Gt)
	}
}

func (b *builder) lexPair(x, y []Var, strict bool) {
	if b.keeps(flat.LexGlobal) && len(x) > 0 {
		b.emit(&flat.Lex{X: x, Y: y, Strict: strict})
		return
	}
	// Under x[i] <= y[i], the prefixes stay tied unless x[i] < y[i].
	tied := always
	for i := range x {
		b.require(implies(tied, b.compareVars(x[i], csp.Le, y[i])))
		if i+1 < len(x) || strict {
			untied := or(tied.not(), b.compareVars(x[i], csp.Lt, y[i]))
			tied = formula{lit: b.equivalent(untied).Not()}
		}
	}
	if strict {
		b.require(tied.not())
	}
}

func (b *builder) precedence(c *csp.Precedence) {
	vars := b.terms(c.List)
	if c.Covered && len(c.Values) > 0 {
		b.require(or(b.equalities(vars, c.Values[len(c.Values)-1])...))
	}
	if len(c.Values) >= 2 && len(vars) > 0 {
		b.firstUses(vars, c.Values)
	}
}

// firstUses requires that each value occurs only after the one before it has.
func (b *builder) firstUses(vars []Var, values []int64) {
	if b.keeps(flat.PrecedenceGlobal) && allDistinct(values) {
		b.emit(&flat.Precedence{Vars: vars, Values: slices.Clip(values)})
		return
	}
	for k, value := range values[1:] {
		seen := never
		for _, v := range vars {
			b.require(implies(b.is(v, flat.Eq, value), seen))
			seen = formula{lit: b.equivalent(or(seen, b.is(v, flat.Eq, values[k])))}
		}
	}
}

func allDistinct(values []int64) bool { return csp.Values(values...).Size() == int64(len(values)) }

func (b *builder) isOrdered(c *csp.Ordered) formula {
	sums, gaps := b.linears(c.List), b.linears(c.Lengths)
	var steps []formula
	for i := range len(sums) - 1 {
		left := sums[i]
		if c.Lengths != nil {
			left = left.plus(gaps[i])
		}
		steps = append(steps, b.compare(left, c.Op, sums[i+1]))
	}
	return and(steps...)
}

func (b *builder) isLexOrdered(c *csp.Lex) formula {
	chains := [][][]Var{b.termRows(c.Lists)}
	if c.Matrix {
		chains = append(chains, layout.Columns(chains[0]))
	}
	var steps []formula
	for _, rows := range chains {
		for i := range len(rows) - 1 {
			if c.Op == csp.Lt || c.Op == csp.Le {
				steps = append(steps, b.lexBefore(rows[i], rows[i+1], c.Op == csp.Lt))
			} else {
				steps = append(steps, b.lexBefore(rows[i+1], rows[i], c.Op == csp.Gt))
			}
		}
	}
	return and(steps...)
}

// lexBefore states x <= y lexicographically, or x < y. It works from the back: a
// suffix comes first if its head is less, or is no greater and the rest comes first.
func (b *builder) lexBefore(x, y []Var, strict bool) formula {
	before := truthOf(!strict)
	for i := len(x) - 1; i >= 0; i-- {
		tied := and(b.compareVars(x[i], csp.Le, y[i]), before)
		before = b.named(or(b.compareVars(x[i], csp.Lt, y[i]), tied))
	}
	return before
}

func (b *builder) keepsPrecedence(c *csp.Precedence) formula {
	vars := b.terms(c.List)
	var rules []formula
	for k, value := range c.Values {
		if c.Covered {
			rules = append(rules, or(b.equalities(vars, value)...))
		}
		if k == 0 {
			continue
		}
		seen := never
		for _, v := range vars {
			rules = append(rules, implies(b.equals(v, value), seen))
			seen = b.named(or(seen, b.equals(v, c.Values[k-1])))
		}
	}
	return and(rules...)
}
