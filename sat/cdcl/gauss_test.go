package cdcl

import (
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

// distinct returns literals of different variables.
func distinct(rng *rand.Rand, vars, size int) (lits []dimacs.Lit) {
	for _, v := range rng.Perm(vars)[:size] {
		lits = append(lits, dimacs.Lit((v+1)*(1-2*rng.IntN(2))))
	}
	return lits
}

func TestParitiesBesideClausesAgainstEnumeration(t *testing.T) {
	var finds int64
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 7))
		s, f := New(Config{Seed: seed}), &dimacs.CNF{Vars: 7 + rng.IntN(4)}
		s.tuned.parityCycles = 1
		s.Hint(dimacs.Lit(f.Vars))
		for round := 0; round < 5 && !s.refuted; round++ {
			more := &dimacs.CNF{Vars: f.Vars}
			for range max(5-4*round, rng.IntN(2)) {
				more.AddParity(distinct(rng, f.Vars, 2+rng.IntN(3))...)
			}
			more.Add(sattest.Clause(rng, f.Vars, 2+rng.IntN(3))...)
			for _, clause := range more.Clauses() {
				f.Add(clause...)
			}
			assumptions := sattest.Clause(rng, f.Vars, rng.IntN(4))
			makeAllDue(load(s, more), rng)
			s.schedule.probes.next = 0
			// Now and then the credit runs out half-way.
			s.gauss.credit -= gaussCredit * rng.Int64N(2)
			status, _ := s.Solve(t.Context(), assumptions...)
			checkAnswer(t, seed, s, f, status, assumptions)
		}
		finds += s.stats.parityFinds
	}
	if finds < 100 {
		t.Errorf("elimination found only %d literals and conflicts", finds)
	}
}

// planted has equations on half of the variables each, which one assignment satisfies.
// Its clauses allow that assignment too.
func planted(rng *rand.Rand, vars, equations, clauses int) *dimacs.CNF {
	f, model := &dimacs.CNF{Vars: vars}, dimacs.NewModel(vars, func(dimacs.Lit) bool { return rng.IntN(2) == 0 })
	for range equations {
		lits, odd := distinct(rng, vars, vars/2), false
		for _, l := range lits {
			odd = odd != model.Value(l)
		}
		if !odd {
			lits[0] = -lits[0]
		}
		f.AddParity(lits...)
	}
	for range clauses {
		f.Add(append(sattest.Clause(rng, vars, 2), model[rng.IntN(vars)])...)
	}
	return f
}

// Elimination at the root leaves 8 free variables, so the clauses need it in the search.
func TestParitiesPropagateInTheSearch(t *testing.T) {
	f := planted(rand.New(rand.NewPCG(0, 8)), 60, 52, 60)
	for on, want := range []dimacs.Status{dimacs.Unknown, dimacs.Satisfiable} {
		s := load(New(Config{}), f)
		s.LimitConflicts(1500)
		status, _ := s.Solve(params.NewContext(t.Context(), params.Values{}.With(params.SATParity.Tunable, float64(on))))
		if status != want || status == dimacs.Satisfiable && f.Check(dimacs.NewModel(f.Vars, s.Value)) != nil {
			t.Errorf("sat.parity=%d: got %v, want %v with a model", on, status, want)
		}
	}
}
