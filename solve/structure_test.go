package solve_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

func wantCount(t *testing.T, p *solve.Problem, want *big.Int) {
	t.Helper()
	if got, err := solve.Count(t.Context(), p, solve.Options{Threads: 1}); err != nil || got.Cmp(want) != 0 {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestAutoCountsByStructure(t *testing.T) {
	wantCount(t, problemOf(t, colouring(400, ladder(200))), ladderColourings(200))
	// A connected graph's parities have rank 99.
	wantCount(t, problemOf(t, parities(2)), new(big.Int).Lsh(big.NewInt(1), 200-99))
}

// addWideComponent adds 30 variables that form a clique, and have 31 solutions.
func addWideComponent(m *csp.Model) {
	x := m.NewArray("wide", csp.Range(0, 30), 30)
	for j := range x {
		for i := range j {
			m.Require(csp.Lt.Of(x[i], x[j]))
		}
	}
}

func TestAutoCountsEachComponentItsOwnWay(t *testing.T) {
	p := problemOf(t, colouring(400, ladder(200)))
	addWideComponent(p.Model)
	wantCount(t, p, new(big.Int).Mul(ladderColourings(200), big.NewInt(31)))
	for seed := range uint64(40) {
		m := generate.Model(seed, generate.Options{Corners: true})
		want := oracle.Solve(m).Count
		addWideComponent(m)
		wantCount(t, &solve.Problem{Model: m}, big.NewInt(31*want))
	}
}

func TestASplitCountLeavesOutUndefinedCosts(t *testing.T) {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(0, 2)), m.NewVar("y", csp.Range(0, 2))
	m.Minimize(csp.Div.Of(x, csp.Sub.Of(x, y)))
	addWideComponent(m)
	wantCount(t, &solve.Problem{Model: m}, big.NewInt(6*31))
}

// No engine could list these solutions. The clause counter, which knows nothing of
// inclusion and exclusion, has the right number.
func TestEveryEngineCountsFewLongClauses(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 0))
		m := &csp.Model{}
		x := m.NewArray("x", csp.Range(0, 1), 60)
		for _, length := range []int{2, 3, 10, 10, 10, 12, 12, 20} {
			clause := &csp.Clause{}
			for _, i := range rng.Perm(len(x))[:length] {
				v := x[i]
				clause.List = append(clause.List, []csp.Expr{v, csp.Not.Of(v)}[rng.IntN(2)])
			}
			m.Add(clause)
		}
		want, err := solve.Count(t.Context(), &solve.Problem{Model: m}, solve.Options{Engine: "sat"})
		if err != nil {
			t.Fatal(err)
		}
		for _, engine := range []string{"native", "hybrid", "tree"} {
			if got, err := solve.Count(t.Context(), &solve.Problem{Model: m}, solve.Options{Engine: engine}); err != nil || got.Cmp(want) != 0 {
				t.Errorf("seed %d, %s: got %v, %v; want %v", seed, engine, got, err, want)
			}
		}
	}
}

func TestAutoEliminatesOnlyNarrowProblems(t *testing.T) {
	wide := &csp.Model{}
	addWideComponent(wide)
	for p, narrow := range map[*solve.Problem]bool{problemOf(t, colouring(400, ladder(200))): true, {Model: wide}: false} {
		result, err := solve.Solve(t.Context(), p, solve.Options{})
		if err != nil || result.Status != csp.Satisfiable || (result.Engine == "tree") != narrow {
			t.Errorf("narrow %v: %v by %s, %v", narrow, result.Status, result.Engine, err)
		}
	}
}

func TestStoppedAnalysisKeepsWhatItHas(t *testing.T) {
	var m csp.Model
	m.Add(&csp.AllDifferent{List: csp.Terms(m.NewArray("x", csp.Range(1, 500), 500)...)})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a, err := solve.Analyze(ctx, &solve.Problem{Model: &m})
	if !errors.Is(err, csp.ErrStopped) || a == nil || a.Variables != 500 || a.LargestArity != 500 || len(a.Skipped) == 0 {
		t.Errorf("got %+v, %v", a, err)
	}
}
