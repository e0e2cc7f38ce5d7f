package compare_test

import (
	"testing"
	"testing/synctest"

	"github.com/tandem-csp/tandem/compare"
)

func TestEnginesShowNoFault(t *testing.T) {
	r, err := compare.Fuzz(t.Context(), compare.FuzzOptions{Cases: 500})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range r.Findings {
		t.Errorf("case %d: %v\n%s", f.Case, f, f.Instance)
	}
	for _, engine := range compare.Engines() {
		n, total := r.Outcomes[engine], 0
		if n["satisfiable"] < 20 || engine != "local" && (n["optimal"] < 10 || n["unsatisfiable"] < 5) {
			t.Errorf("%s decided too few cases: %v", engine, n)
		}
		for _, cases := range n {
			total += cases
		}
		if total != r.Cases {
			t.Errorf("the outcomes of %s add up to %d: %v", engine, total, n)
		}
	}
}

// The clock of synctest stands still while anything computes, so no case meets a time limit.
func TestBooleanFormatsShowNoFault(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, kind := range []string{"wcnf", "opb", "parity", "projected", "weighted"} {
			r, err := compare.Fuzz(t.Context(), compare.FuzzOptions{Constraints: []string{kind}, Cases: 25})
			if err != nil || r.Faulty > 0 || r.Undecided > 0 {
				t.Errorf("%s: got %+v, %v", kind, r, err)
			}
		}
	})
}

func TestEightWorkersShowNoFault(t *testing.T) {
	o := compare.Options{Engines: []string{"auto"}, Threads: 8, Set: map[string]string{"portfolio.elimination": "off"}}
	r, err := compare.Fuzz(t.Context(), compare.FuzzOptions{Options: o, Seed: 1, Cases: 60})
	if err != nil || r.Faulty > 0 || r.Undecided > r.Cases/4 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func BenchmarkFuzz(b *testing.B) {
	if _, err := compare.Fuzz(b.Context(), compare.FuzzOptions{Cases: uint64(b.N), Jobs: 1}); err != nil {
		b.Fatal(err)
	}
}
