package search

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// forcedRelaxation varies the cuts and tactics, since the first of them tend to
// finish a small model.
func forcedRelaxation(seed uint64) oracle.Engine {
	random := rand.New(rand.NewPCG(seed, 7))
	tunables := eager.With(params.RelaxationForced.Tunable, 1).With(params.CutRounds.Tunable, float64(random.IntN(3)))
	for _, s := range []params.Switch{params.RelaxationDives, params.RelaxationNeighbourhoods, params.GomoryCuts} {
		tunables = tunables.With(s.Tunable, float64(random.IntN(2)))
	}
	if random.IntN(2) == 0 {
		tunables = post.WithWideDomains(tunables)
	}
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		run := Solve
		if enumerate {
			run = Enumerate
		}
		monitor = worker.WithBrief(monitor, worker.Brief{Params: tunables})
		return withJob(m, pipeline.Options{Enumerate: enumerate, NoPresolve: seed%3 > 0}, monitor, seed, true, run)
	}
}

func TestTheRelaxationKeepsTheAnswer(t *testing.T) {
	shapes := generate.Shapes()
	for seed := range *seeds / 5 {
		for _, o := range []generate.Options{{}, {Shape: shapes[seed%uint64(len(shapes))]}} {
			if err := oracle.Verify(generate.Model(seed, o), forcedRelaxation(seed)); err != nil {
				t.Fatalf("seed %d, %+v: %v", seed, o, err)
			}
		}
	}
}

// solveWithin reports whether the search ended within the work.
func solveWithin(t *testing.T, m *csp.Model, tunables params.Values, work int64) (*oracle.Recorder, bool) {
	t.Helper()
	r := oracle.NewLimited(m, work)
	err := withJob(m, pipeline.Options{}, worker.WithBrief(r, worker.Brief{Params: tunables}), 0, false, Solve)
	if err != nil && !errors.Is(err, csp.ErrStopped) || r.Err != nil {
		t.Fatal(err, r.Err)
	}
	return r.Recorder, err == nil
}

var withoutRelaxation = params.Values{}.With(params.Relaxation.Tunable, 0)

func TestTheRelaxationKeepsTheOptimumOfLargerModels(t *testing.T) {
	var compared uint64
	shapes := append(generate.Shapes(), generate.Mixed)
	for seed := range *seeds / 25 {
		m := generate.Model(seed, generate.Options{Large: true, Shape: shapes[seed%uint64(len(shapes))]})
		if m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
			continue
		}
		want, finished := solveWithin(t, m, withoutRelaxation, 2e7)
		got := oracle.NewLimited(m, 2e7)
		err := forcedRelaxation(seed)(m, false, got)
		if err != nil && !errors.Is(err, csp.ErrStopped) || got.Err != nil {
			t.Fatalf("seed %d: %v, %v", seed, err, got.Err)
		}
		if !finished || err != nil {
			continue
		}
		compared++
		if (got.Count > 0) != (want.Count > 0) || got.Cost != want.Cost {
			t.Fatalf("seed %d: %d solutions and cost %d, against %d and %d", seed, got.Count, got.Cost, want.Count, want.Cost)
		}
	}
	if compared < *seeds/75 {
		t.Errorf("only %d models were compared", compared)
	}
}

func TestTheRelaxationProvesAKnapsackThatSearchAloneCannot(t *testing.T) {
	const items, work = 150, 1e8
	m, random := &csp.Model{}, rand.New(rand.NewPCG(1, 0))
	x := csp.Terms(m.NewArray("x", csp.Range(0, 1), items)...)
	for range 2 {
		m.Add(&csp.Sum{List: x, Coeffs: weights(random, items), Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(2 * items)}})
	}
	m.Objective = &csp.Objective{Aggregate: csp.SumOf, List: x, Coeffs: weights(random, items), Maximize: true}
	_, with := solveWithin(t, m, params.Values{}, work)
	_, without := solveWithin(t, m, withoutRelaxation, work)
	if !with || without {
		t.Errorf("finished with the relaxation: %t; without it: %t", with, without)
	}
}

// Two copies of each number k up to 13 cannot have k others between them, because the sum
// of all places would have the wrong parity. Branching does not see that.
func TestZeroHalfCutsFindAParityArgument(t *testing.T) {
	const n, work = 13, 3e7
	m := &csp.Model{}
	place := m.NewArray("place", csp.Range(1, 2*n), 2*n)
	m.Add(&csp.AllDifferent{List: csp.Terms(place...)})
	for k := 1; k <= n; k++ {
		m.Require(csp.Eq.Of(place[2*k-1], csp.Add.Of(place[2*k-2], csp.Int(k+1))))
	}
	forced := params.Values{}.With(params.RelaxationForced.Tunable, 1)
	_, with := solveWithin(t, m, forced, work)
	_, without := solveWithin(t, m, forced.With(params.ZeroHalfCuts.Tunable, 0), work)
	if !with || without {
		t.Errorf("refuted with zero-half cuts: %t; without them: %t", with, without)
	}
}

func TestTheRelaxationGetsNoCreditForTheBoundsOfOthers(t *testing.T) {
	m := &csp.Model{}
	x, cost := m.NewArray("x", csp.Range(0, 100), 2), m.NewArray("cost", csp.Range(0, 100), 1)[0]
	m.Require(csp.Le.Of(csp.Add.Of(x[0], x[1]), csp.Add.Of(cost, csp.Int(50))))
	m.Objective = &csp.Objective{List: csp.Terms(cost)}
	inspect(t, &oracle.Recorder{Model: m}, worker.Brief{}, 0, func(p *portfolio) {
		r := p.addRelaxing("tested")
		r.setUp()
		p.upperBound = 99
		p.requireSum(98)
		p.restart()
		if r.noteBound(98); r.strength() != 0 {
			t.Errorf("the strength is %g after a step that has proved nothing", r.strength())
		}
		p.requireSum(99)
		p.restart()
		if r.noteBound(98); r.strength() != 1 {
			t.Errorf("the strength is %g after a step that has closed the gap", r.strength())
		}
	})
}
