package tree

import (
	"iter"
	"slices"
)

// solver is a planned elimination, with one assignment to work in.
type solver struct {
	network
	buckets []bucket
	// order starts with the variable that is eliminated first. The variables of
	// cutset are not eliminated, but tried value by value.
	order, cutset []int32
	// roots are the variables with an empty separator: one per component.
	roots []int32
	width int
	// refuted says that there is no solution, and eliminated that the messages
	// are those of the whole problem.
	refuted, eliminated bool

	ranks, values []int64
	// given holds the ranks that the current query fixes.
	given map[int32]int64
	stats struct{ rows, cases int64 }
}

// scannedDomain is the size up to which trying each value is cheaper than
// solving a sum for the variable.
const scannedDomain = 8

func (s *solver) assign(v int32, rank int64) { s.ranks[v], s.values[v] = rank, s.value(v, rank) }

// advance gives v its least rank, from the given one on, that the factors
// allow. It leaps over the ranks that any table lacks.
func (s *solver) advance(v int32, factors []factor, from int64) bool {
	to := s.sizes[v]
	if to > scannedDomain {
		for i := range factors {
			if c := factors[i].linear; c != nil {
				lo, hi := s.linearRange(c, v)
				from, to = max(from, lo), min(to, hi)
			}
		}
	}
	if len(s.given) > 0 {
		if rank, fixed := s.given[v]; fixed {
			from, to = max(from, rank), min(to, rank+1)
		}
	}
ranks:
	for from < to && s.Spend(workPerTest*int64(len(factors)+1)) {
		s.assign(v, from)
		for i := range factors {
			if f := &factors[i]; f.table != nil {
				if rank := s.seek(f.table, v, from); rank > from {
					from = rank
					continue ranks
				}
			} else if !f.accepts(s.ranks, s.values) {
				from++
				continue ranks
			}
		}
		return true
	}
	return false
}

// extend is advance within v's own bucket.
func (s *solver) extend(v int32, from int64) bool { return s.advance(v, s.buckets[v].factors, from) }

// walk visits each assignment of n variables in lexicographic order. advance
// moves variable i to its first rank, or to its next one.
func walk(n int, advance func(i int, first bool) bool, visit func() bool) {
	for i, first := 0, true; i >= 0; {
		switch {
		case i == n:
			if !visit() {
				return
			}
			i, first = i-1, false
		case advance(i, first):
			i, first = i+1, true
		default:
			i, first = i-1, false
		}
	}
}

// resume returns the rank from which a walk goes on.
func (s *solver) resume(v int32, first bool) int64 {
	if first {
		return 0
	}
	return s.ranks[v] + 1
}

// cases yields once for each assignment of the cutset under which the rest has
// a solution, with the messages made for that assignment.
func (s *solver) cases() iter.Seq[struct{}] {
	return func(yield func(struct{}) bool) {
		if s.refuted {
			return
		}
		walk(len(s.cutset), func(i int, first bool) bool {
			return s.extend(s.cutset[i], s.resume(s.cutset[i], first))
		}, func() bool {
			return !s.eliminated && !s.eliminate() || yield(struct{}{})
		})
	}
}

// eliminate is adaptive consistency (Dechter and Pearl, 1987): each bucket in turn
// tells its parent which assignments of its separator it can extend. On a tree,
// where a separator is one variable, that is directional arc consistency.
func (s *solver) eliminate() bool {
	s.stats.cases++
	for _, v := range s.order {
		if !s.project(v) {
			return false
		}
	}
	return s.Err() == nil
}

// project joins a bucket's factors and drops its variable. The keys come out
// sorted. It reports whether any is left.
func (s *solver) project(v int32) bool {
	t := &s.buckets[v].message
	var small [16]uint64
	keys := small[:0]
	filters := s.filters(v)
	walk(len(t.vars), func(i int, first bool) bool {
		var factors []factor
		if filters != nil {
			factors = filters[i]
		}
		return s.advance(t.vars[i], factors, s.resume(t.vars[i], first))
	}, func() bool {
		if s.extend(v, 0) {
			keys = append(keys, s.prefix(t, len(t.vars)))
		}
		return true
	})
	s.stats.rows += int64(len(keys))
	t.full = float64(len(keys)) == s.space(t.vars)
	if !t.full {
		t.keys = append(t.keys[:0], keys...)
	}
	return len(keys) > 0
}

// filters returns, for each variable of v's separator, the factors that can
// reject it early: the bucket's tables, and constraints within the separator.
// A small separator is not worth the trouble.
func (s *solver) filters(v int32) [][]factor {
	const smallSeparator = 64
	separator := s.buckets[v].message.vars
	if s.space(separator) <= smallSeparator {
		return nil
	}
	outside := func(u int32) bool { return !slices.Contains(separator, u) && !slices.Contains(s.cutset, u) }
	filters := make([][]factor, len(separator))
	for i, u := range separator {
		for _, f := range s.buckets[v].factors {
			if f.table != nil && !f.table.full && slices.Contains(f.scope, u) {
				filters[i] = append(filters[i], f)
			}
		}
		s.Spend(workPerTest * int64(len(s.buckets[u].factors)))
		for _, f := range s.buckets[u].factors {
			if (f.table == nil || f.table.owner == none) && !slices.ContainsFunc(f.scope, outside) {
				filters[i] = append(filters[i], f)
			}
		}
	}
	return filters
}

// solution returns the values of the declared variables, reusing buffer.
func (s *solver) solution(buffer []int64) []int64 {
	buffer = slices.Grow(buffer[:0], len(s.declared))
	for _, v := range s.declared {
		buffer = append(buffer, s.values[v])
	}
	return buffer
}
