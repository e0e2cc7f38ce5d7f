package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// flowOf reads a load that is carried on the arcs, and not by labels: each visit takes its demand
// out of a flow (Gavish and Graves, 1978). That shows only once all arcs of a visit are known, so
// it drives whole routes, of each visit alone and of some pairs, and sees how full they are.
func (r *reader) flowOf(l *lane) (load Load, ok bool) {
	t, isArcs := l.track.(*arcs)
	if !isArcs || len(l.clocks)+len(l.budgets) > 0 {
		return load, false
	}
	load.Demand = make([]int64, r.Visits)
	for visit, node := range r.nodes {
		amount, capacity := r.fullest(l, t, node)
		load.Demand[visit], load.Capacity = amount, max(load.Capacity, capacity)
		if visit >= fewestVisits && load.Capacity == 0 {
			return load, false
		}
	}
	agreed := 0
	for visit := range fewestVisits - 1 {
		if amount, _ := r.fullest(l, t, r.nodes[visit], r.nodes[visit+1]); amount == load.Demand[visit]+load.Demand[visit+1] {
			agreed++
		} else if amount != 0 {
			return load, false
		}
	}
	var total int64
	for _, demand := range load.Demand {
		total += demand
	}
	return load, agreed > 0 && total > load.Capacity
}

// fullest drives one route. Of the variables outside the objective, it returns the greatest rise
// of a lower bound, and how far that one could have risen.
func (r *reader) fullest(l *lane, t *arcs, nodes ...int) (amount, capacity int64) {
	mark := r.p.Mark()
	path, possible := slices.Concat([]int{l.start}, nodes, []int{l.end}), true
	for i, node := range nodes {
		possible = possible && t.leg(path[i], node) && t.leg(node, path[i+2])
	}
	lows := map[probe.Var]int64{}
	var raised []probe.Var
	if possible && r.p.Far() {
		r.p.EachChanged(mark, func(v probe.Var) {
			if r.p.Min(v) > 0 {
				lows[v], raised = r.p.Min(v), append(raised, v)
			}
		})
	}
	r.p.Back(mark)
	for _, v := range raised {
		if rise := lows[v] - r.p.Min(v); rise > amount && r.p.Max(v) > 1 && r.p.Min(v) == 0 && r.p.Degree(v) > 0 && r.p.Weight(v) == 0 {
			amount, capacity = rise, r.p.Max(v)
		}
	}
	return amount, capacity
}
