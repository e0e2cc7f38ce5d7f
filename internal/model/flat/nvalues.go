package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// NValues (optional) makes Result the number of distinct values of Vars.
type NValues struct {
	Vars   []Var
	Result Var
}

// Scope implements [Constraint].
func (c *NValues) Scope() []Var { return slices.Concat(c.Vars, []Var{c.Result}) }

// Global implements [Optional].
func (*NValues) Global() Globals { return NValuesGlobal }

func (c *NValues) renamed(r Renaming) Constraint { return &NValues{r.Vars(c.Vars), r(c.Result)} }

func (c *NValues) spell(s *Speller) { s.vars(c.Scope()...) }

func (c *NValues) holds(a assignment) bool {
	return csp.Holds(&csp.NValues{List: a.list(c.Vars...), Condition: a.is(csp.Eq, c.Result)}, nil)
}
