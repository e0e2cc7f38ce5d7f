package relax

import (
	"cmp"
	"slices"
)

// cutCovers finds in each row a cover: columns of two values that cannot all take
// the heavier one. Another column counts for as many of the cover's heaviest
// members as it outweighs (Balas 1975).
func (c *cutter) cutCovers() {
	c.tightSides(func(s shifted) {
		c.solver.Charge(100 * len(s.parts))
		if !s.makeKnapsack() {
			return
		}
		size := s.chooseCover()
		if size == 0 {
			return
		}
		cover := s.parts[:size]
		slices.SortStableFunc(cover, func(a, b part) int { return cmp.Compare(b.coeff, a.coeff) })
		heaviest, total := make([]int64, size), int64(0)
		for k := range cover {
			total += cover[k].coeff
			heaviest[k], cover[k].coeff = total, 1
		}
		for k := size; k < len(s.parts); k++ {
			outweighed, _ := slices.BinarySearch(heaviest, s.parts[k].coeff+1)
			s.parts[k].coeff = int64(outweighed)
		}
		s.limit = int64(size - 1)
		c.propose(c.restore(s))
	})
}

// makeKnapsack leaves only parts in 0..1 with positive coefficients. It returns
// false if it cannot.
func (s *shifted) makeKnapsack() bool {
	var safe checked
	kept := s.parts[:0]
	for _, p := range s.parts {
		if p.coeff < 0 && p.span == 0 {
			return false
		}
		if p.coeff < 0 {
			s.limit = safe.mulAdd(-p.coeff, p.span, s.limit)
			p.coeff, p.fromMax, p.value = -p.coeff, !p.fromMax, float64(p.span)-p.value
		}
		if p.span == 1 {
			kept = append(kept, p)
		}
	}
	s.parts = kept
	return !safe.overflow && s.limit >= 0
}

// chooseCover moves to the front a minimal cover that the point nearly fills, and
// returns its size, or 0.
func (s *shifted) chooseCover() int {
	missing := func(p part) float64 { return (1 - p.value) / float64(p.coeff) }
	slices.SortStableFunc(s.parts, func(a, b part) int { return cmp.Compare(missing(a), missing(b)) })
	size, excess := 0, -s.limit
	for ; size < len(s.parts) && excess <= 0; size++ {
		excess += s.parts[size].coeff
	}
	if excess <= 0 {
		return 0
	}
	for k := size - 1; k >= 0; k-- {
		if s.parts[k].coeff < excess {
			excess -= s.parts[k].coeff
			size--
			s.parts[k], s.parts[size] = s.parts[size], s.parts[k]
		}
	}
	return size
}
