package flatzinc_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/flatzinc"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

// TestWrittenModelsKeepTheirSolutions counts without a projection too, so that the
// outputs are seen to determine the other variables.
func TestWrittenModelsKeepTheirSolutions(t *testing.T) {
	for seed := range uint64(400) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		if m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
			m.Objective.Aggregate, m.Objective.Reversed = csp.SumOf, nil
		}
		var text strings.Builder
		if err := flatzinc.Write(&text, m); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		f, err := flatzinc.Read("written", strings.NewReader(text.String()))
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, &text)
		}
		p, options := &solve.Problem{Model: f.Model}, solve.Options{Engine: "native", Threads: 1}
		count, err := solve.Count(t.Context(), p, options)
		if err != nil {
			t.Fatal(err)
		}
		result, err := solve.Solve(t.Context(), p, options)
		if want := oracle.Solve(m); err != nil || count.Int64() != want.Count || !slices.Equal(result.Cost, want.Optimum) {
			t.Fatalf("seed %d: got %v and %v (%v), want %v\n%s\n%s", seed, count, result.Cost, err, want, oracle.Describe(m), &text)
		}
		if regexp.MustCompile(`tandem_|_imp\(|bool_clause_reif|array_int_m`).MatchString(text.String()) {
			t.Fatalf("seed %d: not every solver reads\n%s", seed, &text)
		}
	}
}

func TestWrittenNames(t *testing.T) {
	m := &csp.Model{}
	m.Require(csp.Lt.Of(m.NewVar("solve", csp.Range(0, 1)), m.NewArray("T_", csp.Range(0, 1), 1, 2)[1]))
	m.NewVar("a;b", csp.Range(0, 0))
	var text strings.Builder
	if err := flatzinc.Write(&text, m); err != nil {
		t.Fatal(err)
	}
	f, err := flatzinc.Read("written", strings.NewReader(text.String()))
	if err != nil || fmt.Sprint(f.Model.Vars[:f.Outputs]) != "[v_solve a_b T_[0][0] T_[0][1]]" {
		t.Fatalf("%v\n%s", err, &text)
	}
	m.NewVar("a_b", csp.Range(0, 0))
	text.Reset()
	if err := flatzinc.Write(&text, m); err == nil || text.Len() > 0 {
		t.Errorf("two variables have one name in\n%s", &text)
	}
}
