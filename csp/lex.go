package csp

import (
	"cmp"
	"slices"
)

// Lex orders consecutive lists lexicographically by Op, which is Lt, Le, Ge or
// Gt. With Matrix, it orders the columns too.
type Lex struct {
	Source
	Lists  [][]Expr
	Op     Op
	Matrix bool
}

// Kind returns "lex".
func (*Lex) Kind() string { return "lex" }

func (c *Lex) slots(s slots) { s.rows(&c.Lists) }

func (c *Lex) validate() error { return cmp.Or(validateOrder(c.Op), validateRows(c.Lists)) }

func (c *Lex) holds(a assignment) bool {
	rows := a.lists(c.Lists)
	return c.ordered(rows) && (!c.Matrix || c.ordered(columns(rows)))
}

func (c *Lex) ordered(rows [][]int64) bool {
	for i := range len(rows) - 1 {
		if !compare(int64(slices.Compare(rows[i], rows[i+1])), c.Op, 0) {
			return false
		}
	}
	return true
}
