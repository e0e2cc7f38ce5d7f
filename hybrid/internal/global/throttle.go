// Package global holds the hybrid engine's explaining propagators.
package global

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// throttle makes a redundant propagator skip runs while they derive nothing.
type throttle struct{ misses, skips int }

// rests reports whether to skip this run, and counts it as a miss otherwise.
func (t *throttle) rests(s *lcg.Solver) bool {
	const missesPerSkip, maxSkips = 16, 100
	if t.skips > 0 && !s.Thorough && s.Level() > 0 {
		t.skips--
		return true
	}
	t.misses = min(t.misses+1, missesPerSkip*maxSkips)
	t.skips = t.misses / missesPerSkip
	return false
}

func (t *throttle) hit() { t.misses, t.skips = t.misses*3/4, 0 }

// resort sorts positions by their keys, quickly if they were nearly in order.
func resort(s *lcg.Solver, order []int32, keys []int64) {
	moves := 0
	for i := 1; i < len(order); i++ {
		item, j := order[i], i
		for ; j > 0 && keys[order[j-1]] > keys[item]; j-- {
			order[j] = order[j-1]
		}
		order[j] = item
		if moves += i - j; moves > 16*len(order) {
			slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
			moves += 40 * len(order)
			break
		}
	}
	s.Charge(3*len(order) + 2*moves)
}

func positions(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}
