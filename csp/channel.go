package csp

import "cmp"

// Channel requires each item of List to name a position of Inverse whose item
// names it back. Positions count from Start and InverseStart. Without an
// Inverse, the list is its own.
type Channel struct {
	Source
	List, Inverse       []Expr
	Start, InverseStart int64
}

// Kind returns "channel".
func (*Channel) Kind() string { return "channel" }

func (c *Channel) slots(s slots) { s.list(&c.List, &c.Inverse) }

func (c *Channel) validate() error {
	return cmp.Or(validateStart(c.Start, len(c.List)), validateStart(c.InverseStart, len(c.Inverse)))
}

func (c *Channel) holds(a assignment) bool {
	inverse, inverseStart := c.Inverse, c.InverseStart
	if inverse == nil {
		inverse, inverseStart = c.List, c.Start
	}
	for i, e := range c.List {
		j := a.of(e) - inverseStart
		if !within(j, len(inverse)) || a.of(inverse[j]) != int64(i)+c.Start {
			return false
		}
	}
	return true
}

// ChannelValue requires exactly one item of a 0/1 list to be 1: the one at
// position Value, counted from Start.
type ChannelValue struct {
	Source
	List  []Expr
	Start int64
	Value Expr
}

// Kind returns "channel".
func (*ChannelValue) Kind() string { return "channel" }

func (c *ChannelValue) slots(s slots) {
	s.list(&c.List)
	s.one(&c.Value)
}

func (c *ChannelValue) validate() error { return validateStart(c.Start, len(c.List)) }

func (c *ChannelValue) holds(a assignment) bool {
	list, i := a.list(c.List), a.of(c.Value)-c.Start
	return within(i, len(list)) && list[i] == 1 && occurrences(list, 1) == 1
}
