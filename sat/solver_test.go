package sat

import (
	"context"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

func forEachSolver(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range []string{"cdcl", "gini", "cadical"} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); name == "cadical" && err != nil {
				t.Skip("cadical is not installed")
			}
			test(t, name)
		})
	}
}

func loaded(t *testing.T, name string, cfg Config, f *dimacs.CNF) Solver {
	t.Helper()
	s, err := New(name, cfg)
	if err != nil {
		t.Fatal(err)
	}
	for _, clause := range f.Clauses() {
		s.Add(clause...)
	}
	return s
}

func TestIncrementalCallsAgreeWithEnumeration(t *testing.T) {
	forEachSolver(t, func(t *testing.T, name string) {
		rounds := uint64(1500)
		if name == "cadical" {
			rounds = 4
		}
		for seed := range rounds {
			rng := rand.New(rand.NewPCG(seed, 0))
			f := &dimacs.CNF{Vars: 3 + rng.IntN(7)}
			s := loaded(t, name, Config{Seed: seed}, f)
			for v := range f.Vars {
				s.Freeze(dimacs.Lit(v + 1))
			}
			for range 12 {
				for range rng.IntN(7) {
					clause := sattest.Clause(rng, f.Vars, min(3, 1+rng.IntN(20)))
					f.Add(clause...)
					s.Add(clause...)
				}
				if fault := faultOfSolve(t.Context(), s, f, sattest.Clause(rng, f.Vars, rng.IntN(4))); fault != "" {
					t.Fatalf("seed %d: %s", seed, fault)
				}
			}
		}
	})
}

func faultOfSolve(ctx context.Context, s Solver, f *dimacs.CNF, assumptions []dimacs.Lit) string {
	status, err := s.Solve(ctx, assumptions...)
	switch {
	case err != nil:
		return err.Error()
	case status == dimacs.Satisfiable:
		s.Add(1, -1) // the model must survive this
		if f.Check(dimacs.NewModel(f.Vars, s.Value)) != nil || slices.ContainsFunc(assumptions, func(l dimacs.Lit) bool { return !s.Value(l) || s.Value(-l) }) {
			return "wrong model"
		}
	case status == dimacs.Unknown:
		return "no answer"
	case slices.ContainsFunc(s.Core(), func(l dimacs.Lit) bool { return !slices.Contains(assumptions, l) }):
		return "the core holds more than assumptions"
	case sattest.Count(f, s.Core()...) > 0:
		return "the core is satisfiable"
	}
	return ""
}

func TestSolveStopsWhenAsked(t *testing.T) {
	forEachSolver(t, func(t *testing.T, name string) {
		calls := 0
		s := loaded(t, name, Config{Spend: func(int64) bool { calls++; return calls < 3 }}, sattest.Pigeons(20))
		if status, err := s.Solve(t.Context()); status != dimacs.Unknown || err != nil || calls != 3 {
			t.Errorf("stopped by Spend: %v, %v after %d calls", status, err, calls)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		if status, err := loaded(t, name, Config{}, sattest.Pigeons(20)).Solve(ctx); status != dimacs.Unknown || err != nil {
			t.Errorf("stopped by the context: %v, %v", status, err)
		}
	})
}

func TestInterruptedSearchGoesOn(t *testing.T) {
	for _, name := range []string{"cdcl", "gini"} {
		s := loaded(t, name, Config{Spend: func(int64) bool { return false }}, sattest.Pigeons(7))
		s.Freeze(1)
		status := dimacs.Unknown
		for status == dimacs.Unknown {
			status, _ = s.Solve(t.Context(), -1)
		}
		if status != dimacs.Unsatisfiable {
			t.Errorf("%s: %v", name, status)
		}
	}
}
