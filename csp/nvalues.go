package csp

import "cmp"

// NValues puts a condition on the number of distinct values outside Except.
type NValues struct {
	Source
	List      []Expr
	Except    Domain
	Condition Condition
}

// Kind returns "nValues".
func (*NValues) Kind() string { return "nValues" }

func (c *NValues) slots(s slots) {
	s.list(&c.List)
	s.condition(&c.Condition)
}

func (c *NValues) validate() error { return cmp.Or(validateDomain(c.Except), c.Condition.validate()) }

func (c *NValues) holds(a assignment) bool {
	return c.Condition.accepts(Values(a.list(c.List)...).Without(c.Except).Size(), a)
}
