package flat

import "github.com/tandem-csp/tandem/csp"

// AllDifferent requires the values Vars[i] + Offsets[i] to differ, apart from
// those in Except. Offsets is as long as Vars.
type AllDifferent struct {
	Vars    []Var
	Offsets []int64
	Except  csp.Domain
}

// Scope implements [Constraint].
func (c *AllDifferent) Scope() []Var { return c.Vars }

func (c *AllDifferent) renamed(r Renaming) Constraint {
	return &AllDifferent{r.Vars(c.Vars), c.Offsets, c.Except}
}

func (c *AllDifferent) spell(s *Speller) { s.domain(c.Except).vars(c.Vars...).numbers(c.Offsets...) }

func (c *AllDifferent) holds(a assignment) bool {
	list := make([]csp.Expr, len(c.Vars))
	for i, v := range c.Vars {
		list[i] = csp.Int(a[v] + c.Offsets[i])
	}
	return csp.Holds(&csp.AllDifferent{List: list, Except: c.Except}, nil)
}
