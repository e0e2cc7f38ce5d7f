package local_test

import (
	"context"
	"errors"
	"flag"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local"
)

var seeds = flag.Uint64("seeds", 300, "models to generate")

// run is a monitor with a budget of work, and the journal of that run.
type run struct {
	oracle.Recorder
	budget, spent int64
	// enough, if not nil, ends the run at a solution of that cost.
	enough  func(cost int64) bool
	current string
	// finder is the strategy that reported the last solution.
	finder string
	// first is the one that reported the first improvement.
	first string
}

func (r *run) Spend(work int64) bool {
	r.spent += work
	return r.spent < r.budget && r.Err == nil
}

func (r *run) Found(values []int64) bool {
	if r.finder = r.current; r.Count == 1 {
		r.first = r.current
	}
	return r.Recorder.Found(values) && (r.enough == nil || !r.enough(r.Cost))
}

func (r *run) Strategy(name string) { r.current = name }

func (*run) Tally(worker.Tally) {}

func newRun(m *csp.Model, budget int64) *run {
	return &run{Recorder: oracle.Recorder{Model: m}, budget: budget}
}

func (r *run) solve(t *testing.T, seed uint64, tunables params.Values) *run {
	t.Helper()
	monitor := worker.WithBrief(r, worker.Brief{Params: tunables, Journal: r})
	err := local.Solve(context.Background(), r.Model, local.Options{Seed: seed}, monitor)
	if !errors.Is(err, csp.ErrStopped) || r.Err != nil || r.Stats["rejected"] > 0 || r.Bounds != nil {
		t.Fatalf("seed %d: ended with %v after %v, %v\n%.4000s", seed, err, r.Err, r.Stats, oracle.Describe(r.Model))
	}
	if violated, reported := r.Stats["violated"]; r.Count > 0 && (violated > 0 || !reported) {
		t.Fatalf("seed %d: the statistics are %v after a solution", seed, r.Stats)
	}
	return r
}

func TestFindsNearlyEveryOptimumAndNothingWrong(t *testing.T) {
	satisfiable, reached := 0, 0
	for seed := range *seeds {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		r, truth := newRun(m, 3_000_000), oracle.Solve(m)
		r.enough = func(cost int64) bool { return cost == truth.Optimum[0] }
		r.solve(t, seed, params.Values{}.With(params.LocalTurn.Tunable, 100_000))
		if truth.Count > 0 {
			satisfiable++
		}
		if r.Count > 0 && (truth.Optimum == nil || r.Cost == truth.Optimum[0]) {
			reached++
		}
	}
	if reached < satisfiable*98/100 || reached == 0 {
		t.Errorf("reached the optimum of %d models out of %d", reached, satisfiable)
	}
}

func TestReportsNothingWrongOnLargerModels(t *testing.T) {
	solved := uint64(0)
	for seed := range *seeds / 2 {
		o := generate.Options{Large: true, Corners: seed%2 == 0}
		if seed%3 == 0 {
			o.Kinds = []string{"noOverlap", "cumulative", "circuit", "ordered"}
		}
		if shapes := generate.Shapes(); seed%7 == 0 {
			o.Shape = shapes[seed%uint64(len(shapes))]
		}
		if newRun(generate.Model(seed, o), 2_000_000).solve(t, seed, params.Values{}.With(params.LocalTurn.Tunable, 100_000)).Count > 0 {
			solved++
		}
	}
	if solved < *seeds/20 {
		t.Errorf("solved only %d models", solved)
	}
}

func TestGivesUpSoonOnATinyModel(t *testing.T) {
	m := new(csp.Model)
	x := m.NewArray("x", csp.Range(0, 2), 4)
	m.Add(&csp.AllDifferent{List: csp.Terms(x...)})
	if r := newRun(m, 1<<60).solve(t, 0, params.Values{}); r.spent > 2_000_000 || r.Count > 0 {
		t.Errorf("%d solutions after %d work", r.Count, r.spent)
	}
}
