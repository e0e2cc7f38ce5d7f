package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Disjunctive (optional) requires of each two tasks that one ends no later than
// the other starts, unless one has length 0. Lengths are not negative, and are positive
// for an engine that does not ask for OptionalTasksGlobal.
type Disjunctive struct{ Starts, Lengths []Var }

// Scope implements [Constraint].
func (c *Disjunctive) Scope() []Var { return slices.Concat(c.Starts, c.Lengths) }

// Global implements [Optional].
func (*Disjunctive) Global() Globals { return DisjunctiveGlobal }

func (c *Disjunctive) renamed(r Renaming) Constraint {
	return &Disjunctive{r.Vars(c.Starts), r.Vars(c.Lengths)}
}

func (c *Disjunctive) spell(s *Speller) { s.vars(c.Scope()...) }

func (c *Disjunctive) holds(a assignment) bool {
	return csp.Holds(&csp.NoOverlap{Origins: a.rows(c.Starts), Lengths: a.rows(c.Lengths)}, nil)
}
