package flat

import "github.com/tandem-csp/tandem/csp"

// Regular requires the automaton to accept Vars. See [Unroll].
type Regular struct {
	Vars      []Var
	Automaton *csp.Automaton
}

// Scope implements [Constraint].
func (c *Regular) Scope() []Var { return c.Vars }

func (c *Regular) renamed(r Renaming) Constraint { return &Regular{r.Vars(c.Vars), c.Automaton} }

func (c *Regular) spell(s *Speller) { s.shared(c.Automaton).vars(c.Vars...) }

func (c *Regular) holds(a assignment) bool {
	return csp.Holds(&csp.Regular{List: a.list(c.Vars...), Automaton: c.Automaton}, nil)
}
