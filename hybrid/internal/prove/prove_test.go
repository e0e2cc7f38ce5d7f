package prove

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/certificate"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

var (
	seeds     = flag.Uint64("seeds", 600, "random models to certify")
	firstSeed = flag.Uint64("first", 0, "the seed of the first")
)

var errBudget = errors.New("the budget is used up")

// attempt runs a job, and checks its certificate if there is one.
func attempt(job Job, budget int64) (Outcome, certificate.Claim, string, error) {
	var text bytes.Buffer
	job.Meter = new(work.Meter).Within(budget, errBudget)
	outcome, err := Run(job, &text)
	if err != nil || outcome.Counterexample != nil {
		return outcome, certificate.Claim{}, "", err
	}
	claim, err := certificate.Check(context.Background(), job.Model, bytes.NewReader(text.Bytes()))
	return outcome, claim, text.String(), err
}

// settle starts from the claim that there is no solution, and improves it by each counterexample.
func settle(m *csp.Model, tunables params.Values, budget int64) (certificate.Claim, error) {
	job := Job{Model: m, Params: tunables}
	for range 40 {
		outcome, claim, _, err := attempt(job, budget)
		found := outcome.Counterexample
		if err != nil || found == nil {
			return claim, err
		}
		if violations := csp.Check(m, found); violations != nil {
			return claim, fmt.Errorf("the counterexample is no solution: %s", violations[0].Message)
		}
		if m.Objective == nil {
			return certificate.Claim{Status: csp.Satisfiable}, nil
		}
		if job.Best != nil && !m.Objective.Better(m.Objective.Cost(found), m.Objective.Cost(job.Best)) {
			return claim, errors.New("the counterexample is no better")
		}
		job.Best = found
	}
	return certificate.Claim{}, errBudget
}

// extremes puts each tunable at its default or at an end of its range. So a technique that
// neither records its steps nor stays off fails these tests, however late it starts by default.
func extremes(seed uint64) (v params.Values) {
	switch seed % 5 {
	case 0:
		return v
	case 1:
		return v.With(params.RelaxationForced.Tunable, 1)
	case 2:
		return v.With(params.RelaxationForced.Tunable, 1).With(params.Relaxation.Tunable, 0)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for _, t := range params.All() {
		if choice := random.IntN(4); choice < 2 {
			v = v.With(t, t.Min)
		} else if choice == 2 && t.IsSwitch() {
			v = v.With(t, t.Max)
		}
	}
	return v
}

func TestSmallModelsAgreeWithEnumeration(t *testing.T) {
	certified := 0
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		m := generate.Model(seed, generate.Options{Corners: seed%3 == 0})
		claim, err := settle(m, extremes(seed), 1<<32)
		if errors.Is(err, errBudget) {
			t.Logf("seed %d: %v", seed, err)
			continue
		}
		truth := oracle.Solve(m)
		if err != nil || (truth.Count == 0) != (claim.Status == csp.Unsatisfiable) || !slices.Equal(claim.Cost, truth.Optimum) {
			t.Errorf("seed %d: %v, %+v where enumeration has %+v\n%s", seed, err, claim, truth, oracle.Describe(m))
		}
		if claim.Status != csp.Satisfiable {
			certified++
		}
	}
	if t.Logf("%d certified", certified); certified < int(*seeds)/4 {
		t.Error("too few are certified")
	}
}

// The larger models need conflicts, restarts and the costly propagators.
func TestLargeModelsAreCertified(t *testing.T) {
	certified, shapes := 0, generate.Shapes()
	for seed := *firstSeed; seed < *firstSeed+*seeds/10; seed++ {
		options := generate.Options{Large: true}
		if seed%4 >= 2 {
			options.Shape, options.Large = shapes[seed/4%uint64(len(shapes))], seed%8 < 4
		}
		claim, err := settle(generate.Model(seed, options), extremes(seed), 100_000_000)
		if err != nil && !errors.Is(err, errBudget) {
			t.Errorf("seed %d: %v", seed, err)
		}
		if claim.Status == csp.Optimal || claim.Status == csp.Unsatisfiable {
			certified++
		}
	}
	if t.Logf("%d certified", certified); certified < int(*seeds)/50 {
		t.Error("too few are certified")
	}
}

func TestBounds(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seeds/2; seed++ {
		m := generate.Model(seed, generate.Options{})
		if m.Objective == nil {
			continue
		}
		truth := oracle.Solve(m)
		if truth.Count == 0 {
			continue
		}
		bound := truth.Optimum[0]
		if outcome, claim, _, err := attempt(Job{Model: m, Bound: &bound}, 1<<32); err != nil || claim.Bound != bound || outcome.Bound != bound {
			t.Errorf("seed %d: %v, the bound %d for the optimum %d", seed, err, claim.Bound, bound)
		}
		if bound++; m.Objective.Maximizes(0) {
			bound -= 2
		}
		if outcome, _, _, err := attempt(Job{Model: m, Bound: &bound}, 1<<32); err != nil || outcome.Counterexample == nil {
			t.Errorf("seed %d: %v, no counterexample to the false bound %d", seed, err, bound)
		}
	}
}

// "At most one of x != 1, x != 2, ..." speaks of one variable, and yet is not evident.
func TestAnAtMostOneOnTheValuesOfOneVariable(t *testing.T) {
	m := &csp.Model{}
	x := csp.Terms(m.NewVar("x", csp.Range(0, 9)))
	var tests []csp.Expr
	for _, v := range csp.Ints(1, 2, 3, 4, 5, 6, 7, 8) {
		tests = append(tests, csp.Ne.Of(x[0], v))
	}
	m.Add(sum(tests, csp.Le, 1))
	if claim, err := settle(m, params.Values{}, 1<<32); err != nil || claim.Status != csp.Unsatisfiable {
		t.Errorf("%v, %+v", err, claim)
	}
}

func TestAnIndexThatIsASumWithAnOffset(t *testing.T) {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(4, 6)), m.NewVar("y", csp.Values(-2, -1, 0, 4))
	m.Add(&csp.Element{List: csp.Ints(0, 2), Index: csp.Add.Of(x, y, csp.Int(-3)), Condition: csp.Condition{Op: csp.Eq, Operand: csp.Int(2)}})
	m.Require(csp.Eq.Of(x, y))
	if claim, err := settle(m, params.Values{}, 1<<32); err != nil || claim.Status != csp.Unsatisfiable {
		t.Errorf("%v, %+v", err, claim)
	}
}

// Two of its inferences differ only by the atom of term 0, relation 0 and value 0.
func TestAWideColumnWhoseStarIsImpossible(t *testing.T) {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(3, 4)), m.NewVar("y", csp.Range(0, 1<<50))
	m.Add(&csp.Extension{List: []csp.Expr{x, y}, Table: csp.NewTable(2, []int64{2, csp.Star}, []int64{3, 1 << 40}, []int64{4, 1 << 45})})
	m.Minimize(y)
	if claim, err := settle(m, params.Values{}, 1e8); err != nil || claim.Status != csp.Optimal || claim.Bound != 1<<40 {
		t.Errorf("got %+v, %v", claim, err)
	}
}

func TestSimilarInferencesAreToldApart(t *testing.T) {
	m := &csp.Model{}
	a, b := m.NewVar("a", csp.Range(-1, 1)), m.NewVar("b", csp.Range(0, 1))
	c := sum(csp.Terms(b, m.NewVar("c", a.Domain), a, m.NewVar("d", a.Domain)), csp.Eq, 588124655419126734)
	c.Coeffs = csp.Ints(202783191864504158, 576460752303423485, -576460752303423487, 385341463554622575)
	m.Add(c)
	if claim, err := settle(m, params.Values{}, 1<<32); err != nil || claim.Status != csp.Unsatisfiable {
		t.Errorf("%v, %+v", err, claim)
	}
}
