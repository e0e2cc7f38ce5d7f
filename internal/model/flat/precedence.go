package flat

import "github.com/tandem-csp/tandem/csp"

// Precedence (optional) is [csp.Precedence] without Covered. Values are distinct.
type Precedence struct {
	Vars   []Var
	Values []int64
}

// Scope implements [Constraint].
func (c *Precedence) Scope() []Var { return c.Vars }

// Global implements [Optional].
func (*Precedence) Global() Globals { return PrecedenceGlobal }

func (c *Precedence) renamed(r Renaming) Constraint { return &Precedence{r.Vars(c.Vars), c.Values} }

func (c *Precedence) spell(s *Speller) { s.numbers(c.Values...).vars(c.Vars...) }

func (c *Precedence) holds(a assignment) bool {
	return csp.Holds(&csp.Precedence{List: a.list(c.Vars...), Values: c.Values}, nil)
}
