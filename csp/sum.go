package csp

import "cmp"

// Sum puts a condition on a weighted sum. Without Coeffs each weight is 1.
type Sum struct {
	Source
	List      []Expr
	Coeffs    []Expr
	Condition Condition
}

// Kind returns "sum".
func (*Sum) Kind() string { return "sum" }

func (c *Sum) slots(s slots) {
	s.list(&c.List, &c.Coeffs)
	s.condition(&c.Condition)
}

func (c *Sum) validate() error { return cmp.Or(validateSum(c.List, c.Coeffs), c.Condition.validate()) }

func (c *Sum) holds(a assignment) bool { return c.Condition.accepts(a.sum(c.List, c.Coeffs), a) }

func (a assignment) sum(list, coeffs []Expr) int64 {
	var total int64
	for i, e := range list {
		if coeffs == nil {
			total += a.of(e)
		} else {
			total += a.of(e) * a.of(coeffs[i])
		}
	}
	return total
}
