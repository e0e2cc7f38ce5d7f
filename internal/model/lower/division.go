package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// divide returns the quotient and remainder of truncating division. A zero
// divisor is replaced by 1, and noted in b.defined.
func (b *builder) divide(dividend, divisor sum) (quotient, remainder sum) {
	if zero := b.compare(divisor, csp.Eq, number(0)); zero != never {
		b.defined = append(b.defined, zero.not())
		divisor = b.choice(zero, number(1), divisor, anyVar)
	}
	x, y := b.variable(dividend), b.variable(divisor)
	if !b.restrict(y, y.Ne(0).Allowed()) {
		return number(0), number(0)
	}
	if b.fixed(x) && b.fixed(y) {
		return number(b.min(x) / b.min(y)), number(b.min(x) % b.min(y))
	}
	largest := b.magnitude(y) - 1
	r := b.function(keyOf('%', x, y), csp.Range(max(min(b.min(x), 0), -largest), min(max(b.max(x), 0), largest)), anyVar, func(r Var) {
		b.require(implies(b.is(x, flat.Gt, -1), b.is(r, flat.Gt, -1)))
		b.require(implies(b.is(x, flat.Le, 0), b.is(r, flat.Le, 0)))
		size := b.absolute(b.of(y), anyVar)
		b.require(b.compare(b.of(r), csp.Lt, size))
		b.require(b.compare(b.of(r).scaled(-1), csp.Lt, size))
	})
	q := b.function(keyOf('/', x, y), b.quotientRange(x, y), anyVar, func(q Var) {
		whole := b.product(b.of(q), b.of(y), anyVar)
		b.require(b.compare(whole.plus(b.of(r)), csp.Eq, b.of(x)))
	})
	return b.of(q), b.of(r)
}

func (b *builder) quotientRange(x, y Var) csp.Domain {
	var corners []int64
	if b.domain(x).Size() <= maxListedValues/b.domain(y).Size() {
		for dividend := range b.domain(x).All() {
			for divisor := range b.domain(y).All() {
				corners = append(corners, dividend/divisor)
			}
		}
		b.spend(workPerCell * 4 * int64(len(corners)))
		return csp.Values(corners...)
	}
	for _, in := range b.domain(y) {
		corners = append(corners, b.min(x)/in.Min, b.min(x)/in.Max, b.max(x)/in.Min, b.max(x)/in.Max)
	}
	hull := csp.Values(corners...)
	return csp.Range(hull.Min(), hull.Max())
}

// power follows csp.Pow: a negative exponent divides, and truncates.
func (b *builder) power(base, exponent sum) sum {
	x, y := b.variable(base), b.variable(exponent)
	if undefined := and(b.is(x, flat.Eq, 0), b.is(y, flat.Le, -1)); undefined != never {
		b.defined = append(b.defined, undefined.not())
	}
	result := number(0)
	unit := b.member(x, csp.Range(-1, 1))
	if unit == always || b.min(y) < 0 {
		// The powers of -1, 0 and 1 depend only on the exponent's parity.
		_, parity := b.divide(b.of(y), number(2))
		even := b.compare(parity, csp.Eq, number(0))
		sign := b.countOf(b.is(x, flat.Eq, 1)).minus(b.countOf(b.is(x, flat.Eq, -1)))
		result = b.choice(even, b.countOf(b.member(x, csp.Values(-1, 1))), sign, anyVar)
	}
	result = b.choice(b.is(y, flat.Eq, 0), number(1), result, anyVar)
	// Validation keeps the exponent of any other base below 62.
	raised := number(1)
	for e := int64(1); unit != always && e <= b.max(y); e++ {
		raised = b.product(raised, b.of(x), anyVar)
		result = b.choice(b.is(y, flat.Eq, e), raised, result, anyVar)
	}
	return result
}
