package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Cumulative keeps the total height of the running tasks at most Limit at all
// times. Lengths, Heights and Limit have no negative values. A task of length
// 0 never runs.
type Cumulative struct {
	Starts, Lengths, Heights []Var
	Limit                    Var
}

// Scope implements [Constraint].
func (c *Cumulative) Scope() []Var {
	return slices.Concat(c.Starts, c.Lengths, c.Heights, []Var{c.Limit})
}

func (c *Cumulative) renamed(r Renaming) Constraint {
	return &Cumulative{r.Vars(c.Starts), r.Vars(c.Lengths), r.Vars(c.Heights), r(c.Limit)}
}

func (c *Cumulative) spell(s *Speller) { s.vars(c.Scope()...) }

func (c *Cumulative) holds(a assignment) bool {
	return csp.Holds(&csp.Cumulative{
		Origins: a.list(c.Starts...), Lengths: a.list(c.Lengths...), Heights: a.list(c.Heights...), Condition: a.is(csp.Le, c.Limit),
	}, nil)
}
