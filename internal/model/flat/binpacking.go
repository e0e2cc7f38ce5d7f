package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// BinPacking (optional) makes Loads[b] the total size of the items i with
// Bins[i] = b. Bins name only positions of Loads, and Sizes are not negative.
type BinPacking struct {
	Bins  []Var
	Sizes []int64
	Loads []Var
}

// Scope implements [Constraint].
func (c *BinPacking) Scope() []Var { return slices.Concat(c.Bins, c.Loads) }

// Global implements [Optional].
func (*BinPacking) Global() Globals { return BinPackingGlobal }

func (c *BinPacking) renamed(r Renaming) Constraint {
	return &BinPacking{r.Vars(c.Bins), c.Sizes, r.Vars(c.Loads)}
}

func (c *BinPacking) spell(s *Speller) { s.numbers(c.Sizes...).vars(c.Scope()...) }

func (c *BinPacking) holds(a assignment) bool {
	return csp.Holds(&csp.BinPacking{List: a.list(c.Bins...), Sizes: c.Sizes, Loads: a.list(c.Loads...)}, nil)
}
