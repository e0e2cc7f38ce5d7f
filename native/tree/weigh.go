package tree

import (
	"iter"
	"slices"
)

// weights holds a number for each row of each bucket's message, which sums up
// the solutions of the bucket and its descendants under that row.
type weights[W any] [][]W

// measure computes the weight of v under the current assignment of its separator.
type measure[W any] func(v int32, w weights[W]) W

// children yields the weight of each child of v under the current assignment.
func (w weights[W]) children(s *solver, v int32) iter.Seq[*W] {
	return func(yield func(*W) bool) {
		for i := range s.buckets[v].factors {
			t := s.buckets[v].factors[i].table
			if t != nil && t.owner != none && !yield(&w[t.owner][s.row(t)]) {
				return
			}
		}
	}
}

// weigh computes all weights from the leaves up. Unless keep is set, only the
// roots' survive.
func weigh[W any](s *solver, of measure[W], keep bool) weights[W] {
	w := make(weights[W], len(s.buckets))
	for _, v := range s.order {
		w.compute(s, v, of)
		if keep {
			continue
		}
		for _, f := range s.buckets[v].factors {
			if f.table != nil && f.table.owner != none {
				w[f.table.owner] = nil
			}
		}
	}
	return w
}

func (w weights[W]) compute(s *solver, v int32, of measure[W]) {
	t := &s.buckets[v].message
	w[v] = make([]W, s.rows(t))
	for row := 0; row < len(w[v]) && s.Err() == nil; row++ {
		s.load(t, row)
		w[v][row] = of(v, w)
	}
}

// weighGiven returns the weights under the query's assignment. Without a
// cutset, the weights under no assignment are kept in cache, and only the
// buckets between the given variables and their roots are redone.
func weighGiven[W any](s *solver, of measure[W], cache *weights[W]) weights[W] {
	if !s.eliminated {
		return weigh(s, of, true)
	}
	if *cache == nil {
		given := s.given
		s.given = nil
		w := weigh(s, of, true)
		s.given = given
		if s.Err() != nil {
			return w
		}
		*cache = w
	}
	if len(s.given) == 0 {
		return *cache
	}
	w, stale := slices.Clone(*cache), make([]bool, len(s.buckets))
	for v := range s.given {
		stale[v] = true
	}
	for _, v := range s.order {
		if !stale[v] {
			continue
		}
		w.compute(s, v, of)
		if separator := s.buckets[v].message.vars; len(separator) > 0 {
			stale[separator[len(separator)-1]] = true
		}
	}
	return w
}

// unconstrained reports that v takes any of its values, however many they are.
func (s *solver) unconstrained(v int32) bool {
	_, fixed := s.given[v]
	return !fixed && len(s.buckets[v].factors) == 0
}
