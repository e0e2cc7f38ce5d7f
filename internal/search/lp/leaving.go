package lp

import "math"

// infeasibles chooses the variable that leaves the basis, by the dual steepest
// edge rule of Forrest and Goldfarb (1992).
type infeasibles struct {
	// excess is, by position, the squared distance of the variable from its bounds.
	excess []float64
	// candidates holds all positions with an excess, and perhaps others.
	candidates []int32
	listed     []bool
	cursor     int
}

// review notes a change to the value or the bounds of a basic variable.
func (s *Solver) review(at int32) {
	j := s.basic[at]
	x := s.x[j]
	distance := s.lower[j] - x
	if distance < 0 {
		distance = x - s.upper[j]
	}
	if distance <= primalTolerance+relativeTolerance*math.Abs(x) {
		s.excess[at] = 0
		return
	}
	s.excess[at] = distance * distance
	if !s.listed[at] {
		s.listed[at] = true
		s.candidates = append(s.candidates, at)
	}
}

func (s *Solver) reviewAll() {
	s.excess, s.listed = resized(s.excess, len(s.basic)), resized(s.listed, len(s.basic))
	clear(s.listed)
	s.candidates = s.candidates[:0]
	for at := range s.basic {
		s.review(int32(at))
	}
}

// chooseLeaving returns the position of the best of about that many infeasible
// variables, or none.
func (s *Solver) chooseLeaving(window int) int32 {
	chosen, best, seen := int32(none), -1.0, 0
	for seen < min(window, len(s.candidates)) || chosen == none && len(s.candidates) > 0 {
		if s.cursor >= len(s.candidates) {
			s.cursor = 0
		}
		at := s.candidates[s.cursor]
		if s.excess[at] == 0 {
			last := len(s.candidates) - 1
			s.listed[at], s.candidates[s.cursor] = false, s.candidates[last]
			s.candidates = s.candidates[:last]
			continue
		}
		if weight := s.weight[s.basic[at]]; chosen == none || s.excess[at] > best*weight {
			chosen, best = at, s.excess[at]/weight
		}
		s.cursor++
		seen++
	}
	s.meter.Add(4 * int64(seen))
	return chosen
}

// updateWeights follows a change of basis, for which inverseRow and tableauColumn
// have been computed.
func (s *Solver) updateWeights(at, entering int32) {
	const leastWeight = 1e-4
	var norm float64
	products := &s.spare
	products.clear()
	for _, i := range s.inverseRow.index {
		value := s.inverseRow.values[i]
		norm += value * value
		products.add(i, value)
	}
	s.solve(products, false)
	column := &s.tableauColumn
	inverse := 1 / column.values[at]
	for _, i := range column.index {
		ratio, j := column.values[i]*inverse, s.basic[i]
		weight := s.weight[j] + ratio*(ratio*norm-2*products.values[i])
		if weight < leastWeight {
			weight = leastWeight
		}
		s.weight[j] = weight
	}
	s.weight[entering] = max(norm*inverse*inverse, leastWeight)
	s.meter.Add(4 * int64(len(column.index)+len(s.inverseRow.index)))
}
