package relax

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/lp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Each model gets a random objective, which moves the point that cuts aim at.
func TestEveryKindOfConstraintKeepsItsSolutions(t *testing.T) {
	const mostSolutions = 30
	var relaxed uint64
	for seed := range *seeds {
		model := generate.Model(seed, generate.Options{Corners: seed%3 == 0})
		problem, err := pipeline.Prepare(model, pipeline.Options{Enumerate: true, NoPresolve: true}, &work.Meter{})
		if err != nil {
			t.Fatal(err)
		}
		needs := post.Needs
		needs.TabulateLimit *= int64(seed % 2)
		shared, err := problem.For(needs, &work.Meter{})
		if err != nil {
			t.Fatal(err)
		}
		f, random := *shared, rand.New(rand.NewPCG(seed, 0))
		f.Objective = &flat.Objective{}
		for _, v := range slices.Compact(slices.Sorted(slices.Values(f.Declared))) {
			if d := f.Domains[v]; max(d.Max(), -d.Min()) < 1<<40 {
				f.Objective.Terms = append(f.Objective.Terms, flat.Term{Coeff: 2*random.Int64N(10) - 9, Var: v})
			}
		}
		m := build(&f, params.Values{}, true)
		r, _ := attach(m, 4)
		if r == nil {
			continue
		}
		relaxed++
		count := 0
		for solution := range oracle.Solutions(model) {
			if count++; count > mostSolutions && random.IntN(count) >= mostSolutions/10 {
				continue
			}
			values := make([]int64, len(f.Domains))
			for i, v := range f.Declared {
				values[v] = solution[i]
			}
			if !admits(t, m, r, f.Declared, solution, sumOf(f.Objective.Terms, values)) {
				t.Fatalf("seed %d: %v is lost from\n%s", seed, solution, oracle.Describe(model))
			}
		}
	}
	if relaxed < *seeds/6 {
		t.Errorf("only %d models had a relaxation", relaxed)
	}
}

func sumOf(terms []flat.Term, values []int64) (sum int64) {
	for _, t := range terms {
		sum += t.Coeff * values[t.Var]
	}
	return sum
}

// integerProgram has a few sums that one point meets. Their terms add up to nearly
// 2^bits.
func integerProgram(random *rand.Rand, bits int) *sketch {
	k := newSketch()
	var point []int64
	for range 4 + random.IntN(5) {
		lo, width := random.Int64N(3)-1, 1+random.Int64N(2)*random.Int64N(3)
		k.Declared, point = append(k.Declared, k.variable(lo, lo+width)), append(point, lo+random.Int64N(width+1))
	}
	draw := func() (terms []flat.Term, sum, unit int64) {
		unit = 1 << max(bits-6, random.IntN(4))
		for i, v := range k.Declared {
			coeff := random.Int64N(2*unit+1) - unit
			if random.IntN(6) == 0 {
				coeff = random.Int64N(5) - 2
			}
			if coeff != 0 {
				terms, sum = append(terms, flat.Term{Coeff: coeff, Var: v}), sum+coeff*point[i]
			}
		}
		return terms, sum, unit
	}
	for range 2 + random.IntN(5) {
		terms, sum, unit := draw()
		c := &flat.Linear{Terms: terms, Rel: flat.Le, RHS: sum + random.Int64N(unit+1)}
		switch random.IntN(8) {
		case 0:
			c.Rel, c.RHS = flat.Eq, sum
		case 1:
			c.If = flat.Lit{Var: k.Declared[0], Rel: flat.Rel(random.IntN(4)), Value: random.Int64N(3)}
		}
		k.require(c)
	}
	terms, _, _ := draw()
	k.minimize(terms)
	return k
}

// solutions lists all of a model whose domains are intervals.
func (k *sketch) solutions() (all [][]int64) {
	values := make([]int64, len(k.Domains))
	var extend func(v int)
	extend = func(v int) {
		if v < len(values) {
			for values[v] = k.Domains[v].Min(); values[v] <= k.Domains[v].Max(); values[v]++ {
				extend(v + 1)
			}
		} else if !slices.ContainsFunc(k.Constraints, func(c flat.Constraint) bool { return !flat.Holds(c, values) }) {
			all = append(all, slices.Clone(values))
		}
	}
	extend(0)
	return all
}

// keepsSolutions tests each solution against the rows, and some through a search.
func keepsSolutions(t *testing.T, k *sketch, m *post.Model, r *Relaxation) bool {
	solutions := k.solutions()
	for i, values := range solutions {
		for _, row := range r.pool {
			sum := new(big.Int)
			for n, j := range row.columns {
				sum.Add(sum, new(big.Int).Mul(big.NewInt(row.coeffs[n]), big.NewInt(r.columns[j].valueIn(values))))
			}
			if row.min != -open && sum.Cmp(big.NewInt(row.min)) < 0 || row.max != open && sum.Cmp(big.NewInt(row.max)) > 0 {
				t.Logf("%v violates %+v", values, *row)
				return false
			}
		}
		// Leaving variables open makes the relaxation explain itself.
		assumed := k.Declared[:i%len(k.Declared)]
		if i%(1+len(solutions)/20) == 0 && !admits(t, m, r, assumed, values[1:], sumOf(k.Objective.Terms, values)) {
			t.Logf("%v is lost", values)
			return false
		}
	}
	return true
}

func TestCutsKeepEverySolution(t *testing.T) {
	kinds := []params.Switch{params.CliqueCuts, params.CoverCuts, params.RoundingCuts, params.GomoryCuts, params.ZeroHalfCuts}
	for _, kind := range kinds {
		found := 0
		for seed := range *seeds / 2 {
			k := integerProgram(rand.New(rand.NewPCG(seed, 1)), []int{0, 0, 10, 30}[seed%4])
			m := build(&k.Model, only(kind), true)
			r, cuts := attach(m, 5)
			found += cuts
			if r != nil && !keepsSolutions(t, k, m, r) {
				t.Fatalf("%s, seed %d", kind.Name, seed)
			}
		}
		if found == 0 {
			t.Errorf("%s found nothing", kind.Name)
		}
	}
}

func TestHugeCoefficientsKeepEverySolution(t *testing.T) {
	for seed := range *seeds {
		k := integerProgram(rand.New(rand.NewPCG(seed, 2)), []int{45, 55, 60, 61}[seed%4])
		m := build(&k.Model, params.Values{}, true)
		if r, _ := attach(m, 3); r != nil && !keepsSolutions(t, k, m, r) {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestAnyMultipliersAreSafe(t *testing.T) {
	zero := 0.0
	values := []float64{1, -1, 0.37, -2.5, 1e-9, -1e9, 1e300, 1e-300, 1 / zero, zero / zero}
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 3))
		k := integerProgram(random, []int{0, 20, 61}[seed%3])
		m := build(&k.Model, params.Values{}, true)
		r, _ := attach(m, 0)
		if r == nil || m.Solver.Refuted() {
			continue
		}
		for range 10 {
			r.multipliers = nil
			for i := range r.active {
				r.multipliers = append(r.multipliers, lp.Multiplier{Row: int32(i), Value: values[random.IntN(1+random.IntN(len(values)))]})
			}
			r.deduce(random.IntN(2) == 0)
		}
		if !keepsSolutions(t, k, m, r) {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestTheAuditRejectsADeductionThatGoesTooFar(t *testing.T) {
	k := newSketch()
	x := k.variables(2, 0, 9)
	k.atMost(times(x, -1), -2)
	k.minimize(times(x, 3, 5))
	m := build(&k.Model, params.Values{}, true)
	r, _ := attach(m, 0)
	rejects := func(bound int64) (rejected bool) {
		defer func() { rejected = recover() != nil }()
		r.columns[r.cost].min = 0
		r.audit(r.newProof(), term{column: r.cost, coeff: -1, bound: bound}, 0)
		return false
	}
	if rejects(6) || !rejects(7) {
		t.Error("the audit must accept cost >= 6, and reject cost >= 7")
	}
}

func TestWideAgreesWithBigIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	draw := func() int64 { return (random.Int64() - 1<<62) >> random.IntN(63) }
	exact := func(w wide) *big.Int {
		n := new(big.Int).Lsh(big.NewInt(w.high), 64)
		return n.Add(n, new(big.Int).SetUint64(w.low))
	}
	for range 20_000 {
		a, b, c, d := draw(), draw(), draw(), draw()
		x, y := product(a, b), product(c, d)
		sum, difference := new(big.Int).Add(exact(x), exact(y)), new(big.Int).Sub(exact(x), exact(y))
		clamped := int64(sum.Sign()) * open
		if sum.IsInt64() {
			clamped = sum.Int64()
		}
		if exact(x).Cmp(new(big.Int).Mul(big.NewInt(a), big.NewInt(b))) != 0 || exact(x.plus(y)).Cmp(sum) != 0 ||
			exact(x.minus(y)).Cmp(difference) != 0 || x.less(y) != (difference.Sign() < 0) || x.plus(y).clamped() != clamped {
			t.Fatalf("%d·%d and %d·%d", a, b, c, d)
		}
	}
}
