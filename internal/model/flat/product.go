package flat

import (
	"math/big"

	"github.com/tandem-csp/tandem/csp"
)

// Product requires X * Y = Result. X may be Y. No product of values overflows.
type Product struct{ X, Y, Result Var }

// Scope implements [Constraint].
func (c *Product) Scope() []Var { return []Var{c.X, c.Y, c.Result} }

func (c *Product) renamed(r Renaming) Constraint { return &Product{r(c.X), r(c.Y), r(c.Result)} }

func (c *Product) spell(s *Speller) { s.vars(min(c.X, c.Y), max(c.X, c.Y)) }

func (c *Product) holds(a assignment) bool {
	return new(big.Int).Mul(big.NewInt(a[c.X]), big.NewInt(a[c.Y])).Cmp(big.NewInt(a[c.Result])) == 0
}

// Output implements [Function].
func (c *Product) Output() Var { return c.Result }

// Value implements [Function].
func (c *Product) Value(values []int64) int64 { return values[c.X] * values[c.Y] }

// Image implements [Function].
func (c *Product) Image(d Domains) csp.Domain { return csp.Range(d.ProductRange(c.X, c.Y)) }
