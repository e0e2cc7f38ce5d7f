package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// arcs has a 0/1 variable for each leg, or nil.
type arcs struct {
	p    *probe.Model
	rows [][]*csp.Var
}

func (*arcs) spelling() string        { return "arcs" }
func (a *arcs) nodes() int            { return len(a.rows) }
func (a *arcs) attach(p *probe.Model) { a.p = p }
func (*arcs) stand(int) bool          { return true }

func (a *arcs) vars() []*csp.Var {
	return slices.DeleteFunc(slices.Concat(a.rows...), func(v *csp.Var) bool { return v == nil })
}

func (a *arcs) has(from, to int) bool {
	return a.rows[from][to] != nil && a.p.Allows(a.p.Of(a.rows[from][to]), 1)
}

// A depot without a loop stays at home by having no leg.
func (a *arcs) leg(from, to int) bool {
	if from == to && !a.has(from, to) {
		return a.skip(from)
	}
	return a.has(from, to) && a.p.Assume(a.p.Of(a.rows[from][to]), 1)
}

func (a *arcs) shun(from, to int) bool {
	return a.rows[from][to] == nil || a.p.Assume(a.p.Of(a.rows[from][to]), 0)
}

func (a *arcs) skip(node int) bool {
	for other := range a.rows {
		if other != node && (!a.shun(node, other) || !a.shun(other, node)) {
			return false
		}
	}
	return true
}

func (a *arcs) write(paths [][]int) bool {
	allowed := true
	eachLeg(a, paths, func(from, to int) {
		// An empty route between two copies of a depot may have no arc.
		allowed = (from == to || a.leg(from, to) || slices.ContainsFunc(paths, func(p []int) bool { return slices.Equal(p, []int{from, to}) })) && allowed
	})
	// The loops are left to propagation, since a model may want them for the nodes left out.
	for from, row := range a.rows {
		for to, v := range row {
			if v != nil && from != to && !a.p.Fixed(a.p.Of(v)) {
				a.shun(from, to)
			}
		}
	}
	return allowed
}

func (a *arcs) read(values []int64, isVisit func(int) bool) [][]int {
	isSet := func(v *csp.Var) bool { return v != nil && values[v.Index] == 1 }
	return follow(len(a.rows), isVisit, func(from, to int) bool { return isSet(a.rows[from][to]) },
		func(from int) int { return slices.IndexFunc(a.rows[from], isSet) })
}
