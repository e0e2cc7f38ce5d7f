package solve_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

var sequences = flag.Uint64("sequences", 300, "random sequences of calls for the incremental solver")

// TestSolverAgreesWithFreshSolves feeds a random model to one solver piece by piece. Small
// models are held to enumeration, and large ones to a fresh solve.
func TestSolverAgreesWithFreshSolves(t *testing.T) {
	statuses := map[csp.Status]int{}
	for seed := range *sequences {
		options := generate.Options{Corners: seed%2 == 0, Large: seed%20 == 1}
		if seed%20 == 3 {
			options.Shape = generate.Shapes()[seed/20%uint64(len(generate.Shapes()))]
		}
		whole := generate.Model(seed, options)
		q := sequence{random: rand.New(rand.NewPCG(seed, 1)), whole: whole, model: &csp.Model{Symbols: whole.Symbols}, large: options.Large}
		solver := solve.NewSolver(q.model)
		for step := range 2*len(whole.Constraints) + 6 {
			q.change()
			status, err := q.solveAndCompare(solver)
			if err != nil {
				t.Fatalf("seed %d, call %d: %v\n%s", seed, step, err, oracle.Describe(q.model))
			}
			statuses[status]++
		}
	}
	if len(statuses) != 4 {
		t.Errorf("not every status came up: %v", statuses)
	}
}

// sequence grows a model towards a whole one, with detours.
type sequence struct {
	random       *rand.Rand
	whole, model *csp.Model
	taken        int
	large        bool
	last         []int64
}

func (q *sequence) declare(vars []*csp.Var) {
	for _, v := range vars {
		q.model.Vars = q.whole.Vars[:max(len(q.model.Vars), v.Index+1)]
	}
}

func (q *sequence) anyValue() (*csp.Var, int64) {
	v := q.whole.Vars[q.random.IntN(len(q.whole.Vars))]
	q.declare([]*csp.Var{v})
	if v.Index < len(q.last) && q.random.IntN(2) == 0 {
		return v, q.last[v.Index]
	}
	return v, v.Domain.Min() + q.random.Int64N(v.Domain.Max()-v.Domain.Min()+1)
}

func (q *sequence) change() {
	m := q.model
	for q.taken < len(q.whole.Constraints) && q.random.IntN(5) < 2 {
		c := q.whole.Constraints[q.taken]
		q.taken++
		q.declare(csp.Scope(c))
		m.Add(c)
	}
	x, a := q.anyValue()
	y, b := q.anyValue()
	switch q.random.IntN(24) {
	case 0, 1, 2:
		if m.Objective = q.whole.Objective; m.Objective != nil {
			q.declare(m.Objective.Scope())
		}
	case 3:
		m.Maximize(x)
	case 4:
		m.Minimize(csp.Max.Of(x, csp.Neg.Of(y)))
	case 5:
		m.Objective = nil
	case 6:
		m.Require(csp.Or.Of(csp.Ne.Of(x, csp.Int(a)), csp.Ne.Of(y, csp.Int(b))))
	case 7:
		m.Require(csp.Ne.Of(x, csp.Int(a)))
	case 8:
		m.Require(csp.Eq.Of(x, y))
	case 9:
		m.Constraints = m.Constraints[:max(len(m.Constraints)-1, 0)]
	}
}

func (q *sequence) solveAndCompare(solver *solve.Solver) (csp.Status, error) {
	o := solve.Options{Threads: 1 + 3*q.random.IntN(2), Seed: uint64(q.random.IntN(8) / 7)}
	for q.random.IntN(5) < 3 {
		v, value := q.anyValue()
		if a := (solve.Assignment{Var: v.Index, Value: value}); q.random.IntN(6) == 0 {
			o.Hint = append(o.Hint, a)
		} else {
			o.Assume = append(o.Assume, a)
		}
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	switch q.random.IntN(16) {
	case 0:
		stop()
	case 1, 2:
		o.OnEvent = func(solve.Event) { stop() }
	case 3:
		o.Engine = "hybrid"
	}
	r, err := solver.Solve(ctx, o)
	if err != nil {
		return 0, err
	}
	if r.Values != nil {
		q.last = r.Values
	}
	if err := q.compare(r, o.Assume, ctx.Err() != nil); err != nil {
		return 0, fmt.Errorf("under %v, the result %+v: %w", o.Assume, r, err)
	}
	return r.Status, nil
}

func (q *sequence) compare(r solve.Result, assumed []solve.Assignment, stopped bool) error {
	m, objective := assuming(q.model, assumed), q.model.Objective
	solvable, optimum := q.truth(m)
	switch {
	case r.Values != nil && csp.Check(m, r.Values) != nil:
		return errors.New("it is no solution")
	case (r.Values != nil) != (r.Status == csp.Satisfiable || r.Status == csp.Optimal):
		return errors.New("its status does not fit its values")
	case r.Status == csp.Optimal && !slices.Equal(r.Cost, optimum), r.Bound != nil && solvable && objective.Better(optimum[:1], []int64{*r.Bound}):
		return fmt.Errorf("the optimum is %v", optimum)
	case r.Status == csp.Unknown || r.Status == csp.Satisfiable && objective != nil:
		if !stopped || r.Stopped == nil {
			return errors.New("it ends early without a reason")
		}
	case r.Status == csp.Unsatisfiable:
		if slices.ContainsFunc(r.Conflict, func(a solve.Assignment) bool { return !slices.Contains(assumed, a) }) {
			return errors.New("its conflict was not assumed")
		}
		if solvable, _ := q.truth(assuming(q.model, r.Conflict)); solvable {
			return errors.New("its conflict has a solution")
		}
	}
	return nil
}

func (q *sequence) truth(m *csp.Model) (solvable bool, optimum []int64) {
	if !q.large {
		answer := oracle.Solve(m)
		return answer.Count > 0, answer.Optimum
	}
	fresh, err := solve.Solve(context.Background(), &solve.Problem{Model: m}, solve.Options{Threads: 1})
	if err != nil {
		panic(err)
	}
	return fresh.Values != nil, fresh.Cost
}

func assuming(m *csp.Model, assumed []solve.Assignment) *csp.Model {
	narrowed := *m
	narrowed.Constraints = slices.Clip(m.Constraints)
	for _, a := range assumed {
		narrowed.Require(csp.Eq.Of(m.Vars[a.Var], csp.Int(a.Value)))
	}
	return &narrowed
}

// crowd has one pigeon too many, under the assumption that it returns.
func crowd(holes int) (*csp.Model, []solve.Assignment) {
	m := &csp.Model{}
	strict := m.NewVar("strict", csp.Range(0, 1))
	pigeons := m.NewArray("p", csp.Range(1, int64(holes)), holes+1)
	for i, p := range pigeons {
		for _, other := range pigeons[:i] {
			m.Require(csp.Imp.Of(strict, csp.Ne.Of(p, other)))
		}
	}
	return m, []solve.Assignment{{Var: strict.Index, Value: 1}}
}

func TestSolverKeepsWhatItLearnt(t *testing.T) {
	m, strict := crowd(5)
	solver := solve.NewSolver(m)
	var conflicts []int64
	for i := range 2 {
		m.NewVar("spare"+strconv.Itoa(i), csp.Range(0, 1))
		stats := map[string]int64{}
		r, err := solver.Solve(t.Context(), solve.Options{Assume: append([]solve.Assignment{{Var: len(m.Vars) - 1}}, strict...), Stats: stats})
		if err != nil || !slices.Equal(r.Conflict, strict) {
			t.Fatalf("%+v, %v", r, err)
		}
		conflicts = append(conflicts, stats["incremental.conflicts"])
	}
	if conflicts[1] >= conflicts[0]/4 {
		t.Errorf("the two calls take %v conflicts", conflicts)
	}
}

// Counting proves at once what learning clauses cannot.
func TestSolverHandsAHardCallToThePortfolio(t *testing.T) {
	const items = 60
	for _, threads := range []int{1, 4} {
		m := &csp.Model{}
		var taken []csp.Expr
		for _, v := range m.NewArray("x", csp.Range(0, 1), items) {
			taken = append(taken, v)
		}
		m.Require(csp.Le.Of(csp.Add.Of(taken...), csp.Int(items/2)))
		m.Maximize(csp.Add.Of(taken...))
		solver := solve.NewSolver(m)
		var costs []int64
		var workers int
		options := solve.Options{
			Threads:    threads,
			OnSolution: func(s solve.Solution) { costs = append(costs, s.Cost[0]) },
			OnAccount:  func(solve.Account) { workers++ },
		}
		r, err := solver.Solve(t.Context(), options)
		if err != nil || r.Status != csp.Optimal || r.Cost[0] != items/2 || workers == 0 {
			t.Fatalf("%+v with %d accounts, %v", r, workers, err)
		}
		if !slices.IsSorted(costs) || len(slices.Compact(slices.Clone(costs))) != len(costs) {
			t.Errorf("the solutions do not improve: %v", costs)
		}
		workers = 0
		m.Require(csp.Eq.Of(taken[0], csp.Int(1-r.Values[0])))
		if r, err = solver.Solve(t.Context(), options); err != nil || r.Status != csp.Optimal || workers > 0 {
			t.Errorf("the bound did not carry over: %+v with %d accounts, %v", r, workers, err)
		}
	}
}

func TestSolverStartsFromNothing(t *testing.T) {
	m := &csp.Model{}
	solver := solve.NewSolver(m)
	for _, want := range []csp.Status{csp.Satisfiable, csp.Optimal, csp.Optimal} {
		if r, err := solver.Solve(t.Context(), solve.Options{}); err != nil || r.Status != want {
			t.Errorf("%+v, %v; want %v", r, err, want)
		}
		m.Minimize(csp.Int(3))
	}
}

func TestSolverOutlivesErrors(t *testing.T) {
	m, strict := crowd(2)
	solver := solve.NewSolver(m)
	if _, err := solver.Solve(t.Context(), solve.Options{Assume: []solve.Assignment{{Var: 99}}}); err == nil {
		t.Error("an unknown variable is assumed")
	}
	m.Require(&csp.Var{Name: "stranger", Domain: csp.Range(0, 1)})
	if _, err := solver.Solve(t.Context(), solve.Options{}); err == nil {
		t.Error("an invalid constraint is taken")
	}
	m.Constraints = m.Constraints[:len(m.Constraints)-1]
	if r, err := solver.Solve(t.Context(), solve.Options{Assume: strict}); err != nil || r.Status != csp.Unsatisfiable {
		t.Errorf("%+v, %v", r, err)
	}
	m.Vars[1].Domain = csp.Range(1, 3)
	if r, err := solver.Solve(t.Context(), solve.Options{Assume: strict}); err != nil || r.Status != csp.Satisfiable {
		t.Errorf("with a wider domain: %+v, %v", r, err)
	}
}

func ExampleSolver() {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(0, 9)), m.NewVar("y", csp.Range(0, 9))
	m.Require(csp.Lt.Of(x, y))
	m.Maximize(x)
	solver := solve.NewSolver(m)
	first, _ := solver.Solve(context.Background(), solve.Options{})

	m.Require(csp.Le.Of(csp.Add.Of(x, y), csp.Int(9)))
	second, _ := solver.Solve(context.Background(), solve.Options{})

	third, _ := solver.Solve(context.Background(), solve.Options{Assume: []solve.Assignment{{Var: x.Index, Value: 2}, {Var: y.Index, Value: 0}}})
	fmt.Println(first.Cost, second.Cost, third.Status, third.Conflict)
	// Output: [8] [4] UNSATISFIABLE [{1 0}]
}
