package lp

import (
	"math"
	"slices"
)

// ratioTest chooses the variable that enters the basis. The dual objective is
// concave along the step, and bends wherever a reduced cost changes sign. The step
// passes such breakpoints, flipping their variables to the other bound, for as long
// as the slope stays positive (Maros 2003). Among breakpoints that tie within the
// tolerance it takes the largest pivot (Harris 1973).
type ratioTest struct {
	breakpoints []breakpoint
	// flipped is how many of the first breakpoints the step passes.
	flipped int
}

type breakpoint struct {
	variable int32
	step     float64
	pivot    float64 // its magnitude
}

// price sets tableauRow to inverseRow times the matrix.
func (s *Solver) price() {
	out := &s.tableauRow
	out.clear()
	products := 0
	for _, i := range s.inverseRow.index {
		products += len(s.rows[i])
	}
	// With many products, it is cheaper to find the elements afterwards.
	if 3*products > s.n {
		s.priceDensely()
		s.meter.Add(int64(products + 2*s.n))
	} else {
		for _, i := range s.inverseRow.index {
			factor := s.inverseRow.values[i]
			for _, e := range s.rows[i] {
				out.add(e.at, factor*e.value)
			}
		}
		s.meter.Add(4 * int64(products))
	}
	for _, i := range s.inverseRow.index {
		out.add(int32(s.n)+i, s.inverseRow.values[i])
	}
	s.meter.Add(10 * int64(len(s.inverseRow.index)))
}

func (s *Solver) priceDensely() {
	values := s.tableauRow.values[:s.n]
	for _, i := range s.inverseRow.index {
		factor := s.inverseRow.values[i]
		for _, e := range s.rows[i] {
			values[e.at] += factor * e.value
		}
	}
	index := resized(s.tableauRow.index, s.n)
	count := 0
	for j, value := range values {
		index[count] = int32(j)
		if math.Float64bits(value)<<1 != 0 {
			count++
		}
	}
	s.tableauRow.index = index[:count]
}

// chooseEntering takes how far the leaving variable is above its upper bound or,
// if negative, below its lower one. It returns none if no pivot of at least the
// given size stops the step.
func (s *Solver) chooseEntering(excess, leastPivot float64) int32 {
	slope := math.Abs(excess) - primalTolerance
	first := s.collectBreakpoints(math.Copysign(1, excess), leastPivot)
	near := s.nearBreakpoints(first, slope)
	slices.SortFunc(near, func(a, b breakpoint) int {
		if a.step < b.step || a.step == b.step && a.variable < b.variable {
			return -1
		}
		return 1
	})
	s.meter.Add(50 * int64(len(near)))
	stop := slices.IndexFunc(near, func(b breakpoint) bool {
		slope -= s.drop(b)
		return slope <= 0
	})
	if stop < 0 {
		return none
	}
	chosen := stablest(near, stop)
	s.flipped = min(chosen, stop)
	return near[chosen].variable
}

// drop is by how much the slope falls at a breakpoint.
func (s *Solver) drop(b breakpoint) float64 {
	return b.pivot * (s.upper[b.variable] - s.lower[b.variable])
}

// collectBreakpoints returns the longest step that passes none by more than the tolerance.
func (s *Solver) collectBreakpoints(sign, leastPivot float64) float64 {
	list, first := s.breakpoints[:0], math.Inf(1)
	values, moves := s.tableauRow.values, s.move
	for _, j := range s.tableauRow.index {
		move := float64(moves[j])
		pivot := sign * move * values[j]
		if pivot <= leastPivot {
			continue
		}
		room := move * s.reduced[j]
		if room < 0 {
			room = 0
		}
		list = append(list, breakpoint{j, room / pivot, pivot})
		if room+dualTolerance < first*pivot {
			first = (room + dualTolerance) / pivot
		}
	}
	s.breakpoints = list
	s.meter.Add(int64(3*len(s.tableauRow.index) + 6*len(list)))
	return first
}

// nearBreakpoints moves to the front the earliest ones, enough to use up the slope,
// so that the others need no sorting.
func (s *Solver) nearBreakpoints(limit, slope float64) []breakpoint {
	const widening = 4
	list, count := s.breakpoints, 0
	for slope > 0 && count < len(list) {
		s.meter.Add(2 * int64(len(list)-count))
		next, before := math.Inf(1), count
		for k := count; k < len(list); k++ {
			if b := list[k]; b.step <= limit {
				list[k], list[count] = list[count], b
				slope -= s.drop(b)
				count++
			} else if b.step < next {
				next = b.step
			}
		}
		if count == before && !(next > limit && next < math.Inf(1)) {
			break // only numbers that are not finite are left
		}
		limit = max(widening*limit, next)
	}
	return list[:count]
}

// stablest returns the largest pivot that ties with the breakpoint where the slope
// runs out, or an earlier one if that is much larger.
func stablest(sorted []breakpoint, stop int) int {
	const muchLarger = 100
	chosen, limit := stop, math.Inf(1)
	for k := stop; k < len(sorted) && sorted[k].step <= limit; k++ {
		limit = min(limit, sorted[k].step+dualTolerance/sorted[k].pivot)
		if sorted[k].pivot > sorted[chosen].pivot {
			chosen = k
		}
	}
	for k := stop - 1; k >= 0; k-- {
		if sorted[k].pivot > muchLarger*sorted[chosen].pivot {
			chosen = k
		}
	}
	return chosen
}
