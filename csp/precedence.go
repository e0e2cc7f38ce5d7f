package csp

import "slices"

// Precedence requires Values[k] to occur before the first occurrence of
// Values[k+1], if there is one. With Covered, all of Values must occur.
type Precedence struct {
	Source
	List    []Expr
	Values  []int64
	Covered bool
}

// Kind returns "precedence".
func (*Precedence) Kind() string { return "precedence" }

func (c *Precedence) slots(s slots) { s.list(&c.List) }

func (c *Precedence) validate() error { return validateValues(c.Values...) }

func (c *Precedence) holds(a assignment) bool {
	list := a.list(c.List)
	for k, value := range c.Values {
		first := slices.Index(list, value)
		if first < 0 && c.Covered || first >= 0 && k > 0 && !slices.Contains(list[:first], c.Values[k-1]) {
			return false
		}
	}
	return true
}
