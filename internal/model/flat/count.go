package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Count (optional) makes Result the number of Vars whose value is in Values.
type Count struct {
	Vars   []Var
	Values csp.Domain
	Result Var
}

// Scope implements [Constraint].
func (c *Count) Scope() []Var { return slices.Concat(c.Vars, []Var{c.Result}) }

// Global implements [Optional].
func (*Count) Global() Globals { return CountGlobal }

func (c *Count) renamed(r Renaming) Constraint { return &Count{r.Vars(c.Vars), c.Values, r(c.Result)} }

func (c *Count) spell(s *Speller) { s.domain(c.Values).vars(c.Scope()...) }

func (c *Count) holds(a assignment) bool {
	var n int64
	for _, v := range c.Vars {
		if c.Values.Contains(a[v]) {
			n++
		}
	}
	return n == a[c.Result]
}
