package prove

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
)

// weighted branches on the model's variable with the fewest values for its part in conflicts
// (Boussemart, Hemery, Lecoutre and Sais, 2004). It looks only at the front of a ranking.
type weighted struct {
	solver *lcg.Solver
	ranked []candidate
}

type candidate struct {
	pose.Choice
	// past is its weight in earlier rankings, and rank its score in the last.
	past, rank float64
}

const (
	// The past spans about ten rankings, and at most triples the weight of the last conflicts.
	pastKept, pastGained = 0.9, 0.3
	// leastWeight lets the number of values decide before there are conflicts.
	leastWeight = 0.01
	// compared keeps the cost of a decision near that of propagating it.
	compared = 100
)

func newWeighted(m *pose.Model) *weighted {
	w := &weighted{solver: m.Solver}
	for _, c := range m.Choices() {
		w.ranked = append(w.ranked, candidate{Choice: c})
	}
	return w
}

func (w *weighted) isFixed(c candidate) bool {
	if c.View == lcg.NoView {
		return !w.solver.Open(c.Lit.Atom())
	}
	return w.solver.Fixed(c.View)
}

func (w *weighted) weight(c *candidate) float64 {
	if c.View == lcg.NoView {
		return w.solver.Activity(c.Lit)
	}
	return w.solver.Weight(c.View)
}

func (w *weighted) score(c *candidate) float64 {
	s, values := w.solver, int64(2)
	if c.View != lcg.NoView {
		left := c.Size
		for _, l := range c.Values {
			if s.IsFalse(l) {
				left--
			}
		}
		values = min(left, s.Max(c.View)-s.Min(c.View)+1)
	}
	s.Charge(10 + len(c.Values))
	return (leastWeight + c.past + w.weight(c)) / float64(values)
}

// rank is due at the root.
func (w *weighted) rank() {
	w.ranked = slices.DeleteFunc(w.ranked, w.isFixed)
	for i := range w.ranked {
		c := &w.ranked[i]
		c.past = pastKept*c.past + pastGained*w.weight(c)
		c.rank = w.score(c)
	}
	slices.SortStableFunc(w.ranked, func(a, b candidate) int { return cmp.Compare(b.rank, a.rank) })
	w.solver.Charge(150 * len(w.ranked))
}

// Branch implements [lcg.Brancher].
func (w *weighted) Branch() (lcg.Atom, bool) {
	s := w.solver
	for s.Cursor < len(w.ranked) && w.isFixed(w.ranked[s.Cursor]) {
		s.Cursor++
	}
	var chosen *candidate
	top := 0.0
	for i := s.Cursor; i < min(len(w.ranked), s.Cursor+compared); i++ {
		// A variable has at least two values, so most lose without a count.
		if c := &w.ranked[i]; !w.isFixed(*c) && (leastWeight+c.past+w.weight(c))/2 > top {
			if score := w.score(c); score > top {
				chosen, top = c, score
			}
		}
	}
	s.Charge(8 * compared)
	switch {
	case chosen == nil:
		return lcg.Atom{}, false
	case chosen.View == lcg.NoView:
		return s.Preferred(chosen.Lit).Atom(), true
	}
	return s.Narrow(chosen.View), true
}
