package translate

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// graph holds the literal of each arc, by tail and head.
type graph []map[int]lit

type circuitEncoder struct{ *flat.Circuit }

func (c circuitEncoder) leastClauses(t *Translation) float64 {
	return positionsEstimate(t.list(c.Next))
}

// write picks a root on the cycle. Since the successors differ, there is just
// one cycle when the arcs that do not enter the root have none.
func (c circuitEncoder) write(t *Translation) {
	next := t.list(c.Next)
	loops := make([]lit, len(next))
	for i := range next {
		next[i] = next[i].plus(-c.Start)
		loops[i] = t.equals(next[i], int64(i))
	}
	width := bits.Len(uint(len(next) - 1))
	byPositions := positionsEstimate(next)
	t.reserve(byPositions)
	roots := t.roots(loops)
	g := make(graph, len(next))
	for i, x := range next {
		g[i] = map[int]lit{}
		for rank, j := range x.values() {
			if arc := t.And(t.rankIs(x.variable, rank), -roots[j]); int(j) != i && arc != logic.False {
				g[i][int(j)] = arc
			}
		}
	}
	// Vertex elimination propagates far better than positions, and is worth this many
	// shortcuts even where positions would be smaller.
	const mostShortcuts = 400_000
	if order := t.eliminationOrder(g, max(mostShortcuts, int(byPositions))); order != nil && t.Style != Log {
		t.acyclicByElimination(g, order)
	} else {
		t.acyclicByPositions(g, roots, width)
	}
}

// roots marks a node that cannot be left out, or else the first that is not.
func (t *Translation) roots(loops []lit) []lit {
	roots := slices.Repeat([]lit{logic.False}, len(loops))
	if i := slices.Index(loops, logic.False); i >= 0 {
		roots[i] = logic.True
		return roots
	}
	noneYet := logic.True
	for i, loop := range loops {
		roots[i], noneYet = t.And(noneYet, -loop), t.And(noneYet, loop)
	}
	return roots
}

// elimination removes nodes from a graph, and keeps the paths through them.
type elimination struct{ out, in graph }

func newElimination(g graph) elimination {
	e := elimination{make(graph, len(g)), make(graph, len(g))}
	for i := range g {
		e.out[i], e.in[i] = maps.Clone(g[i]), map[int]lit{}
	}
	for i := range g {
		for j, l := range g[i] {
			e.in[j][i] = l
		}
	}
	return e
}

// remove calls join for each path of two arcs through v, to get the arc that
// replaces it. Direct is the arc so far or 0, and False if the path is a cycle.
func (e elimination) remove(v int, join func(first, second, direct lit) lit) {
	heads := slices.Sorted(maps.Keys(e.out[v]))
	for _, i := range slices.Sorted(maps.Keys(e.in[v])) {
		delete(e.out[i], v)
		for _, j := range heads {
			if i == j {
				join(e.in[v][i], e.out[v][j], logic.False)
				continue
			}
			arc := join(e.in[v][i], e.out[v][j], e.out[i][j])
			e.out[i][j], e.in[j][i] = arc, arc
		}
	}
	for _, j := range heads {
		delete(e.in[j], v)
	}
	e.out[v], e.in[v] = nil, nil
}

// eliminationOrder takes the node with the fewest paths first. It returns nil if
// the paths exceed the budget.
func (t *Translation) eliminationOrder(g graph, budget int) []int {
	e := newElimination(g)
	paths := func(v int) int { return len(e.in[v]) * len(e.out[v]) }
	var order []int
	for range g {
		best := -1
		for v := range g {
			if e.in[v] != nil && (best < 0 || paths(v) < paths(best)) {
				best = v
			}
		}
		budget -= paths(best) + len(g)/64
		if budget < 0 {
			return nil
		}
		t.spend(int64(workPerClause*paths(best) + 4*len(g)))
		e.remove(best, func(_, _, _ lit) lit { return logic.True })
		order = append(order, best)
	}
	return order
}

// acyclicByElimination follows Rankooh and Rintanen (2022). Unit propagation
// finds every cycle.
func (t *Translation) acyclicByElimination(g graph, order []int) {
	e, given := newElimination(g), lit(t.Vars)
	for _, v := range order {
		e.remove(v, func(first, second, direct lit) lit {
			// A path must not switch on an arc of the graph itself.
			if direct != logic.False && direct.Var() <= given.Var() {
				path := -t.New()
				if direct != 0 {
					t.Add(-direct, path)
				}
				direct = path
			}
			t.Add(-first, -second, direct)
			return direct
		})
	}
}

// acyclicByPositions counts along the arcs, modulo a number that exceeds the
// length of any cycle that misses the root.
func (t *Translation) acyclicByPositions(g graph, roots []lit, width int) {
	positions := make([]logic.Bits, len(g))
	for i := range positions {
		positions[i] = t.NewLits(width)
		t.Same(roots[i], positions[i], nil)
	}
	for i := range g {
		var sum logic.Columns
		sum.Put(1, positions[i], 0)
		sum.Put(1, logic.BitsOf(1), 0)
		following := t.Total(sum)[:width]
		for _, j := range slices.Sorted(maps.Keys(g[i])) {
			t.Same(g[i][j], following, positions[j])
		}
	}
}

// positionsEstimate is for a circuit that numbers its nodes in binary.
func positionsEstimate(next []term) float64 {
	var arcs float64
	for _, x := range next {
		arcs += float64(x.size)
	}
	return 2 * arcs * float64(bits.Len(uint(len(next)-1)))
}
