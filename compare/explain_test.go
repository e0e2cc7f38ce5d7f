package compare_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

func TestExplainGivesTheEnginesItsMemoryLimit(t *testing.T) {
	p, err := solve.Load(t.Context(), "../testdata/textbook/triangle.xml")
	if err != nil {
		t.Fatal(err)
	}
	e, err := compare.ExplainWith(t.Context(), p, compare.ExplainOptions{Memory: 1 << 10})
	if err != nil || len(e.Members) != 3 || e.ConfirmedBy != "" {
		t.Errorf("got %+v, %v; want a conflict that no engine has the room to confirm", e, err)
	}
}

func TestExplanationsAgainstEnumeration(t *testing.T) {
	explained := 0
	for seed := range uint64(600) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		m.Objective = nil
		solvable := func(members []compare.Member) bool {
			part := &csp.Model{Vars: m.Vars, Symbols: m.Symbols}
			for _, member := range members {
				part.Add(m.Constraints[member.Index])
			}
			return oracle.Solve(part).Count > 0
		}
		e, err := compare.Explain(t.Context(), &solve.Problem{Model: m})
		if errors.Is(err, compare.ErrSatisfiable) {
			continue
		}
		if explained++; err != nil || !e.Minimal || solvable(e.Members) {
			t.Fatalf("seed %d: got %+v, %v", seed, e, err)
		}
		for i := range e.Members {
			if !solvable(slices.Delete(slices.Clone(e.Members), i, i+1)) {
				t.Fatalf("seed %d: %+v does not need its member %d", seed, e, i)
			}
		}
	}
	if explained < 50 {
		t.Errorf("only %d models had no solution", explained)
	}
}
