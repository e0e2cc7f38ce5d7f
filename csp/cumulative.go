package csp

import (
	"cmp"
	"slices"
)

// Cumulative puts a condition on the total height of the running tasks, at
// each time from the first origin to the last end, both included. A task runs
// from its origin up to, but not at, origin + length. Ends may be nil.
type Cumulative struct {
	Source
	Origins, Lengths, Ends, Heights []Expr
	Condition                       Condition
}

// Kind returns "cumulative".
func (*Cumulative) Kind() string { return "cumulative" }

func (c *Cumulative) slots(s slots) {
	s.list(&c.Origins, &c.Lengths, &c.Ends, &c.Heights)
	s.condition(&c.Condition)
}

func (c *Cumulative) validate() error {
	if c.Ends != nil && len(c.Ends) != len(c.Origins) {
		return validateLength("ends", len(c.Ends), len(c.Origins))
	}
	return cmp.Or(validatePairs("lengths", c.Origins, c.Lengths), validateLength("heights", len(c.Heights), len(c.Origins)),
		validateSum(c.Heights, nil), c.Condition.validate())
}

func (c *Cumulative) holds(a assignment) bool {
	if len(c.Origins) == 0 {
		return true
	}
	type change struct{ time, height int64 }
	origins, ends := a.list(c.Origins), a.list(c.Lengths)
	changes := make([]change, 0, 2*len(origins))
	for i, origin := range origins {
		ends[i] += origin
		height := a.of(c.Heights[i]) * truth(ends[i] > origin)
		changes = append(changes, change{origin, height}, change{ends[i], -height})
	}
	if c.Ends != nil && !slices.Equal(a.list(c.Ends), ends) {
		return false
	}
	slices.SortFunc(changes, func(x, y change) int { return cmp.Compare(x.time, y.time) })
	first, last := slices.Min(origins), slices.Max(ends)
	var load int64
	for i, now := range changes {
		load += now.height
		settled := i+1 == len(changes) || changes[i+1].time > now.time
		if settled && now.time >= first && now.time <= last && !c.Condition.accepts(load, a) {
			return false
		}
	}
	return true
}
