package hybrid_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// A search is paused anywhere, a constraint is added, and the search goes on.
func TestIncrementalGoesOnAfterAPause(t *testing.T) {
	pauses := 0
	for seed := range uint64(1000) {
		whole := generate.Model(seed, generate.Options{})
		if o := whole.Objective; o != nil && o.Aggregate == csp.LexOf {
			continue
		}
		var search hybrid.Incremental
		m := *whole
		for n := range len(whole.Constraints) {
			m.Constraints = whole.Constraints[:n]
			_, err := search.Solve(&m, hybrid.Call{Work: 1 + int64(seed%50)*100}, &oracle.Recorder{Model: &m})
			if errors.Is(err, csp.ErrStopped) {
				pauses++
			} else if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		recorder, truth := &oracle.Recorder{Model: whole}, oracle.Solve(whole)
		_, err := search.Solve(whole, hybrid.Call{}, recorder)
		if err != nil || recorder.Err != nil || (recorder.Count > 0) != (truth.Count > 0) {
			t.Fatalf("seed %d: %v, and %d of %d solutions\n%s", seed, errors.Join(err, recorder.Err), recorder.Count, truth.Count, oracle.Describe(whole))
		}
		if best := recorder.Best; best != nil && whole.Objective != nil && !slices.Equal(whole.Objective.Cost(best), truth.Optimum) {
			t.Fatalf("seed %d: %v is not of the optimum %v\n%s", seed, best, truth.Optimum, oracle.Describe(whole))
		}
	}
	if pauses < 100 {
		t.Errorf("only %d pauses", pauses)
	}
}

func TestIncrementalOutlivesALackOfMemory(t *testing.T) {
	m := &csp.Model{}
	m.NewArray("x", csp.Range(0, 9), 1000)
	var search hybrid.Incremental
	if _, err := search.Solve(m, hybrid.Call{Memory: 10_000}, &oracle.Recorder{Model: m}); !errors.Is(err, csp.ErrTooLarge) {
		t.Fatal(err)
	}
	recorder := &oracle.Recorder{Model: m}
	if _, err := search.Solve(m, hybrid.Call{}, recorder); err != nil || recorder.Count != 1 {
		t.Errorf("%v, and %d solutions", err, recorder.Count)
	}
}
