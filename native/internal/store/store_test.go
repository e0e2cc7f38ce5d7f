package store

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func TestLevelsAreUndoneAcrossSegments(t *testing.T) {
	const vars, depth = 200, 600
	s := New(slices.Repeat([]csp.Domain{csp.Range(0, depth+1)}, vars), new(work.Meter), params.Values{})
	for _, floor := range []int{depth / 3, 0} {
		for s.Depth() < depth {
			s.Push()
			for v := range Var(vars) {
				s.Remove(v, int64(s.Depth()))
			}
			s.Propagate()
			if touched := len(s.Touched(nil)); touched != vars {
				t.Fatalf("%d variables touched at depth %d", touched, s.Depth())
			}
		}
		if s.domainSegments.count() < 2 || s.wordSegments.count() < 1 {
			t.Fatal("the trails are too short to show anything")
		}
		s.PopTo(floor)
		for v := range Var(vars) {
			if s.Size(v) != int64(depth+2-floor) || s.Next(v, 0) != int64(floor+1) || s.Domain(v).Size() != s.Size(v) {
				t.Fatalf("at depth %d, %v is left", floor, s.Domain(v))
			}
		}
	}
}

func TestKeepChunkOnLargeDomains(t *testing.T) {
	for seed := range uint64(200) {
		random, want := rand.New(rand.NewPCG(seed, 0)), csp.Range(-70, 70)
		// Half of the domains are bit sets, and half are lists of gaps.
		s := New([]csp.Domain{want}, new(work.Meter), params.Values{}.With(params.NativeBitSpan.Tunable, float64(seed%2*1000)))
		s.Push()
		for len(want) > 0 {
			from, keep := random.Int64N(300)-180, random.Uint64()
			for i := range int64(64) {
				if keep>>i&1 == 0 {
					want = want.Without(csp.Values(from + i))
				}
			}
			ok := s.KeepChunk(0, from, keep)
			if ok != (len(want) > 0) || ok && (!slices.Equal(s.Domain(0), want) || s.Size(0) != want.Size()) {
				t.Fatalf("seed %d: %v is left, want %v", seed, s.Domain(0), want)
			}
		}
		s.Pop()
		if !slices.Equal(s.Domain(0), csp.Range(-70, 70)) || !s.Has(0, 3) {
			t.Fatalf("seed %d: %v is restored", seed, s.Domain(0))
		}
	}
}
