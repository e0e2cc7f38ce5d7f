package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Extremum requires Result to be the least of Vars or, with Largest, the
// greatest. Vars is not empty.
type Extremum struct {
	Vars    []Var
	Largest bool
	Result  Var
}

// Scope implements [Constraint].
func (c *Extremum) Scope() []Var { return slices.Concat(c.Vars, []Var{c.Result}) }

func (c *Extremum) renamed(r Renaming) Constraint {
	return &Extremum{r.Vars(c.Vars), c.Largest, r(c.Result)}
}

func (c *Extremum) spell(s *Speller) { s.flag(c.Largest).vars(c.Vars...) }

func (c *Extremum) holds(a assignment) bool {
	return csp.Holds(&csp.Extremum{List: a.list(c.Vars...), Largest: c.Largest, Condition: a.is(csp.Eq, c.Result)}, nil)
}

// Output implements [Function].
func (c *Extremum) Output() Var { return c.Result }

// Value implements [Function].
func (c *Extremum) Value(values []int64) int64 {
	best := values[c.Vars[0]]
	for _, v := range c.Vars {
		if (values[v] > best) == c.Largest {
			best = values[v]
		}
	}
	return best
}

// Image implements [Function].
func (c *Extremum) Image(d Domains) csp.Domain { return d.ExtremumRange(c.Vars, c.Largest) }
