package backtrack

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

func (s *search) chooseVariable(depth int) int {
	if s.VarOrder == "input" {
		return depth
	}
	best, least := unassigned, math.Inf(1)
	for v, assignedAt := range s.depths {
		if assignedAt != unassigned {
			continue
		}
		if score := s.score(v); best == unassigned || score < least {
			best, least = v, score
		}
	}
	s.Spend(workPerVariable * int64(len(s.depths)))
	return best
}

// score is least for the variable to assign next.
func (s *search) score(v int) float64 {
	if s.VarOrder == "mrv" {
		return float64(s.remaining(v).Size())
	}
	degree, weight := 0, 0
	for _, t := range s.tests[v] {
		if t.open > 1 {
			degree, weight = degree+1, weight+t.weight
		}
	}
	s.Spend(workPerVariable * int64(len(s.tests[v])))
	if s.VarOrder == "degree" {
		return -float64(degree)
	}
	return float64(s.remaining(v).Size()) / (float64(weight) + 0.5)
}

// remaining returns the values of v that agree with the assignment. Forward
// checking keeps them up to date, and the other searches pay checks for them.
func (s *search) remaining(v int) csp.Domain {
	if s.Search == "fc" {
		return s.domains[v]
	}
	return s.agreeing(v)
}

func (s *search) agreeing(v int) csp.Domain {
	d := s.domains[v]
	for _, t := range s.tests[v] {
		if t.open == 1 {
			d = s.supported(t, v, d)
		}
	}
	return d
}

// orderedValues yields the values of v, which has its depth already.
func (s *search) orderedValues(v int) iter.Seq[int64] {
	switch d := s.domains[v]; s.ValOrder {
	case "max":
		return descending(d)
	case "lcv":
		return slices.Values(s.leastConstraining(v))
	default:
		return d.All()
	}
}

func descending(d csp.Domain) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, in := range slices.Backward(d) {
			for value := in.Max; value >= in.Min; value-- {
				if !yield(value) {
					return
				}
			}
		}
	}
}

// leastConstraining puts first the values that leave most to v's neighbours.
func (s *search) leastConstraining(v int) (values []int64) {
	const maxRanked, bytesPerValue = 1 << 22, 48
	size := s.domains[v].Size()
	if size > maxRanked {
		s.Stop(limit.TooLarge("%s has %d values, too many to rank", s.model.Vars[v].Name, size))
	}
	if !limit.Reserve(s.Meter, bytesPerValue*size) {
		return nil
	}
	var neighbours []int
	for _, t := range s.tests[v] {
		if t.open == 1 {
			neighbours = append(neighbours, s.lastOpen(t))
		}
	}
	slices.Sort(neighbours)
	neighbours = slices.Compact(neighbours)
	left := map[int64]int64{}
	for value := range s.domains[v].All() {
		if !s.Spend(workPerCheck) {
			return nil
		}
		s.values[v] = value
		values = append(values, value)
		for _, u := range neighbours {
			left[value] += s.agreeing(u).Size()
		}
	}
	slices.SortStableFunc(values, func(a, b int64) int { return cmp.Compare(left[b], left[a]) })
	return values
}
