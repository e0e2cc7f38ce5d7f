package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Lex (optional) requires X <= Y lexicographically or, with Strict, X < Y.
// The lists have one length, which is not 0.
type Lex struct {
	X, Y   []Var
	Strict bool
}

// Scope implements [Constraint].
func (c *Lex) Scope() []Var { return slices.Concat(c.X, c.Y) }

// Global implements [Optional].
func (*Lex) Global() Globals { return LexGlobal }

func (c *Lex) renamed(r Renaming) Constraint { return &Lex{r.Vars(c.X), r.Vars(c.Y), c.Strict} }

func (c *Lex) spell(s *Speller) { s.flag(c.Strict).vars(c.Scope()...) }

func (c *Lex) holds(a assignment) bool {
	op := csp.Le
	if c.Strict {
		op = csp.Lt
	}
	return csp.Holds(&csp.Lex{Lists: [][]csp.Expr{a.list(c.X...), a.list(c.Y...)}, Op: op}, nil)
}
