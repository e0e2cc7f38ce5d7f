package cdcl

import "slices"

// substitute replaces literals that imply each other through binary clauses by
// one of them (Aspvall, Plass and Tarjan, 1979).
func (s *Solver) substitute() {
	const bytesPerLiteral = 24
	if !s.mayDetach(0, bytesPerLiteral) {
		return
	}
	leader, merged := s.equivalences()
	// Without an equivalence, the pass pays once a hundredth of the variables are newly fixed.
	fewUnits := len(s.trail.lits) <= s.progress.cleanedUnits+len(s.trail.vars)/100
	if len(merged) == 0 && fewUnits || !s.running() {
		return
	}
	for _, l := range merged {
		for _, clause := range [][]Literal{{l, leader[l].not()}, {l.not(), leader[l]}} {
			s.proof.add(clause)
			s.remember(clause[0], clause)
		}
	}
	s.detach()
	for r := range s.arena.all {
		if lits := s.arena.lits(r); slices.ContainsFunc(lits, func(l Literal) bool { return leader[l] != l }) {
			s.buffer = s.buffer[:0]
			for _, l := range lits {
				s.buffer = append(s.buffer, leader[l])
			}
			s.replace(r, s.buffer)
		}
	}
	for _, l := range merged {
		s.flags[l.variable()] |= eliminated
	}
	s.stats.substituted += int64(len(merged))
	s.dropAssigned()
	s.reattach()
}

// equivalences returns each literal's representative, and a literal of each
// variable that is not its own. It finds the strongly connected components of
// the implications by Tarjan's method, without recursion.
func (s *Solver) equivalences() (leader, merged []Literal) {
	const finished = ^uint32(0)
	type frame struct {
		lit          Literal
		next, number uint32
	}
	leader = make([]Literal, len(s.watches.lists))
	for l := range leader {
		leader[l] = Literal(l)
	}
	low := make([]uint32, len(s.watches.lists))
	var path []frame
	var open []Literal
	var count uint32
	enter := func(l Literal) {
		count++
		low[l] = count
		path = append(path, frame{l, 0, count})
		open = append(open, l)
		s.clock.ticks += 2 + int64(len(s.watches.partners(l.not())))>>1
	}
	for root := range Literal(len(s.watches.lists)) {
		if low[root] == 0 && s.trail.values[root] == 0 && s.running() {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if list := s.watches.partners(top.lit.not()); int(top.next) < len(list) {
				if next := list[top.next]; s.trail.values[next] != 0 {
					top.next++
				} else if low[next] == 0 {
					enter(next)
				} else {
					low[top.lit] = min(low[top.lit], low[next])
					top.next++
				}
				continue
			}
			path = path[:len(path)-1]
			if low[top.lit] == top.number {
				start := len(open) - 1
				for open[start] != top.lit {
					start--
				}
				merged = s.merge(open[start:], leader, merged)
				for _, l := range open[start:] {
					low[l] = finished
				}
				open = open[:start]
			}
		}
	}
	return leader, merged
}

// merge gives a component and its mirror image a leader. Pinned variables stay.
func (s *Solver) merge(component, leader, merged []Literal) []Literal {
	if len(component) == 1 || s.refuted {
		return merged
	}
	slices.Sort(component)
	first := component[0]
	for i, l := range component[1:] {
		if l == component[i].not() {
			s.proof.add([]Literal{l})
			s.refute()
			return merged
		}
		if s.flags[l.variable()]&pinned > s.flags[first.variable()]&pinned {
			first = l
		}
	}
	for _, l := range component {
		if l != first && leader[l] == l && s.flags[l.variable()]&pinned == 0 {
			leader[l], leader[l.not()], merged = first, first.not(), append(merged, l)
		}
	}
	return merged
}
