package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// DistinctLists (optional) requires each two of Lists to differ somewhere. They have
// one length, which is not 0.
type DistinctLists struct{ Lists [][]Var }

// Scope implements [Constraint].
func (c *DistinctLists) Scope() []Var { return slices.Concat(c.Lists...) }

// Global implements [Optional].
func (*DistinctLists) Global() Globals { return DistinctListsGlobal }

func (c *DistinctLists) renamed(r Renaming) Constraint {
	lists := make([][]Var, len(c.Lists))
	for i, list := range c.Lists {
		lists[i] = r.Vars(list)
	}
	return &DistinctLists{lists}
}

func (c *DistinctLists) spell(s *Speller) {
	for _, list := range c.Lists {
		s.vars(list...)
	}
}

func (c *DistinctLists) holds(a assignment) bool {
	lists := make([][]csp.Expr, len(c.Lists))
	for i, list := range c.Lists {
		lists[i] = a.list(list...)
	}
	return csp.Holds(&csp.AllDifferentLists{Lists: lists}, nil)
}
