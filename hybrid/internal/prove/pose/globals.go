package pose

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// global states that a global constraint holds, or that it does not. It reports false if there
// is no propagator for that.
func (m *Model) global(t kernel.Term, holds bool) bool {
	// Partial: only these are global.
	switch n := m.Graph.Node(t); {
	case n.Op == kernel.Table && holds:
		m.supports(t, n)
	case n.Op == kernel.Table:
		m.conflicts(n)
	case holds && n.Op == kernel.AllDifferent:
		return m.allDifferent(n)
	case holds && n.Op == kernel.Cumulative:
		return m.cumulative(n)
	case holds && n.Op == kernel.Connected:
		return m.connected(n)
	default:
		return false
	}
	return true
}

// ByValue reports whether the terms of an allDifferent have so few values that each gets a literal.
func (m *Model) ByValue(n *kernel.Node) bool {
	// A domain is too wide if it has far more values than the constraint has terms.
	const valuesPerTerm = 8
	most := max(int64(params.ChannelledDomain.In(m.Solver.Params)), valuesPerTerm*int64(len(n.Args)))
	return !slices.ContainsFunc(n.Args, func(t kernel.Term) bool { return m.size(t) > most })
}

func (m *Model) allDifferent(n *kernel.Node) bool {
	s, offsets := m.Solver, make([]int64, len(n.Args))
	if !m.ByValue(n) {
		if len(n.Set) == 0 {
			global.HallIntervals(s, m.views(n.Args), offsets, false)
		}
		return len(n.Set) == 0
	}
	takers := map[int64][]lcg.Lit{}
	numbers, rows := map[int64]int32{}, make([][]global.Choice, len(n.Args))
	for i, t := range n.Args {
		for v := range m.Domain(t).Without(n.Set).All() {
			if takers[v] == nil {
				numbers[v] = int32(len(numbers))
			}
			takers[v] = append(takers[v], m.equals(t, v))
			rows[i] = append(rows[i], global.Choice{Of: numbers[v], Lit: m.equals(t, v)})
		}
	}
	for _, v := range slices.Sorted(maps.Keys(takers)) {
		if len(n.Set) == 0 && len(takers) == len(n.Args) {
			s.AddClause(takers[v]...)
		}
		s.AddAtMostOne(takers[v])
	}
	// On fewer terms, a conflict or two finds all that reasoning about sets would.
	const fewestForSets = 4
	if len(n.Set) == 0 && len(n.Args) >= fewestForSets {
		global.HallIntervals(s, m.views(n.Args), offsets, true)
		global.Matching(s, m.baseViews(n.Args), rows, len(numbers))
	}
	return true
}

func (m *Model) cumulative(n *kernel.Node) bool {
	// Below this, the sum of a thousand products of two cannot overflow.
	const largestFactor = 1 << 26
	s, count := m.Solver, len(n.Args)/3
	tasks, small := make([]global.Task, count), true
	for i := range tasks {
		length, height := m.State.Domain(n.Args[count+i]), m.State.Domain(n.Args[2*count+i])
		if length.Min() < 0 {
			return false
		}
		tasks[i] = global.Task{
			Start: m.View(n.Args[i]), Length: m.View(n.Args[count+i]), Height: m.View(n.Args[2*count+i]),
			Shortest: leastPositive(length), Lowest: leastPositive(height),
		}
		small = small && max(s.Max(tasks[i].Start), -s.Min(tasks[i].Start), length.Max(), height.Max()) <= largestFactor
	}
	limit := m.View(n.Args[3*count])
	s.Require(limit.AtLeast(0))
	global.Cumulative(s, tasks, limit)
	switch {
	case !small || count <= 2 || count > params.EnergyTasks.In(s.Params) || s.Max(limit) > largestFactor:
	case m.State.Domain(n.Args[3*count]).Max() == 1:
		global.EdgeFinding(s, tasks)
	default:
		global.Overload(s, tasks, limit)
	}
	return true
}

// leastPositive returns 1 if there is no positive value.
func leastPositive(d csp.Domain) int64 {
	if d.Max() < 1 {
		return 1
	}
	return roundUp(d, 1)
}

// connected relies on the allDifferent that comes with each circuit.
func (m *Model) connected(n *kernel.Node) bool {
	count := len(n.Args)
	if slices.ContainsFunc(n.Args, func(t kernel.Term) bool { return m.Domain(t).Min() < 0 || m.Domain(t).Max() >= int64(count) }) {
		return false
	}
	arcs := make([]lcg.Lit, 0, count*count)
	for _, t := range n.Args {
		for to := range int64(count) {
			arcs = append(arcs, m.equals(t, to))
		}
	}
	global.Circuit(m.Solver, m.views(n.Args), 0, func(from, to int) lcg.Lit { return arcs[from*count+to] })
	return true
}
