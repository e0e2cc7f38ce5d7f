package logic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// bench is a builder that writes into a solver.
type bench struct {
	*Builder
	t      *testing.T
	solver *cdcl.Solver
}

func newBench(t *testing.T) bench {
	solver := cdcl.New(cdcl.Config{})
	return bench{NewBuilder(func(clause []Lit) { solver.Add(clause...) }), t, solver}
}

func (b bench) allows(assumptions ...Lit) bool {
	status, err := b.solver.Solve(b.t.Context(), assumptions...)
	if err != nil {
		b.t.Fatal(err)
	}
	return status == dimacs.Satisfiable
}

// randomSum returns numbers, assumptions that fix them, and their sum. Many
// numbers with even steps call for a merging network.
func randomSum(b bench, random *rand.Rand, even bool) (parts []Ladder, fixed []Lit, sum int64) {
	n := 1 + random.IntN(8)
	if even {
		n = 100 + random.IntN(100)
	}
	for range n {
		l := Fixed(random.Int64N(5) - 2)
		for range 1 + random.IntN(3) {
			step := int64(2)
			if !even {
				step = 1 + random.Int64N(9)
			}
			l.Values, l.Reached = append(l.Values, l.Max()+step), append(l.Reached, b.New())
		}
		at := random.IntN(len(l.Values))
		for i, reached := range l.Reached {
			if i > at {
				reached = -reached
			}
			fixed = append(fixed, reached)
		}
		parts, sum = append(parts, l), sum+l.Values[at]
	}
	return parts, fixed, sum
}

func TestUnarySumsTellTheirBounds(t *testing.T) {
	for seed := range uint64(300) {
		b, random := newBench(t), rand.New(rand.NewPCG(seed, 0))
		parts, fixed, sum := randomSum(b, random, seed%25 == 0)
		w := Window{Lo: sum - 1 - random.Int64N(20), Hi: sum + 1 + random.Int64N(20), Exact: seed%2 == 0}
		total := b.Totalize(parts, w)
		allows := func(l Lit) bool { return b.allows(append(slices.Clip(fixed), l)...) }
		if !allows(-total.AtLeast(sum+1)) || allows(-total.AtLeast(sum)) || w.Exact && allows(total.AtLeast(sum+1)) {
			t.Fatalf("seed %d: the totalizer misses the sum %d", seed, sum)
		}
		if len(parts) < 100 && (!allows(b.Threshold(parts, sum)) || allows(b.Threshold(parts, sum-1))) {
			t.Fatalf("seed %d: the diagram misses the sum %d", seed, sum)
		}
	}
}
