package native_test

import (
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native"
)

// shortRuns makes a small search meet restarts, and all that happens between them.
var shortRuns = params.Values{}.With(params.NativeFirstRun.Tunable, 1)

// langford places two copies of each number k up to n with k others between them.
func langford(n int) *csp.Model {
	m := &csp.Model{}
	place := m.NewArray("place", csp.Range(1, int64(2*n)), 2*n)
	m.Add(&csp.AllDifferent{List: csp.Terms(place...)})
	for k := 1; k <= n; k++ {
		m.Require(csp.Eq.Of(place[2*k-1], csp.Add.Of(place[2*k-2], csp.Int(k+1))))
	}
	return m
}

func TestRestartsLoseNoSolution(t *testing.T) {
	for n, want := range map[int]int64{5: 0, 6: 0, 7: 52, 8: 300} {
		for seed := range uint64(3) {
			r := &oracle.Recorder{Model: langford(n), Enumerate: true}
			err := native.Solve(t.Context(), r.Model, native.Options{Enumerate: true, Seed: seed}, worker.WithBrief(r, worker.Brief{Params: shortRuns}))
			if err != nil || r.Err != nil || r.Count != want {
				t.Errorf("n=%d, seed %d: %d solutions, want %d; errors %v and %v", n, seed, r.Count, want, err, r.Err)
			}
		}
	}
}

// assignment gives each of n agents its own task, at random costs.
func assignment(seed uint64, n int) *csp.Model {
	m, random := &csp.Model{}, rand.New(rand.NewPCG(seed, 0))
	task := m.NewArray("task", csp.Range(0, int64(n-1)), n)
	cost := m.NewArray("cost", csp.Range(0, 49), n)
	m.Add(&csp.AllDifferent{List: csp.Terms(task...)})
	for i := range n {
		costs := &csp.Table{Arity: 2}
		for j := range int64(n) {
			costs.Cells = append(costs.Cells, j, j*j/2%40+random.Int64N(10))
		}
		m.Add(&csp.Extension{List: csp.Terms(task[i], cost[i]), Table: costs})
	}
	m.Minimize(csp.Add.Of(csp.Terms(cost...)...))
	return m
}

// A fixed order uses no shaving, duals, stepping or neighbourhoods.
func TestAdaptiveSearchAgreesWithAFixedOrder(t *testing.T) {
	for seed := range uint64(10) {
		plain, adaptive := &oracle.Recorder{Model: assignment(seed, 7)}, &oracle.Recorder{Model: assignment(seed, 7)}
		err1 := native.Solve(t.Context(), plain.Model, native.Options{VarOrder: "input"}, plain)
		err2 := native.Solve(t.Context(), adaptive.Model, native.Options{Seed: seed}, worker.WithBrief(adaptive, worker.Brief{Params: shortRuns}))
		if err1 != nil || err2 != nil || adaptive.Err != nil || plain.Cost != adaptive.Cost {
			t.Errorf("seed %d: costs %d and %d; errors %v, %v and %v", seed, plain.Cost, adaptive.Cost, err1, err2, adaptive.Err)
		}
	}
}

// A technique that did nothing would leave the search the same when switched off.
func TestEverySearchSwitchMatters(t *testing.T) {
	nodes := func(v params.Values, n int) int64 {
		m := oracle.NewLimited(assignment(1, n), 100_000_000)
		_ = native.Solve(t.Context(), m.Model, native.Options{}, worker.WithBrief(m, worker.Brief{Params: v}))
		return m.Stats["nodes"]
	}
	small, large := nodes(shortRuns, 8), nodes(shortRuns, 16)
	for _, s := range []params.Switch{
		params.NativeNogoods, params.NativeLastConflict, params.NativeLongerRuns, params.NativeShaving, params.NativeDuals,
		params.NativeDeepest, params.NativeStepping, params.NativeNeighbourhoods, params.NativeBackOff,
	} {
		off := shortRuns.With(s.Tunable, 0)
		if nodes(off, 8) == small && nodes(off, 16) == large {
			t.Errorf("%s changes nothing", s.Name)
		}
	}
}
