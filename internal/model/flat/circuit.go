package flat

import "github.com/tandem-csp/tandem/csp"

// Circuit is [csp.Circuit] without a size. The domains name only nodes. An
// AllDifferent on Next always comes with it.
type Circuit struct {
	Next  []Var
	Start int64
}

// Scope implements [Constraint].
func (c *Circuit) Scope() []Var { return c.Next }

func (c *Circuit) renamed(r Renaming) Constraint { return &Circuit{r.Vars(c.Next), c.Start} }

func (c *Circuit) spell(s *Speller) { s.numbers(c.Start).vars(c.Next...) }

func (c *Circuit) holds(a assignment) bool {
	return csp.Holds(&csp.Circuit{List: a.list(c.Next...), Start: c.Start}, nil)
}
