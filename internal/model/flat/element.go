package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Element requires List[Index-Start] = Result. Index's domain names only
// positions of List, which is often all constants.
type Element struct {
	List   []Var
	Index  Var
	Start  int64
	Result Var
}

// Scope implements [Constraint].
func (c *Element) Scope() []Var { return slices.Concat(c.List, []Var{c.Index, c.Result}) }

func (c *Element) renamed(r Renaming) Constraint {
	return &Element{r.Vars(c.List), r(c.Index), c.Start, r(c.Result)}
}

func (c *Element) spell(s *Speller) { s.numbers(c.Start).vars(c.Index).vars(c.List...) }

func (c *Element) holds(a assignment) bool {
	return csp.Holds(&csp.Element{List: a.list(c.List...), Index: csp.Int(a[c.Index]), Start: c.Start, Condition: a.is(csp.Eq, c.Result)}, nil)
}

// Output implements [Function].
func (c *Element) Output() Var { return c.Result }

// Value implements [Function].
func (c *Element) Value(values []int64) int64 { return values[c.List[values[c.Index]-c.Start]] }

// Image implements [Function].
func (c *Element) Image(d Domains) csp.Domain {
	var items []Var
	for i := range d[c.Index].All() {
		items = append(items, c.List[i-c.Start])
	}
	return d.Union(items)
}
