package tree

import (
	"math"
	"slices"
)

// infeasible is the cost of what has no solution.
const infeasible = math.MaxInt64

// cost returns the least cost of v and its descendants under v's current value.
func (s *solver) cost(v int32, w weights[int64]) (total int64) {
	if s.costs != nil {
		total = s.costs[v] * s.values[v]
	}
	for child := range w.children(s, v) {
		if *child == infeasible {
			return infeasible
		}
		total += *child
	}
	return total
}

// leastCost is a [measure]. It leaves v at its best value.
func (s *solver) leastCost(v int32, w weights[int64]) int64 {
	least, best := int64(infeasible), int64(0)
	if s.unconstrained(v) {
		if s.costs != nil && s.costs[v] < 0 {
			best = s.sizes[v] - 1
		}
		s.assign(v, best)
		return s.cost(v, w)
	}
	for ok := s.extend(v, 0); ok; ok = s.extend(v, s.ranks[v]+1) {
		if cost := s.cost(v, w); cost < least {
			least, best = cost, s.ranks[v]
		}
	}
	s.assign(v, best)
	return least
}

// totalCost returns the least cost of the current case.
func (s *solver) totalCost(w weights[int64]) (total int64) {
	for _, v := range s.roots {
		if s.Err() != nil || w[v][0] == infeasible {
			return infeasible
		}
		total += w[v][0]
	}
	for _, v := range s.cutset {
		if s.costs != nil {
			total += s.costs[v] * s.values[v]
		}
	}
	return total
}

// optimise calls improved with a best solution of each case that beats the
// earlier cases, until it returns false.
func (n *Network) optimise(improved func() bool) {
	s := n.s
	best := int64(infeasible)
	for range s.cases() {
		w := weighGiven(s, s.leastCost, &n.leastCosts)
		total := s.totalCost(w)
		if total >= best {
			continue
		}
		best = total
		for _, v := range slices.Backward(s.order) {
			s.leastCost(v, w)
		}
		if s.Err() != nil || !improved() {
			return
		}
	}
}

// enumerate calls found with each solution, until it returns false. Every value
// that it gives a variable leads to a solution.
func (n *Network) enumerate(found func() bool) {
	s := n.s
	for range s.cases() {
		// Messages that were made without the query's assignment promise too much.
		var w weights[int64]
		if s.eliminated && len(s.given) > 0 {
			w = weighGiven(s, s.leastCost, &n.leastCosts)
			if s.totalCost(w) == infeasible {
				return
			}
		}
		wanted := true
		walk(len(s.order), func(i int, first bool) bool {
			v := s.order[len(s.order)-1-i]
			ok := s.extend(v, s.resume(v, first))
			for ok && w != nil && s.cost(v, w) == infeasible {
				ok = s.extend(v, s.ranks[v]+1)
			}
			if first && !ok && s.Err() == nil {
				panic("tree: a dead end after elimination")
			}
			return ok
		}, func() bool {
			wanted = found()
			return wanted
		})
		if !wanted {
			return
		}
	}
}
