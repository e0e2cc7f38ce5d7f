package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Boxes (optional) requires each two rectangles to lie apart horizontally or
// vertically. Widths and Heights are positive.
type Boxes struct{ X, Y, Widths, Heights []Var }

// Scope implements [Constraint].
func (c *Boxes) Scope() []Var { return slices.Concat(c.X, c.Y, c.Widths, c.Heights) }

// Global implements [Optional].
func (*Boxes) Global() Globals { return BoxesGlobal }

func (c *Boxes) renamed(r Renaming) Constraint {
	return &Boxes{r.Vars(c.X), r.Vars(c.Y), r.Vars(c.Widths), r.Vars(c.Heights)}
}

func (c *Boxes) spell(s *Speller) { s.vars(c.Scope()...) }

func (c *Boxes) holds(a assignment) bool {
	return csp.Holds(&csp.NoOverlap{Origins: a.rows(c.X, c.Y), Lengths: a.rows(c.Widths, c.Heights)}, nil)
}
