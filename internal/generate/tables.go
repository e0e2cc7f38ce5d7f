package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

func (g *generator) extension() csp.Constraint {
	if g.chance(8) {
		return &csp.Unary{Term: g.variable(), Set: g.domain(), Conflicts: g.chance(2)}
	}
	c := &csp.Extension{List: g.vars(2 + g.IntN(2)*g.IntN(3)), Conflicts: g.chance(3)}
	starred := g.chance(3) && (!c.Conflicts || g.Corners)
	tuples := repeat(g.IntN(pick(g, []int{3, 12, 12, 40, 200})), func() []int64 {
		tuple := make([]int64, len(c.List))
		for i, e := range c.List {
			v, isVar := e.(*csp.Var)
			switch {
			case starred && g.chance(5):
				tuple[i] = csp.Star
			case isVar && !g.chance(20):
				tuple[i] = g.member(v.Domain)
			default:
				tuple[i] = g.value()
			}
		}
		return tuple
	})
	if !g.corner(2) {
		slices.SortFunc(tuples, slices.Compare)
		tuples = slices.CompactFunc(tuples, slices.Equal)
	}
	c.Table = csp.NewTable(len(c.List), tuples...)
	// A second constraint on one table shows whether its users keep apart.
	for _, earlier := range g.model.Constraints {
		if other, ok := earlier.(*csp.Extension); ok && len(other.List) == len(c.List) && g.chance(2) {
			c.Table, c.Conflicts = other.Table, other.Conflicts
		}
	}
	return c
}

func (g *generator) regular(n int) csp.Constraint {
	a := &csp.Automaton{States: 2 + g.IntN(3)}
	choices := 1 + g.IntN(4)/3
	for from := range a.States {
		for value := int64(-1); value <= int64(g.span); value++ {
			for _, to := range g.Perm(a.States)[:choices] {
				if value == 0 || !g.chance(2+2/choices) {
					a.Transitions = append(a.Transitions, csp.Transition{From: from, To: to, Value: value})
				}
			}
		}
	}
	a.Start, a.Final = g.IntN(a.States), g.Perm(a.States)[:1+g.IntN(2)]
	return &csp.Regular{List: g.vars(n), Automaton: a}
}

func (g *generator) mdd(n int) csp.Constraint {
	a := &csp.Automaton{States: 1}
	layer := []int{0}
	for depth := range n {
		var next []int
		for _, from := range layer {
			for _, value := range slices.Compact(slices.Sorted(slices.Values(g.values(1 + g.IntN(2*g.span))))) {
				if len(next) == 0 || depth < n-1 && len(next) < 3 && g.chance(2) {
					next = append(next, a.States)
					a.States++
					a.Transitions = append(a.Transitions, csp.Transition{From: from, To: a.States - 1, Value: value})
				} else {
					a.Transitions = append(a.Transitions, csp.Transition{From: from, To: pick(g, next), Value: value})
				}
			}
		}
		layer = next
	}
	a.Final = layer
	return &csp.Regular{List: g.vars(n), Automaton: a, MDD: true}
}
