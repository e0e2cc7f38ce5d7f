package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Inverse (optional) requires X[i] = j + YStart exactly when Y[j] = i + XStart.
// The lists have one length, may be the same, and name only positions.
type Inverse struct {
	X, Y           []Var
	XStart, YStart int64
}

// Scope implements [Constraint].
func (c *Inverse) Scope() []Var { return slices.Concat(c.X, c.Y) }

// Global implements [Optional].
func (*Inverse) Global() Globals { return InverseGlobal }

func (c *Inverse) renamed(r Renaming) Constraint {
	return &Inverse{r.Vars(c.X), r.Vars(c.Y), c.XStart, c.YStart}
}

func (c *Inverse) spell(s *Speller) { s.numbers(c.XStart, c.YStart).vars(c.Scope()...) }

func (c *Inverse) holds(a assignment) bool {
	return csp.Holds(&csp.Channel{List: a.list(c.X...), Inverse: a.list(c.Y...), Start: c.XStart, InverseStart: c.YStart}, nil)
}
