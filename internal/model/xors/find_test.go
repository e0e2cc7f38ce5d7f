package xors

import (
	"math/bits"
	"slices"
	"testing"
)

func TestFindNeedsEveryClause(t *testing.T) {
	for width := MinWidth; width <= MaxWidth; width++ {
		var clauses [][]uint32
		for negated := range uint32(1 << width) {
			var clause []uint32
			for v := range uint32(width) {
				clause = append(clause, 2*v+negated>>v&1)
			}
			if bits.OnesCount32(negated)%2 == 0 {
				clauses = append(clauses, clause)
			}
		}
		found, positions := Find(slices.Values(clauses), len(clauses))
		if len(found) != 1 || !found[0].Odd || len(found[0].Vars) != width || len(positions) != len(clauses) {
			t.Errorf("width %d: got %v", width, found)
		}
		clauses[0] = clauses[1]
		if found, _ := Find(slices.Values(clauses), len(clauses)); found != nil {
			t.Errorf("width %d, with a clause missing: got %v", width, found)
		}
	}
}
