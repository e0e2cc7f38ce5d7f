package schedule

import (
	"cmp"
	"math/bits"
	"slices"
)

// sorter orders tasks by keys, but each after its predecessors in a direction of time.
type sorter struct {
	*part
	counts, sorted []int32
	done           []bool
}

func newSorter(p *part) *sorter {
	return &sorter{part: p, sorted: make([]int32, len(p.Tasks)), done: make([]bool, len(p.Tasks))}
}

// sort breaks ties by the tasks' own order in that direction. Safe says that the keys never
// fall along a precedence.
func (s *sorter) sort(order []int32, keys []int64, direction int, safe bool) {
	s.byKeys(order, keys, direction)
	if safe {
		return
	}
	copy(s.sorted, order)
	clear(s.done)
	order = order[:0]
	for _, t := range s.sorted {
		if !s.done[t] {
			order = s.visit(order, t, s.arcs[direction])
		}
	}
	s.meter.Charge(int64(5*len(order) + 3*len(s.Precedences)))
}

func (s *sorter) visit(order []int32, t int32, arcs [][]arc) []int32 {
	s.done[t] = true
	for i := range arcs[t] {
		if other := arcs[t][i].other; !s.done[other] {
			order = s.visit(order, other, arcs)
		}
	}
	return append(order, t)
}

func (s *sorter) byKeys(order []int32, keys []int64, direction int) {
	// Counting pays while the keys are at most this far apart on average.
	const sparsest = 40
	n := len(order)
	lo, hi := slices.Min(keys), slices.Max(keys)
	if hi-lo > sparsest*int64(n) {
		sign := int32(1 - 2*direction)
		slices.SortFunc(order, func(a, b int32) int {
			if keys[a] != keys[b] {
				return cmp.Compare(keys[a], keys[b])
			}
			return int(sign * (a - b))
		})
		s.meter.Charge(int64(7 * n * bits.Len(uint(n))))
		return
	}
	s.counts = append(s.counts[:0], make([]int32, hi-lo+2)...)
	counts := s.counts
	for _, key := range keys {
		counts[key-lo+1]++
	}
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
	for t := range n {
		if direction == backward {
			t = n - 1 - t
		}
		at := &counts[keys[t]-lo]
		order[*at] = int32(t)
		*at++
	}
	s.meter.Charge(int64(4*n + len(counts)))
}
