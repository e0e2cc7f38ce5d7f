package cdcl

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/drat"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

// eager makes every technique come up within a few conflicts.
func eager() (v params.Values) {
	for _, interval := range []params.Int{
		params.SATReduceInterval, params.SATRephaseInterval, params.SATProbeInterval,
		params.SATEliminateInterval, params.SATModeInterval, params.SATLubyUnit,
	} {
		v = v.With(interval.Tunable, 5)
	}
	return v
}

func satTunables() (switches, numbers []*params.Tunable) {
	for _, t := range params.All() {
		switch {
		case !strings.HasPrefix(t.Name, "sat."):
		case t.Range() == "on, off":
			switches = append(switches, t)
		default:
			numbers = append(numbers, t)
		}
	}
	return switches, numbers
}

func mixedFormula(rng *rand.Rand, vars int) *dimacs.CNF {
	f := &dimacs.CNF{Vars: vars}
	for range vars / 6 {
		addGate(rng, vars, f.Add)
	}
	for range vars * 33 / 10 {
		f.Add(sattest.Clause(rng, vars, 3)...)
	}
	return f
}

func TestAnyTuningIsCertified(t *testing.T) {
	switches, numbers := satTunables()
	for seed := range uint64(150) {
		rng, v := rand.New(rand.NewPCG(seed, 3)), eager()
		for _, s := range switches {
			if rng.IntN(4) == 0 {
				v = v.With(s, 1-s.Default)
			}
		}
		n := numbers[int(seed)%len(numbers)]
		v = v.With(n, []float64{n.Min, n.Max}[rng.IntN(2)])
		f := mixedFormula(rng, 40+rng.IntN(60))
		var proof bytes.Buffer
		s := load(New(Config{Seed: seed, Proof: &proof}), f)
		status, _ := s.Solve(params.NewContext(t.Context(), v))
		if err := certify(t, s, f, status, &proof); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// A technique that did nothing would leave the search the same when switched off.
func TestEverySwitchChangesTheSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	formulas := []*dimacs.CNF{miter(rng), miter(rng), sattest.Pigeons(8), planted(rng, 30, 25, 0)}
	for range 8 {
		f := mixedFormula(rng, 150)
		addProduct(rng, f.Vars, f.Add)
		formulas = append(formulas, f)
	}
	search := func(f *dimacs.CNF, v params.Values) counters {
		s := load(New(Config{}), f)
		s.LimitConflicts(500)
		_, _ = s.Solve(params.NewContext(t.Context(), v))
		return s.stats
	}
	switches, _ := satTunables()
	for _, s := range switches {
		changed := s == params.SATExchange.Tunable // threads do not repeat their search
		for i := 0; !changed && i < len(formulas); i++ {
			changed = search(formulas[i], eager()) != search(formulas[i], eager().With(s, 1-s.Default))
		}
		if !changed {
			t.Errorf("%s changes nothing", s.Name)
		}
	}
}

var errNoMemory = errors.New("no memory")

// limited returns a solver whose blocks, old and new together, stay within a budget.
func limited(config Config, budget int) (s *Solver) {
	config.Reserve = func(bytes int64) error {
		if s.bytes()+int(bytes) > budget {
			return errNoMemory
		}
		return nil
	}
	s = New(config)
	return s
}

func TestSearchKeepsWithinItsMemory(t *testing.T) {
	const budget = 200 << 10
	hoarding := params.NewContext(t.Context(), params.Values{}.With(params.SATReduce.Tunable, 0).With(params.SATFactor.Tunable, 0))
	f := sattest.Pigeons(7)
	free := load(New(Config{}), f)
	_, _ = free.Solve(hoarding)
	if free.bytes() < 2*budget {
		t.Fatalf("%d bytes without a limit are too few to show anything", free.bytes())
	}
	var proof bytes.Buffer
	s := load(limited(Config{Proof: &proof}, budget), f)
	if status, err := s.Solve(hoarding); status != dimacs.Unsatisfiable || s.bytes() > budget {
		t.Fatalf("got %v, %v in %d bytes", status, err, s.bytes())
	}
	if _, err := drat.Check(t.Context(), f, "proof", &proof); err != nil {
		t.Error(err)
	}
}

func TestEveryBudgetGivesTheAnswerOrTheReason(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 5))
	f := &dimacs.CNF{Vars: 3000}
	for range 1500 {
		addGate(rng, f.Vars, f.Add)
		f.Add(sattest.Clause(rng, f.Vars, 3)...)
	}
	for _, clause := range sattest.Pigeons(5).Clauses() {
		var renamed []dimacs.Lit
		for _, l := range clause {
			renamed = append(renamed, l+l/dimacs.Lit(l.Var())*dimacs.Lit(3000))
		}
		f.Add(renamed...)
	}
	outcomes := map[dimacs.Status]int{}
	for budget := 100 << 10; budget < 4<<20; budget += budget / 8 {
		status, err := load(limited(Config{}, budget), f).Solve(params.NewContext(t.Context(), eager()))
		if status == dimacs.Satisfiable || (status == dimacs.Unknown) != errors.Is(err, errNoMemory) {
			t.Fatalf("%d bytes: got %v, %v", budget, status, err)
		}
		outcomes[status]++
	}
	if len(outcomes) != 2 {
		t.Errorf("the budgets gave only %v", outcomes)
	}
}

func TestHelpersStartOnlyWhereTheyFit(t *testing.T) {
	f := mixedFormula(rand.New(rand.NewPCG(0, 6)), 5000)
	for copies, want := range map[int]int{1: 1, 5: 3, 20: 4} {
		s := load(New(Config{Threads: 4}), f)
		s.call.ctx = t.Context()
		s.watchAdded()
		room := int64(copies-1) * int64(s.bytes())
		s.budget.ask = func(bytes int64) error {
			if bytes > room {
				return errNoMemory
			}
			return nil
		}
		s.startHelpers()
		if got := len(s.sharing.team.inboxes); got != want {
			t.Errorf("room for %d copies: %d solvers, want %d", copies, got, want)
		}
		s.stopHelpers(dimacs.Unknown)
	}
}
