package tree

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// keptGlobals are those that split better than their decompositions do.
const keptGlobals = flat.CountGlobal | flat.DisjunctiveGlobal | flat.BoxesGlobal

// narrowArity is that of a chain's links: a constraint within it gains nothing
// by being split.
const narrowArity = 3

// split adds a flat constraint as narrow factors. Only Cumulative, Circuit and
// AllDifferent over many values stay cliques.
func (n *network) split(c flat.Constraint) {
	switch c := c.(type) {
	case *flat.Clause:
		n.countLiterals(c.Lits, func(held int64) int64 { return min(held, 1) })
	case *flat.Xor:
		n.countLiterals(c.Lits, func(held int64) int64 { return held % 2 })
	case *flat.Bind:
		n.require(func(x []int64) bool { return x[c.Bool] == truth(c.Lit.Holds(x)) }, c.Scope()...)
	case *flat.Linear:
		n.linear(c)
	case *flat.Product:
		n.product(c)
	case *flat.Abs:
		n.require(func(x []int64) bool { return max(x[c.X], -x[c.X]) == x[c.Result] }, c.Scope()...)
	case *flat.Extremum:
		n.extremum(c)
	case *flat.Element:
		n.element(c)
	case *flat.Count:
		n.fold(c.Vars, c.Result, 0, func(count, value int64) int64 { return count + truth(c.Values.Contains(value)) })
	case *flat.Table:
		n.extension(c)
	case *flat.Regular:
		n.regular(c)
	case *flat.AllDifferent:
		n.allDifferent(c)
	case *flat.Disjunctive:
		n.noOverlap(dimension{c.Starts, c.Lengths})
	case *flat.Boxes:
		n.noOverlap(dimension{c.X, c.Widths}, dimension{c.Y, c.Heights})
	case *flat.Cumulative:
		n.cumulative(c)
	case *flat.Circuit:
		n.circuit(c)
	case flat.Optional:
		n.Stop(fmt.Errorf("%w: elimination cannot take a %T", errors.ErrUnsupported, c))
	}
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// countLiterals requires the number of true literals to reduce to 1.
func (n *network) countLiterals(lits []flat.Lit, reduce func(held int64) int64) {
	vars := (&flat.Clause{Lits: lits}).Scope()
	if len(n.open(vars)) <= narrowArity {
		n.require(func(x []int64) bool {
			var held int64
			for _, l := range lits {
				held += truth(l.Holds(x))
			}
			return reduce(held) == 1
		}, vars...)
		return
	}
	n.chain(vars, 0, func(i int, held, value int64) (int64, bool) {
		held = reduce(held + truth(lits[i].Rel.Holds(value, lits[i].Value)))
		return held, held == 1 || i < len(lits)-1
	})
}

// fold requires result to be what combine makes of the values of vars.
func (n *network) fold(vars []flat.Var, result flat.Var, start int64, combine func(state, value int64) int64) {
	all := append(slices.Clip(vars), result)
	if len(n.open(all)) <= narrowArity {
		n.require(func(x []int64) bool {
			state := start
			for _, v := range vars {
				state = combine(state, x[v])
			}
			return state == x[result]
		}, all...)
		return
	}
	n.chain(all, start, func(i int, state, value int64) (int64, bool) {
		if i == len(vars) {
			return 0, state == value
		}
		return combine(state, value), true
	})
}

func (n *network) extremum(c *flat.Extremum) {
	if c.Largest {
		n.fold(c.Vars, c.Result, math.MinInt64, func(a, b int64) int64 { return max(a, b) })
	} else {
		n.fold(c.Vars, c.Result, math.MaxInt64, func(a, b int64) int64 { return min(a, b) })
	}
}

// element has one factor for all fixed cells, and one for each other cell.
func (n *network) element(c *flat.Element) {
	n.require(func(x []int64) bool {
		cell := c.List[x[c.Index]-c.Start]
		return n.sizes[cell] > 1 || x[cell] == x[c.Result]
	}, c.Index, c.Result)
	for index := range n.domains[c.Index].All() {
		if cell := c.List[index-c.Start]; n.sizes[cell] > 1 {
			n.require(func(x []int64) bool { return x[c.Index] != index || x[cell] == x[c.Result] }, c.Index, cell, c.Result)
		}
	}
}
