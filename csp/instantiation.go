package csp

import (
	"cmp"
	"slices"
)

// Instantiation requires each term to have its value.
type Instantiation struct {
	Source
	List   []Expr
	Values []int64
}

// Kind returns "instantiation".
func (*Instantiation) Kind() string { return "instantiation" }

func (c *Instantiation) slots(s slots) { s.list(&c.List) }

func (c *Instantiation) validate() error {
	return cmp.Or(validateLength("values", len(c.Values), len(c.List)), validateValues(c.Values...))
}

func (c *Instantiation) holds(a assignment) bool { return slices.Equal(a.list(c.List), c.Values) }
