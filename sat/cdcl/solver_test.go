package cdcl

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/drat"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

func load(s *Solver, f *dimacs.CNF) *Solver {
	for _, clause := range f.Clauses() {
		s.Add(clause...)
	}
	return s
}

// certify checks the proof of a refutation, and otherwise the model.
func certify(t *testing.T, s *Solver, f *dimacs.CNF, status dimacs.Status, proof *bytes.Buffer) error {
	t.Helper()
	if status != dimacs.Unsatisfiable {
		return f.Check(dimacs.NewModel(f.Vars, s.Value))
	}
	_, err := drat.Check(t.Context(), f, "proof", proof)
	return err
}

// makeAllDue makes every technique due, so that small formulas meet them all.
func makeAllDue(s *Solver, rng *rand.Rand) {
	s.schedule.started, s.schedule.maintainedAt = true, -1
	for _, p := range []*period{&s.schedule.reductions, &s.schedule.rephases, &s.schedule.probes, &s.schedule.eliminations} {
		p.next = s.stats.conflicts + rng.Int64N(3)
	}
	s.schedule.nextCongruence = 0
	s.schedule.walkedAt, s.order.stable = -1e6, rng.IntN(2) == 0
	s.backtrack(0)
	s.resetOrder()
}

// addGate adds clauses that elimination and substitution recognise.
func addGate(rng *rand.Rand, vars int, add func(...dimacs.Lit)) {
	l := sattest.Clause(rng, vars, 4)
	switch rng.IntN(3) {
	case 0:
		add(l[0], -l[1])
		add(-l[0], l[1])
	case 1:
		add(-l[0], l[1])
		add(-l[0], l[2])
		add(l[0], -l[1], -l[2])
	default:
		add(l[0], l[1], l[2])
		add(-l[0], l[1], -l[2])
		add(l[0], -l[1], l[3])
		add(-l[0], -l[1], -l[3])
	}
}

// checkAnswer holds the status, and the model or the core, to enumeration.
func checkAnswer(t *testing.T, seed uint64, s *Solver, f *dimacs.CNF, status dimacs.Status, assumptions []dimacs.Lit) {
	t.Helper()
	if (status == dimacs.Satisfiable) != (sattest.Count(f, assumptions...) > 0) {
		t.Fatalf("seed %d: wrong status %v", seed, status)
	}
	if status == dimacs.Unsatisfiable {
		if core := s.Core(); sattest.Count(f, core...) > 0 || slices.ContainsFunc(core, func(l dimacs.Lit) bool { return !slices.Contains(assumptions, l) }) {
			t.Fatalf("seed %d: %v is no core of %v", seed, core, assumptions)
		}
	} else if err := f.Check(dimacs.NewModel(f.Vars, s.Value)); err != nil || slices.ContainsFunc(assumptions, func(l dimacs.Lit) bool { return !s.Value(l) }) {
		t.Fatalf("seed %d: wrong model: %v", seed, err)
	}
}

func TestIncrementalCallsAgainstEnumeration(t *testing.T) {
	var total counters
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var proof bytes.Buffer
		s := New(Config{Seed: seed, Proof: &proof, BinaryProof: seed%2 == 0})
		f := &dimacs.CNF{Vars: 4 + rng.IntN(7)}
		s.Hint(dimacs.Lit(f.Vars))
		s.phases.hinted = false
		add := func(clause ...dimacs.Lit) {
			f.Add(clause...)
			s.Add(clause...)
		}
		for !s.refuted && f.Len() < 80 {
			addGate(rng, f.Vars, add)
			for range rng.IntN(8) {
				add(sattest.Clause(rng, f.Vars, 2+rng.IntN(4))...)
			}
			assumptions := sattest.Clause(rng, f.Vars, rng.IntN(3))
			makeAllDue(s, rng)
			status, _ := s.Solve(t.Context(), assumptions...)
			checkAnswer(t, seed, s, f, status, assumptions)
		}
		_, _ = s.Solve(t.Context())
		if s.refuted {
			if _, err := drat.Check(t.Context(), f, "proof", &proof); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		total.eliminated += s.stats.eliminated
		total.substituted += s.stats.substituted
		total.vivified += s.stats.vivified
		total.swept += s.stats.swept
	}
	if min(total.eliminated, total.substituted, total.vivified, total.swept) == 0 {
		t.Errorf("a technique never applied: %+v", total)
	}
}

// TestAnswersAreCertified covers formulas too large to enumerate.
func TestAnswersAreCertified(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f := mixedFormula(rng, 40+rng.IntN(100))
		var proof bytes.Buffer
		s := load(New(Config{Seed: seed, Proof: &proof}), f)
		status := dimacs.Unknown
		for status == dimacs.Unknown {
			makeAllDue(s, rng)
			s.LimitConflicts(20)
			status, _ = s.Solve(t.Context())
		}
		if err := certify(t, s, f, status, &proof); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestThreads(t *testing.T) {
	early := params.NewContext(t.Context(), params.Values{}.With(params.SATThreadsAfter.Tunable, 50))
	if status, _ := load(New(Config{Threads: 3}), sattest.Pigeons(7)).Solve(early); status != dimacs.Unsatisfiable {
		t.Errorf("pigeons: %v", status)
	}
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 2))
		f := &dimacs.CNF{Vars: 152}
		for range 640 {
			f.Add(sattest.Clause(rng, f.Vars, 3)...)
		}
		s := load(New(Config{Threads: 3}), f)
		got, _ := s.Solve(early)
		want, _ := load(New(Config{}), f).Solve(t.Context())
		if got != want || got == dimacs.Satisfiable && f.Check(dimacs.NewModel(f.Vars, s.Value)) != nil {
			t.Errorf("seed %d: %v, want %v with a model", seed, got, want)
		}
	}
}

func TestSeedFixesTheSearch(t *testing.T) {
	search := func(seed uint64) counters {
		s := load(New(Config{Seed: seed}), sattest.Pigeons(6))
		_, _ = s.Solve(t.Context())
		return s.stats
	}
	if first, again, other := search(1), search(1), search(2); first != again || first == other {
		t.Errorf("seeds 1, 1 and 2 gave %v, %v and %v", first, again, other)
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestProofFailureIsAnError(t *testing.T) {
	status, err := load(New(Config{Proof: fullDisk{}}), sattest.Pigeons(4)).Solve(t.Context())
	if status != dimacs.Unknown || !errors.Is(err, errFull) {
		t.Errorf("got %v, %v", status, err)
	}
}

func TestSpendStopsAndSolveResumes(t *testing.T) {
	s := load(New(Config{Spend: func(int64) bool { return false }}), sattest.Pigeons(7))
	calls, status := 0, dimacs.Unknown
	for ; status == dimacs.Unknown; calls++ {
		status, _ = s.Solve(t.Context())
	}
	if calls < 2 || status != dimacs.Unsatisfiable {
		t.Errorf("%v after %d calls", status, calls)
	}
}
