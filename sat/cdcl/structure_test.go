package cdcl

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

func satisfiableByGini(f *dimacs.CNF, units ...dimacs.Lit) bool {
	g := gini.New()
	add := func(clause ...dimacs.Lit) {
		for _, l := range clause {
			g.Add(z.Dimacs2Lit(int(l)))
		}
		g.Add(z.LitNull)
	}
	for _, clause := range f.Clauses() {
		add(clause...)
	}
	for _, l := range units {
		add(l)
	}
	return g.Solve() == 1
}

func define(f *dimacs.CNF, kind int, a, b, c dimacs.Lit) dimacs.Lit {
	f.Vars++
	out := dimacs.Lit(f.Vars)
	switch kind {
	case 0:
		f.Add(-out, a)
		f.Add(-out, b)
		f.Add(out, -a, -b)
		return out
	case 1:
		c = -b
	}
	f.Add(-a, -b, out)
	f.Add(-a, b, -out)
	f.Add(a, -c, out)
	f.Add(a, c, -out)
	return out
}

// miter asks whether two copies of a random circuit differ. A few gates may.
func miter(rng *rand.Rand) *dimacs.CNF {
	f := &dimacs.CNF{Vars: 6}
	wires := [2][]dimacs.Lit{{1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5, 6}}
	for range 30 {
		kind, picks := rng.IntN(3), sattest.Clause(rng, len(wires[0]), 3)
		for side, known := range wires {
			var in [3]dimacs.Lit
			for i, pick := range picks {
				in[i] = known[pick.Var()-1]
				if (pick < 0) != (rng.IntN(200) == 0) {
					in[i] = -in[i]
				}
			}
			wires[side] = append(known, define(f, kind, in[0], in[1], in[2]))
		}
	}
	var differences []dimacs.Lit
	for i := len(wires[0]) - 3; i < len(wires[0]); i++ {
		differences = append(differences, -define(f, 1, wires[0][i], wires[1][i], 0))
	}
	f.Add(differences...)
	return f
}

// addProduct adds clauses that factoring recognises.
func addProduct(rng *rand.Rand, vars int, add func(...dimacs.Lit)) {
	factors := sattest.Clause(rng, vars, 5)
	for range 5 {
		quotient := sattest.Clause(rng, vars, 1+rng.IntN(3))
		for _, l := range factors {
			add(append(quotient, l)...)
		}
	}
}

func TestStructuredFormulasAreCertified(t *testing.T) {
	var congruent, factored int64
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		f := miter(rng)
		for range seed % 3 {
			addProduct(rng, f.Vars, f.Add)
		}
		var proof bytes.Buffer
		s := load(New(Config{Seed: seed, Proof: &proof}), f)
		makeAllDue(s, rng)
		status, _ := s.Solve(t.Context())
		if err := certify(t, s, f, status, &proof); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		congruent, factored = congruent+s.stats.congruent, factored+s.stats.factored
	}
	if congruent == 0 || factored == 0 {
		t.Errorf("%d gates merged, %d variables added", congruent, factored)
	}
}

// The user's new variables must not be confused with those that the solver adds.
func TestGrowingFormulaAgainstGini(t *testing.T) {
	var factored int64
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 4))
		s, f := New(Config{Seed: seed}), &dimacs.CNF{Vars: 20}
		add := func(clause ...dimacs.Lit) {
			f.Add(clause...)
			s.Add(clause...)
		}
		for range 12 {
			f.Vars += rng.IntN(8)
			addProduct(rng, f.Vars, add)
			addGate(rng, f.Vars, add)
			assumptions := sattest.Clause(rng, f.Vars, rng.IntN(6))
			makeAllDue(s, rng)
			status, _ := s.Solve(t.Context(), assumptions...)
			if status == dimacs.Unsatisfiable {
				core := s.Core()
				if satisfiableByGini(f, core...) || slices.ContainsFunc(core, func(l dimacs.Lit) bool { return !slices.Contains(assumptions, l) }) {
					t.Fatalf("seed %d: %v is no core of %v", seed, core, assumptions)
				}
				continue
			}
			s.Freeze(sattest.Clause(rng, f.Vars, 1)[0])
			if err := f.Check(dimacs.NewModel(f.Vars, s.Value)); err != nil || slices.ContainsFunc(assumptions, func(l dimacs.Lit) bool { return !s.Value(l) }) {
				t.Fatalf("seed %d: wrong model: %v", seed, err)
			}
		}
		factored += s.stats.factored
	}
	if factored == 0 {
		t.Error("no variable was added")
	}
}

func TestProofNeverReusesAName(t *testing.T) {
	for _, freeze := range []bool{false, true} {
		f := sattest.Pigeons(11)
		s := load(New(Config{Proof: new(bytes.Buffer)}), f)
		if freeze {
			s.Freeze(1)
		}
		s.LimitConflicts(3 * s.tuned.eliminateInterval)
		_, _ = s.Solve(t.Context())
		s.Add(dimacs.Lit(f.Vars + 1))
		s.LimitConflicts(1)
		if _, err := s.Solve(t.Context()); errors.Is(err, errNameTaken) == freeze {
			t.Errorf("with Freeze %v: error %v", freeze, err)
		}
	}
}

func BenchmarkPigeons(b *testing.B) {
	f := sattest.Pigeons(8)
	for b.Loop() {
		_, _ = load(New(Config{}), f).Solve(b.Context())
	}
}

func BenchmarkLoad(b *testing.B) {
	rng, f := rand.New(rand.NewPCG(0, 0)), &dimacs.CNF{Vars: 500_000}
	for i := range 3_000_000 {
		f.Add(sattest.Clause(rng, f.Vars, 2+i%3/2)...)
	}
	b.ReportAllocs()
	for b.Loop() {
		s := load(New(Config{}), f)
		s.call.ctx = b.Context()
		s.watchAdded()
	}
}
