package encode_test

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/sat/cdcl"
	"github.com/tandem-csp/tandem/sat/drat"
)

// cheapest returns a solution of least penalty, or nil. It forbids the true
// literals of each penalty in turn, since no superset of them is cheaper.
func cheapest(t *testing.T, f *encode.Formula) (best []int64, least int64) {
	solver := cdcl.New(cdcl.Config{})
	for _, clause := range f.Clauses() {
		solver.Add(clause...)
	}
	for least = math.MaxInt64; ; {
		if status, _ := solver.Solve(t.Context()); status != dimacs.Satisfiable {
			return best, least
		}
		if penalty := f.Penalty.Value(solver.Value); penalty < least {
			best, least = []int64{}, penalty
			for _, r := range f.Variables {
				best = append(best, r.Value(solver.Value))
			}
		}
		var other []dimacs.Lit
		for _, l := range f.Penalty.Lits {
			if solver.Value(l) {
				other = append(other, -l)
			}
		}
		solver.Add(other...)
	}
}

func optimisationModels(yield func(uint64, *csp.Model) bool) {
	for seed := range uint64(300) {
		if m := generate.Model(seed, generate.Options{}); m.Objective != nil && !yield(seed, m) {
			return
		}
	}
}

func TestTheLeastPenaltyIsTheOptimum(t *testing.T) {
	for seed, m := range optimisationModels {
		f, err := encode.Translate(t.Context(), m, encode.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want := oracle.Solve(m).Optimum
		values, penalty := cheapest(t, f)
		if m.Objective.Maximize {
			penalty = -penalty
		}
		switch {
		case values == nil && want == nil:
		case values == nil || csp.Check(m, values) != nil || !slices.Equal(m.Objective.Cost(values), want):
			t.Fatalf("seed %d: got %v, want the cost %v", seed, values, want)
		case len(want) == 1 && penalty != want[0]:
			t.Fatalf("seed %d: the penalty gives %d, want %d", seed, penalty, want[0])
		}
	}
}

func TestABoundAdmitsTheOptimumAndNothingBetter(t *testing.T) {
	for seed, m := range optimisationModels {
		optimum := oracle.Solve(m).Optimum
		for bound := int64(-1); bound <= 1 && len(optimum) == 1; bound++ {
			f, err := encode.TranslateBounded(t.Context(), m, optimum[0]+bound, encode.Options{})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if values, _ := cheapest(t, f); (values == nil) != m.Objective.Better([]int64{optimum[0] + bound}, optimum) {
				t.Fatalf("seed %d: the optimum is %d, and the bound %+d from it gives %v", seed, optimum[0], bound, values)
			}
		}
	}
}

func TestProofsRefuteTheirFormula(t *testing.T) {
	for seed, m := range optimisationModels {
		if m.Objective.Aggregate == csp.LexOf {
			continue
		}
		var proof, formula bytes.Buffer
		err := encode.Solve(t.Context(), m, encode.Options{Proof: &proof, ProofCNF: &formula}, &oracle.Recorder{Model: m})
		f, readErr := dimacs.Read("formula", &formula)
		if err = errors.Join(err, readErr); err == nil {
			_, err = drat.Check(t.Context(), f.CNF, "proof", &proof)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
