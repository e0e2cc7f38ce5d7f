package global

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// resort sorts positions by their keys, quickly if they were nearly in order.
func resort(s *lcg.Store, order []int32, keys []int64) {
	// Beyond this many moves for each item, insertion is slower than a general sort.
	const maxMoves = 16
	moves := 0
	for i := 1; i < len(order); i++ {
		item, j := order[i], i
		for ; j > 0 && keys[order[j-1]] > keys[item]; j-- {
			order[j] = order[j-1]
		}
		order[j] = item
		moves += i - j
		if moves > maxMoves*len(order) {
			slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
			s.Charge(80 * len(order))
			break
		}
	}
	s.Charge(3*len(order) + 2*moves)
}

// positions returns 0, 1, ... n-1.
func positions(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// opposites returns minus each view.
func opposites(views []lcg.View) []lcg.View {
	negated := make([]lcg.View, len(views))
	for i, x := range views {
		negated[i] = x.Neg()
	}
	return negated
}
