package stepping

import (
	"math"
	"testing"
)

func TestLimits(t *testing.T) {
	for _, c := range []struct{ size, lo, hi, below, above int64 }{
		{1, 0, 99, 99, 0},
		{10, 0, 99, 90, 9},
		{1000, 0, 99, 50, 49},
		{8, 5, 5, 5, 5},
		{8, 5, 6, 6, 5},
		{3, math.MinInt64, math.MaxInt64, math.MaxInt64 - 2, math.MinInt64 + 2},
	} {
		var s Step
		s.Reset(c.size)
		if below, above := s.Below(c.lo, c.hi), s.Above(c.lo, c.hi); below != c.below || above != c.above {
			t.Errorf("%+v: got %d and %d", c, below, above)
		}
	}
}

func TestDescentTakesFewSteps(t *testing.T) {
	const optimum = 123_456_789
	var s Step
	lo, hi, questions := int64(0), int64(1e12), 0
	for ; lo <= hi; questions++ {
		if limit := s.Below(lo, hi); limit >= optimum {
			s.Succeeded(hi + 1 - limit)
			hi = limit - 1
		} else {
			s.Overshot()
			lo = limit + 1
		}
	}
	if lo != optimum || questions > 100 {
		t.Errorf("reached %d after %d questions", lo, questions)
	}
}

func TestUndecidedShrinksToOne(t *testing.T) {
	var s Step
	s.Succeeded(32)
	for _, want := range []int64{8, 1, 1} {
		if s.Undecided(); s.Size() != want {
			t.Fatalf("got %d, want %d", s.Size(), want)
		}
	}
}
