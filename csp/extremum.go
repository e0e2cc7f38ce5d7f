package csp

import (
	"cmp"
	"slices"
)

// Extremum constrains the minimum of a list or, with Largest, its maximum.
type Extremum struct {
	Source
	List    []Expr
	Largest bool
	// Condition is on the extreme value. With an Index it may be the zero value.
	Condition Condition
	// Index, if not nil, is a position of the extreme value, counted from Start.
	Index Expr
	Start int64
	Rank  Rank
}

// Kind returns "minimum" or "maximum".
func (c *Extremum) Kind() string {
	if c.Largest {
		return "maximum"
	}
	return "minimum"
}

func (c *Extremum) slots(s slots) {
	s.list(&c.List)
	s.optional(&c.Index)
	s.condition(&c.Condition)
}

func (c *Extremum) validate() error {
	switch {
	case len(c.List) == 0:
		return errEmptyList
	case c.Index != nil && c.Condition.Op == 0:
		return validateStart(c.Start, len(c.List))
	}
	return cmp.Or(c.Condition.validate(), validateStart(c.Start, len(c.List)))
}

func (c *Extremum) holds(a assignment) bool {
	list := a.list(c.List)
	best := extreme(list, c.Largest)
	if c.Index != nil && !c.Rank.admits(a.of(c.Index)-c.Start, len(list), func(i int) bool { return list[i] == best }) {
		return false
	}
	return c.Condition.Op == 0 || c.Condition.accepts(best, a)
}

func extreme(list []int64, largest bool) int64 {
	if largest {
		return slices.Max(list)
	}
	return slices.Min(list)
}

// ExtremumArg puts a condition on a position, counted from 0, of the minimum
// of a list or, with Largest, of its maximum.
type ExtremumArg struct {
	Source
	List      []Expr
	Largest   bool
	Rank      Rank
	Condition Condition
}

// Kind returns "minimumArg" or "maximumArg".
func (c *ExtremumArg) Kind() string {
	if c.Largest {
		return "maximumArg"
	}
	return "minimumArg"
}

func (c *ExtremumArg) slots(s slots) {
	s.list(&c.List)
	s.condition(&c.Condition)
}

func (c *ExtremumArg) validate() error {
	if len(c.List) == 0 {
		return errEmptyList
	}
	return c.Condition.validate()
}

func (c *ExtremumArg) holds(a assignment) bool {
	list := a.list(c.List)
	best := extreme(list, c.Largest)
	isBest := func(i int) bool { return list[i] == best }
	for i := range int64(len(list)) {
		if c.Condition.accepts(i, a) && c.Rank.admits(i, len(list), isBest) {
			return true
		}
	}
	return false
}
