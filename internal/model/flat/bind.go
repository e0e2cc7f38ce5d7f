package flat

import "github.com/tandem-csp/tandem/csp"

// Bind makes Bool, whose values lie in 0..1, equal 1 exactly when Lit holds.
// Bool is mostly a fresh auxiliary variable, which an engine can alias to Lit.
type Bind struct {
	Bool Var
	Lit  Lit
}

// Scope implements [Constraint].
func (c *Bind) Scope() []Var { return []Var{c.Bool, c.Lit.Var} }

func (c *Bind) renamed(r Renaming) Constraint { return &Bind{r(c.Bool), r.lit(c.Lit)} }

func (c *Bind) spell(s *Speller) {
	// Bool is spelt too: two names of one literal are merged as equivalent literals.
	s.vars(c.Bool).lits(c.Lit)
}

func (c *Bind) holds(a assignment) bool { return a[c.Bool] == c.Value(a) }

// Output implements [Function].
func (c *Bind) Output() Var { return c.Bool }

// Value implements [Function].
func (c *Bind) Value(values []int64) int64 { return assignment(values).countTrue(c.Lit) }

// Image implements [Function].
func (c *Bind) Image(Domains) csp.Domain { return csp.Range(0, 1) }
