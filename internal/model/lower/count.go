package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// equalities states of each variable that it takes the value.
func (b *builder) equalities(vars []Var, value int64) []formula {
	b.spend(workPerCell * 4 * int64(len(vars)))
	parts := make([]formula, len(vars))
	for i, v := range vars {
		parts[i] = b.is(v, flat.Eq, value)
	}
	return parts
}

func (b *builder) count(c *csp.Count) {
	vars, counted := b.terms(c.List), b.terms(c.Values)
	values, constant := b.values(counted)
	set, candidates := csp.Values(values...), b.sums(counted)
	matches := make([]formula, len(vars))
	for i, v := range vars {
		if constant {
			matches[i] = b.member(v, set)
		} else {
			matches[i] = b.among(b.of(v), candidates)
		}
	}
	if some, ok := someOrNone(len(vars), c.Condition); ok {
		b.require(xor(or(matches...), truthOf(!some)))
		return
	}
	if b.keeps(flat.CountGlobal) && constant {
		b.emit(&flat.Count{Vars: vars, Values: set, Result: b.quantity(csp.Range(0, int64(len(vars))), c.Condition)})
		return
	}
	b.require(b.condition(b.countOf(matches...), c.Condition))
}

func (b *builder) sums(vars []Var) []sum {
	sums := make([]sum, len(vars))
	for i, v := range vars {
		sums[i] = b.of(v)
	}
	return sums
}

// accepted returns the numbers in d that a condition on a constant accepts.
func accepted(d csp.Domain, c csp.Condition) (csp.Domain, bool) {
	n, constant := c.Operand.(csp.Int)
	var l Lit
	switch c.Op {
	case csp.In:
		return d.Intersect(c.Set), true
	case csp.NotIn:
		return d.Without(c.Set), true
	case csp.Lt:
		l = Lit{Rel: flat.Le, Value: int64(n) - 1}
	case csp.Le:
		l = Lit{Rel: flat.Le, Value: int64(n)}
	case csp.Ge:
		l = Lit{Rel: flat.Gt, Value: int64(n) - 1}
	case csp.Gt:
		l = Lit{Rel: flat.Gt, Value: int64(n)}
	case csp.Eq:
		l = Lit{Rel: flat.Eq, Value: int64(n)}
	case csp.Ne:
		l = Lit{Rel: flat.Ne, Value: int64(n)}
	}
	return d.Intersect(l.Allowed()), constant
}

// someOrNone recognises a condition on a count that says just "some" or "none".
func someOrNone(n int, c csp.Condition) (some, ok bool) {
	counts, constant := accepted(csp.Range(0, int64(n)), c)
	some = slices.Equal(counts, csp.Range(1, int64(n)))
	return some, constant && (some || slices.Equal(counts, csp.Range(0, 0)))
}

func (b *builder) cardinality(c *csp.Cardinality) {
	vars, counted := b.terms(c.List), b.terms(c.Values)
	if c.Closed {
		candidates := b.sums(counted)
		for _, v := range vars {
			b.require(b.among(b.of(v), candidates))
		}
	}
	for j, value := range counted {
		matches := make([]formula, len(vars))
		for i, v := range vars {
			matches[i] = b.compareVars(v, csp.Eq, value)
		}
		b.require(b.condition(b.countOf(matches...), c.Occurs[j]))
	}
	if values, constant := b.values(counted); constant && allDistinct(values) {
		b.totalOccurrences(vars, values, c.Occurs)
	}
}

// totalOccurrences adds what the separate counts miss: their sum is the length
// of the list, less the variables that take other values.
func (b *builder) totalOccurrences(vars []Var, values []int64, occurs []csp.Condition) {
	var total sum
	for _, c := range occurs {
		if c.Op != csp.Eq {
			return
		}
		total.add(1, b.linear(c.Operand))
	}
	for _, t := range total.terms {
		if b.magnitude(t.Var) > 1<<32 || max(t.Coeff, -t.Coeff) > 1 {
			return
		}
	}
	op := csp.Le
	if len(b.union(vars).Without(csp.Values(values...))) == 0 {
		op = csp.Eq
	}
	b.require(b.compare(total, op, number(int64(len(vars)))))
}

// areAmong states of each term that it equals one of the values.
func (b *builder) areAmong(list, values []csp.Expr) []formula {
	candidates := b.linears(values)
	found := make([]formula, len(list))
	for i, e := range list {
		found[i] = b.among(b.linear(e), candidates)
	}
	return found
}

func (b *builder) hasCardinalities(c *csp.Cardinality) formula {
	var rules []formula
	if c.Closed {
		rules = b.areAmong(c.List, c.Values)
	}
	for j, occurs := range c.Occurs {
		count := b.countOf(b.areAmong(c.List, c.Values[j:j+1])...)
		rules = append(rules, b.condition(count, occurs))
	}
	return and(rules...)
}

func (d *decomposer) countedMatches(c *flat.Count) {
	matches := make([]formula, len(c.Vars))
	for i, v := range c.Vars {
		matches[i] = d.member(v, c.Values)
	}
	d.define(c.Result, d.countOf(matches...))
}
