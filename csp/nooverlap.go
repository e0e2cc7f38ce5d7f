package csp

import (
	"cmp"
	"errors"
	"slices"
)

// NoOverlap requires each two boxes to lie apart in some dimension. Origins
// and Lengths hold a row per box and a column per dimension.
type NoOverlap struct {
	Source
	Origins, Lengths [][]Expr
	// KeepZero is XCSP3's zeroIgnored="false". Without it, a box with a side of
	// length 0 may lie anywhere.
	KeepZero bool
}

// Kind returns "noOverlap".
func (*NoOverlap) Kind() string { return "noOverlap" }

func (c *NoOverlap) slots(s slots) {
	s.rows(&c.Origins)
	s.rows(&c.Lengths)
}

func (c *NoOverlap) validate() error {
	if len(c.Origins) > 0 && len(c.Origins[0]) == 0 {
		return errors.New("the boxes have no dimension")
	}
	err := cmp.Or(validateRows(c.Origins), validateLength("lengths", len(c.Lengths), len(c.Origins)))
	for i := 0; err == nil && i < len(c.Origins); i++ {
		err = validatePairs("lengths", c.Origins[i], c.Lengths[i])
	}
	return err
}

func (c *NoOverlap) holds(a assignment) bool {
	origins, lengths := a.lists(c.Origins), a.lists(c.Lengths)
	exempt := func(i int) bool { return !c.KeepZero && slices.Contains(lengths[i], 0) }
	apart := func(i, j int) bool {
		for d := range origins[i] {
			if origins[i][d]+lengths[i][d] <= origins[j][d] || origins[j][d]+lengths[j][d] <= origins[i][d] {
				return true
			}
		}
		return false
	}
	for i := range origins {
		for j := range i {
			if !apart(i, j) && !exempt(i) && !exempt(j) {
				return false
			}
		}
	}
	return true
}
