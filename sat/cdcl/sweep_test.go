package cdcl

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/drat"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

// onlySweeping leaves sweeping as the one technique of an elimination.
func onlySweeping() (v params.Values) {
	for _, other := range []params.Switch{params.SATEliminate, params.SATSubsume, params.SATFactor} {
		v = v.With(other.Tunable, 0)
	}
	return v
}

// simplify runs one elimination, without any search.
func simplify(t *testing.T, s *Solver, v params.Values) {
	t.Helper()
	s.call.ctx, s.schedule.started = t.Context(), true
	s.configure(v)
	s.backtrack(0)
	s.watchAdded()
	s.eliminate()
	s.settleRoot()
}

// adderMiter asks whether two adders differ. One has its carries from choices, the
// other from conjunctions, and they group the three bits of a sum differently.
func adderMiter(bits int) *dimacs.CNF {
	f := &dimacs.CNF{Vars: 2*bits + 1}
	and := func(a, b dimacs.Lit) dimacs.Lit { return define(f, 0, a, b, 0) }
	xor := func(a, b dimacs.Lit) dimacs.Lit { return -define(f, 1, a, b, 0) }
	left, right := dimacs.Lit(f.Vars), dimacs.Lit(f.Vars)
	var differences []dimacs.Lit
	for i := range dimacs.Lit(bits) {
		a, b := 2*i+1, 2*i+2
		odd := xor(a, b)
		differences = append(differences, xor(xor(odd, left), xor(a, xor(b, right))))
		left = define(f, 2, odd, left, a)
		right = -and(-and(a, b), -and(right, -and(-a, -b)))
	}
	f.Add(differences...)
	return f
}

func TestSweepingAloneRefutesAMiterOfUnlikeAdders(t *testing.T) {
	f := adderMiter(24)
	for _, on := range []float64{0, 1} {
		var proof bytes.Buffer
		s := load(New(Config{Proof: &proof}), f)
		simplify(t, s, onlySweeping().With(params.SATSweep.Tunable, on))
		if s.refuted != (on == 1) {
			t.Fatalf("with sat.sweep=%v: refuted is %v after %d finds", on, s.refuted, s.stats.swept)
		}
		_, _ = s.Solve(t.Context())
		if _, err := drat.Check(t.Context(), f, "proof", &proof); err != nil {
			t.Error(err)
		}
	}
}

// Sweeping removes no variable, so each assignment must keep its truth value.
func TestSweepingKeepsEveryModel(t *testing.T) {
	var swept int64
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 7))
		f := &dimacs.CNF{Vars: 3}
		for range 6 {
			in := sattest.Clause(rng, f.Vars, 3)
			define(f, rng.IntN(3), in[0], in[1], in[2])
		}
		for range rng.IntN(4) {
			f.Add(sattest.Clause(rng, f.Vars, 3)...)
		}
		s := load(New(Config{}), f)
		simplify(t, s, onlySweeping().With(params.SATMaxNeighbourhood.Tunable, float64(16+rng.IntN(64))))
		swept += s.stats.swept
		assignment := make([]dimacs.Lit, f.Vars)
		for bits := range 1 << f.Vars {
			for v := range assignment {
				assignment[v] = dimacs.Lit((v + 1) * (1 - 2*(bits>>v&1)))
			}
			status, _ := s.Solve(t.Context(), assignment...)
			if want := f.Check(slices.Clone(assignment)) == nil; want != (status == dimacs.Satisfiable) {
				t.Fatalf("seed %d: %v under %v", seed, status, assignment)
			}
		}
	}
	if swept == 0 {
		t.Error("sweeping found nothing")
	}
}

// Small environments overlap, so each relies on what those before it have changed.
func TestSweptMitersAreCertified(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 8))
		f := miter(rng)
		var proof bytes.Buffer
		s := load(New(Config{Proof: &proof}), f)
		simplify(t, s, onlySweeping().With(params.SATMaxNeighbourhood.Tunable, float64(20+rng.IntN(200))))
		status, _ := s.Solve(t.Context())
		if err := certify(t, s, f, status, &proof); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// Elimination would break up the pairwise clauses of each hole, if it came first.
func TestFactoringComesBeforeElimination(t *testing.T) {
	s := load(New(Config{}), sattest.Pigeons(10))
	s.LimitConflicts(50_000)
	if status, _ := s.Solve(t.Context()); status != dimacs.Unsatisfiable {
		t.Errorf("%v with %d variables added", status, s.stats.factored)
	}
}
