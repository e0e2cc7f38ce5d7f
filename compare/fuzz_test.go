package compare_test

import (
	"testing"

	"github.com/tandem-csp/tandem/compare"
)

func TestEnginesShowNoFault(t *testing.T) {
	r, err := compare.Fuzz(t.Context(), compare.FuzzOptions{Cases: 500})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range r.Findings {
		t.Errorf("case %d: %v\n%s", f.Case, f.Fault, f.Instance)
	}
	for _, engine := range compare.Engines() {
		if n := r.Outcomes[engine]; n["satisfiable"] < 20 || n["optimal"] < 10 || n["unsatisfiable"] < 5 {
			t.Errorf("%s decided too few cases: %v", engine, n)
		}
	}
}

func BenchmarkFuzz(b *testing.B) {
	if _, err := compare.Fuzz(b.Context(), compare.FuzzOptions{Cases: uint64(b.N), Jobs: 1}); err != nil {
		b.Fatal(err)
	}
}
