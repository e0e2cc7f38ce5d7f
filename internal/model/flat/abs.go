package flat

import "github.com/tandem-csp/tandem/csp"

// Abs requires |X| = Result.
type Abs struct{ X, Result Var }

// Scope implements [Constraint].
func (c *Abs) Scope() []Var { return []Var{c.X, c.Result} }

func (c *Abs) renamed(r Renaming) Constraint { return &Abs{r(c.X), r(c.Result)} }

func (c *Abs) spell(s *Speller) { s.vars(c.X) }

func (c *Abs) holds(a assignment) bool { return a[c.Result] == c.Value(a) }

// Output implements [Function].
func (c *Abs) Output() Var { return c.Result }

// Value implements [Function].
func (c *Abs) Value(values []int64) int64 { return max(values[c.X], -values[c.X]) }

// Image implements [Function].
func (c *Abs) Image(d Domains) csp.Domain {
	return csp.Range(max(0, d.Min(c.X), -d.Max(c.X)), d.Magnitude(c.X))
}
