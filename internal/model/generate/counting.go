package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

func (b *builder) coefficients(n int) []csp.Expr {
	if b.chance(15) && (!b.Large || n < 4) {
		return b.slots(n)
	}
	most := pick[int64](b.dice, 1, 3, 3, 9, 100)
	least := pick(b.dice, 0, 1, -most, -most)
	return repeat(n, func() csp.Expr {
		if b.huge && b.chance(20) {
			return csp.Int(b.value())
		}
		return csp.Int(b.number(least, most))
	})
}

// total returns a weighted sum at the hidden assignment.
func (b *builder) total(list, coeffs []csp.Expr) int64 {
	var sum int64
	for i, e := range list {
		if coeffs == nil {
			sum += b.at(e)
		} else {
			sum += b.at(e) * b.at(coeffs[i])
		}
	}
	return sum
}

func (b *builder) sum() csp.Constraint {
	c := &csp.Sum{List: b.terms(b.length(1, 5))}
	if b.chance(15) {
		c.List = repeat(b.length(3, 9), b.flag)
	}
	if b.chance(65) {
		c.Coeffs = b.coefficients(len(c.List))
	}
	c.Condition = b.condition(b.total(c.List, c.Coeffs))
	return c
}

func (b *builder) knapsack() csp.Constraint {
	n := b.length(2, 4)
	positive := func() []int64 { return repeat(n, func() int64 { return b.number(1, 6) }) }
	c := &csp.Knapsack{
		List:    b.amounts(repeat(n, func() int64 { return b.number(0, 2) }), true),
		Weights: b.amounts(positive(), false),
		Profits: b.amounts(positive(), false),
	}
	weight, profit := b.total(c.List, c.Weights), b.total(c.List, c.Profits)
	if b.chance(30) {
		c.Weight, c.Profit = b.condition(weight), b.condition(profit)
	} else {
		c.Weight, c.Profit = b.conditionBy(csp.Le, weight), b.conditionBy(csp.Ge, profit)
	}
	return c
}

// counted returns up to n different values to count in a list, as constants or
// as variables.
func (b *builder) counted(list []csp.Expr, n int) []csp.Expr {
	values := repeat(n, func() int64 { return b.likely(pick(b.dice, list...)) })
	if !b.corner(20) {
		values = slices.Collect(csp.Values(values...).All())
	}
	if b.chance(25) {
		return each(values, b.slotAt)
	}
	return csp.Ints(values...)
}

func (b *builder) occurrences(list []csp.Expr, values ...csp.Expr) int64 {
	wanted := each(values, b.at)
	var n int64
	for _, e := range list {
		if slices.Contains(wanted, b.at(e)) {
			n++
		}
	}
	return n
}

func (b *builder) count() csp.Constraint {
	list := b.terms(b.length(2, 5))
	values := b.counted(list, pick(b.dice, 1, 1, 2, 3))
	return &csp.Count{List: list, Values: values, Condition: b.condition(b.occurrences(list, values...))}
}

func (b *builder) nValues() csp.Constraint {
	c := &csp.NValues{List: b.terms(b.length(2, 5)), Except: b.except()}
	c.Condition = b.condition(csp.Values(each(c.List, b.at)...).Without(c.Except).Size())
	return c
}

func (b *builder) cardinality() csp.Constraint {
	c := &csp.Cardinality{List: b.slots(b.length(2, 5)), Closed: b.chance(30)}
	c.Values = b.counted(c.List, b.length(1, 4))
	if c.Closed && b.chance(70) {
		c.Values = csp.Ints(slices.Collect(csp.Values(append(b.word(c.List, true), b.value())...).All())...)
	}
	form := b.IntN(3)
	c.Occurs = each(c.Values, func(value csp.Expr) csp.Condition {
		n := b.occurrences(c.List, value)
		if !b.faithful && b.chance(40) {
			n = max(0, b.near(n))
		}
		switch {
		case b.corner(15):
			return b.condition(n)
		case form == 0:
			return csp.Condition{Op: csp.Eq, Operand: csp.Int(n)}
		case form == 1:
			return csp.Condition{Op: csp.Eq, Operand: b.slotAt(n)}
		}
		return csp.Condition{Op: csp.In, Set: csp.Range(max(0, n-b.number(0, 1)), n+b.number(0, 2))}
	})
	return c
}
