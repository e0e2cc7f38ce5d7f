package csp

import (
	"cmp"
	"slices"
)

// Cardinality puts the condition Occurs[j] on the number of occurrences of
// Values[j]. XCSP3 has Eq with a variable or a constant, and In with a range.
// With Closed, no other value may occur.
type Cardinality struct {
	Source
	List   []Expr
	Values []Expr
	Occurs []Condition
	Closed bool
}

// Kind returns "cardinality".
func (*Cardinality) Kind() string { return "cardinality" }

func (c *Cardinality) slots(s slots) {
	s.list(&c.List, &c.Values)
	if s.replace {
		c.Occurs = slices.Clone(c.Occurs)
	}
	for j := range c.Occurs {
		s.condition(&c.Occurs[j])
	}
}

func (c *Cardinality) validate() error {
	err := validateLength("occurrences", len(c.Occurs), len(c.Values))
	for _, occurs := range c.Occurs {
		err = cmp.Or(err, occurs.validate())
	}
	return err
}

func (c *Cardinality) holds(a assignment) bool {
	list, values := a.list(c.List), a.list(c.Values)
	for j, value := range values {
		if !c.Occurs[j].accepts(occurrences(list, value), a) {
			return false
		}
	}
	return !c.Closed || len(Values(list...).Without(Values(values...))) == 0
}
