package count_test

import (
	"context"
	"errors"
	"flag"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/cdcl"
	"github.com/tandem-csp/tandem/sat/count"
)

var seeds = flag.Uint64("seeds", 600, "random formulas to count")

// randomFormula has clusters of variables, so that it falls into components.
func randomFormula(random *rand.Rand, vars int) *dimacs.CNF {
	f := &dimacs.CNF{Vars: vars}
	reach := 2 + random.IntN(vars)
	for range random.IntN(4*vars + 1) {
		centre := random.IntN(vars)
		clause := make([]dimacs.Lit, []int{1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 5}[random.IntN(20)])
		for i := range clause {
			clause[i] = dimacs.Lit((1 + (centre+random.IntN(reach))%vars) * (1 - 2*random.IntN(2)))
		}
		f.Add(clause...)
	}
	return f
}

func randomQuestion(random *rand.Rand, vars int) (asked dimacs.Counting) {
	if random.IntN(2) == 0 {
		asked.Shown = []int{}
		for v := range vars {
			if random.IntN(2) == 0 {
				asked.Shown = append(asked.Shown, v+1)
			}
		}
	}
	if random.IntN(2) == 0 {
		asked.Weights = map[dimacs.Lit]*big.Rat{}
		for range vars {
			l := dimacs.Lit((1 + random.IntN(vars)) * (1 - 2*random.IntN(2)))
			asked.Weights[l] = big.NewRat(random.Int64N(9)-1, 1+random.Int64N(6))
		}
	}
	return asked
}

func enumerate(f *dimacs.CNF, asked dimacs.Counting) *big.Rat {
	shown := 1<<f.Vars - 1
	if asked.Shown != nil {
		shown = 0
		for _, v := range asked.Shown {
			shown |= 1 << (v - 1)
		}
	}
	total, counted := new(big.Rat), map[int]bool{}
	for a := range 1 << f.Vars {
		holds := func(l dimacs.Lit) bool { return a>>(l.Var()-1)&1 == 1 == (l > 0) }
		if counted[a&shown] || !satisfies(f, holds) {
			continue
		}
		counted[a&shown] = true
		product := big.NewRat(1, 1)
		for l, weight := range asked.Weights {
			if shown>>(l.Var()-1)&1 == 1 && holds(l) {
				product.Mul(product, weight)
			}
		}
		total.Add(total, product)
	}
	return total
}

func satisfies(f *dimacs.CNF, holds func(dimacs.Lit) bool) bool {
	for _, clause := range f.Clauses() {
		satisfied := false
		for _, l := range clause {
			satisfied = satisfied || holds(l)
		}
		if !satisfied {
			return false
		}
	}
	return true
}

// tuned returns a context in which the given tunables are 0.
func tuned(t *testing.T, zeroed ...params.Int) context.Context {
	var values params.Values
	for _, tunable := range zeroed {
		values = values.With(tunable.Tunable, 0)
	}
	return params.NewContext(t.Context(), values)
}

func TestAgainstEnumeration(t *testing.T) {
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		f := randomFormula(random, 1+random.IntN(11))
		o := count.Options{Counting: randomQuestion(random, f.Vars), Cache: []int64{0, 0, 0, 1000}[seed%4]}
		want := enumerate(f, o.Counting)
		for _, ctx := range []context.Context{t.Context(), tuned(t, params.CountPlainWork)} {
			if got, err := count.Models(ctx, f, o); err != nil || got.Cmp(want) != 0 {
				t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
			}
		}
	}
}

// Larger formulas have conflicts in sibling components, which could spoil the cache.
func TestCacheChangesNoCount(t *testing.T) {
	for seed := range *seeds / 5 {
		random := rand.New(rand.NewPCG(seed, 1))
		f := &dimacs.CNF{Vars: 45}
		for range 130 + random.IntN(40) {
			centre := random.IntN(f.Vars)
			var clause []dimacs.Lit
			for _, step := range random.Perm(8)[:3] {
				clause = append(clause, dimacs.Lit((1+(centre+step)%f.Vars)*(1-2*random.IntN(2))))
			}
			f.Add(clause...)
		}
		cached, _ := count.Models(t.Context(), f, count.Options{})
		plain, _ := count.Models(t.Context(), f, count.Options{Cache: 1})
		if cached.Cmp(plain) != 0 {
			t.Fatalf("seed %d: %v with the cache, %v without", seed, cached, plain)
		}
	}
}

// addGates defines more variables, each as a conjunction or a parity of two earlier literals.
func addGates(random *rand.Rand, f *dimacs.CNF, gates int) {
	for range gates {
		a := dimacs.Lit((1 + random.IntN(f.Vars)) * (1 - 2*random.IntN(2)))
		b := dimacs.Lit((1 + random.IntN(f.Vars)) * (1 - 2*random.IntN(2)))
		output := dimacs.Lit(f.Vars + 1)
		if random.IntN(2) == 0 {
			f.Add(-output, a)
			f.Add(-output, b)
		} else {
			f.Add(-output, a, b)
			f.Add(-output, -a, -b)
			f.Add(output, a, -b)
			b = -b
		}
		f.Add(output, -a, -b)
	}
}

// listed counts by asking a SAT solver about each assignment of the shown variables.
func listed(t *testing.T, f *dimacs.CNF, shown []int) (n int64) {
	solver := cdcl.New(cdcl.Config{})
	for _, clause := range f.Clauses() {
		solver.Add(clause...)
	}
	for a := range 1 << len(shown) {
		var assumptions []dimacs.Lit
		for i, v := range shown {
			assumptions = append(assumptions, dimacs.Lit(v*(1-2*(a>>i&1))))
		}
		if status, _ := solver.Solve(t.Context(), assumptions...); status == dimacs.Satisfiable {
			n++
		}
	}
	return n
}

// Circuits have variables to eliminate and to find defined, and clauses near the
// threshold give the hidden components conflicts.
func TestProjectionsOfLargerFormulas(t *testing.T) {
	contexts := []context.Context{
		t.Context(),
		tuned(t, params.CountPlainWork),
		tuned(t, params.CountPlainWork, params.CountEliminateWork, params.CountBackboneWork, params.CountTreeWork),
	}
	for seed := range *seeds / 4 {
		random := rand.New(rand.NewPCG(seed, 2))
		f := &dimacs.CNF{Vars: 4 + random.IntN(70)}
		clauses := f.Vars * (1 + 3*random.IntN(2))
		addGates(random, f, random.IntN(30))
		for range clauses {
			var clause []dimacs.Lit
			for _, v := range random.Perm(f.Vars)[:3] {
				clause = append(clause, dimacs.Lit((1+v)*(1-2*random.IntN(2))))
			}
			f.Add(clause...)
		}
		var asked dimacs.Counting
		for _, v := range random.Perm(f.Vars)[:min(f.Vars, 7)] {
			asked.Shown = append(asked.Shown, v+1)
		}
		want := big.NewRat(listed(t, f, asked.Shown), 1)
		for i, ctx := range contexts {
			if got, err := count.Models(ctx, f, count.Options{Counting: asked}); err != nil || got.Cmp(want) != 0 {
				t.Fatalf("seed %d, settings %d: got %v, %v; want %v", seed, i, got, err, want)
			}
		}
	}
}

// A circuit whose outputs are free has a model for each input, however wide it is.
func TestFreeCircuitTakesLittleWork(t *testing.T) {
	const inputs = 100
	f := &dimacs.CNF{Vars: inputs}
	addGates(rand.New(rand.NewPCG(0, 3)), f, 400)
	var spent int64
	got, err := count.Models(tuned(t, params.CountPlainWork), f, count.Options{Spend: func(work int64) bool {
		spent += work
		return spent < 500_000_000
	}})
	if err != nil || got.Num().Cmp(new(big.Int).Lsh(big.NewInt(1), inputs)) != 0 {
		t.Errorf("got %v after %d units of work", got, spent)
	}
}

// A path of n variables, no two neighbours both false, has Fibonacci many models.
// Only components, the cache and the decomposition together keep the work small.
func TestPathTakesLittleWork(t *testing.T) {
	const n = 3000
	f := &dimacs.CNF{}
	previous, want := big.NewInt(1), big.NewInt(2)
	for v := range dimacs.Lit(n - 1) {
		f.Add(v+1, v+2)
		previous, want = want, previous.Add(previous, want)
	}
	var spent int64
	got, err := count.Models(t.Context(), f, count.Options{Spend: func(work int64) bool {
		spent += work
		return spent < 50_000_000
	}})
	if err != nil || got.Num().Cmp(want) != 0 {
		t.Errorf("got %v after %d units of work", err, spent)
	}
	got, err = count.Models(t.Context(), f, count.Options{Spend: func(int64) bool { return false }})
	if got != nil || !errors.Is(err, count.ErrStopped) {
		t.Errorf("a stopped count gave %v, %v", got, err)
	}
}
