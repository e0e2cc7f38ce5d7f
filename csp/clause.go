package csp

import "slices"

// Clause requires one of its literals, each a 0/1 variable or its negation by
// [Not], to be 1.
type Clause struct {
	Source
	List []Expr
}

// Kind returns "clause".
func (*Clause) Kind() string { return "clause" }

func (c *Clause) slots(s slots) { s.list(&c.List) }

func (*Clause) validate() error { return nil }

func (c *Clause) holds(a assignment) bool {
	return slices.ContainsFunc(c.List, func(e Expr) bool { return a.of(e) == 1 })
}
