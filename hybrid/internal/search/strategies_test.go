package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// inspect hands a test the portfolio of a model that is not presolved.
func inspect(t *testing.T, r *oracle.Recorder, brief worker.Brief, seed uint64, test func(*portfolio)) {
	t.Helper()
	err := withJob(r.Model, pipeline.Options{NoPresolve: true}, worker.WithBrief(r, brief), seed, false, func(job Job) { test(newPortfolio(job)) })
	if r.Err != nil || err != nil && r.Model.Objective != nil {
		t.Fatal(r.Err, err)
	}
}

// runAlone gives one strategy some turns, and reports whether that ended the search.
func (p *portfolio) runAlone(name string, turns int) bool {
	e := p.entries[slices.IndexFunc(p.entries, func(e *entry) bool { return e.name == name })]
	for ; turns > 0 && p.restart(); turns-- {
		e.run(1_000_000)
	}
	return !p.restart()
}

// withFullCover returns a recorder whose incumbent is the worst solution of some covers.
func withFullCover(parts, size int) *oracle.Recorder {
	r := &oracle.Recorder{Model: covers(rand.New(rand.NewPCG(1, 0)), parts, size, 1)}
	r.Found(slices.Repeat([]int64{1}, parts*size))
	return r
}

func TestEachNeighbourhoodSearchImprovesAnAdoptedSolution(t *testing.T) {
	for _, name := range []string{neighbourhoodStrategy, walkStrategy} {
		r := withFullCover(1, 200)
		worst := r.Cost
		inspect(t, r, worker.Brief{}, 0, func(p *portfolio) { p.runAlone(name, 20) })
		if r.Cost > worst/2 {
			t.Errorf("%s went from %d to only %d", name, worst, r.Cost)
		}
	}
}

func TestCoresAndComponentsProveWhatActivityCannot(t *testing.T) {
	var optimum int64
	for _, name := range []string{componentStrategy, coreStrategy, stableStrategy} {
		r := withFullCover(40, 8)
		inspect(t, r, worker.Brief{}, 0, func(p *portfolio) {
			if proved := p.runAlone(name, 100); proved == (name == stableStrategy) {
				t.Errorf("%s: proved is %v", name, proved)
			}
		})
		if name == componentStrategy {
			optimum = r.Cost
		}
		if r.Cost < optimum || name == coreStrategy && r.Cost != optimum {
			t.Errorf("%s reached %d, and the optimum is %d", name, r.Cost, optimum)
		}
	}
}

func TestCoresGoOnToLightPartsWithoutASolution(t *testing.T) {
	// No search gets past the pigeons, so the heavy part has neither a core nor a solution.
	m := &csp.Model{}
	pigeons := m.NewArray("pigeon", csp.Range(1, 14), 15)
	for i, x := range pigeons {
		for _, y := range pigeons[:i] {
			m.Require(csp.Ne.Of(x, y))
		}
	}
	parts := m.NewArray("part", csp.Range(0, 1), 3)
	m.Require(csp.Or.Of(parts[1], parts[2]))
	m.Objective = &csp.Objective{List: csp.Terms(parts...), Coeffs: csp.Ints(1000, 1, 1)}
	inspect(t, &oracle.Recorder{Model: m}, worker.Brief{}, 0, func(p *portfolio) {
		if p.runAlone(coreStrategy, 20); p.lowerBound != 1 {
			t.Errorf("the bound is %d, want 1", p.lowerBound)
		}
	})
}

func TestAnIncumbentThatTheSolverRejectsStillGuides(t *testing.T) {
	r := withFullCover(1, 200)
	worst := r.Cost
	inspect(t, r, worker.Brief{}, 0, func(p *portfolio) {
		p.Solver.Require(p.Cost.AtLeast(worst + 1 - p.Flat.Objective.Offset).Not())
		p.guideBy(r.Best, worst-p.Flat.Objective.Offset)
		if !p.bestHas(r.Best) || p.upperBound >= worst {
			t.Errorf("the guide is %v, and the upper bound %d", p.best, p.upperBound)
		}
		p.runAlone(neighbourhoodStrategy, 5)
	})
	if r.Cost >= worst {
		t.Errorf("the cost stayed at %d", r.Cost)
	}
}

func TestSeedsVaryADecisionProblem(t *testing.T) {
	m := &csp.Model{}
	m.Add(&csp.AllDifferent{List: csp.Terms(m.NewArray("x", csp.Range(0, 11), 12)...)})
	solve := func(seed uint64) []int64 {
		r := &oracle.Recorder{Model: m}
		inspect(t, r, worker.Brief{}, seed, func(p *portfolio) { p.runFor(1e8) })
		return r.Best
	}
	if a, b, c := solve(1), solve(2), solve(77); slices.Equal(a, b) || slices.Equal(b, c) || !slices.Equal(a, solve(1)) {
		t.Errorf("the seeds 1, 2 and 77 gave %v, %v and %v", a, b, c)
	}
}

// tallies is a journal that keeps the work of each strategy.
type tallies map[string]int64

func (tallies) Strategy(string)        {}
func (t tallies) Tally(w worker.Tally) { t[w.Name] = w.Work }

func TestRolesAndSharesSteerTheEffort(t *testing.T) {
	spend := func(role worker.Role, tunables params.Values) tallies {
		journal := tallies{}
		inspect(t, withFullCover(1, 300), worker.Brief{Role: role, Params: tunables, Journal: journal}, 0, func(p *portfolio) { p.runFor(4e7) })
		return journal
	}
	if got := spend(worker.Mix, params.Values{}); got[coreStrategy] == 0 || got[quickRestartStrategy] != 0 {
		t.Errorf("the mix spent %v", got)
	}
	if got := spend(worker.Mix, params.Values{}.With(params.CoreShare.Tunable, 0)); got[coreStrategy] != 0 {
		t.Errorf("the mix without cores spent %v", got)
	}
	if got := spend(worker.QuickRestarts+".2", params.Values{}); got[quickRestartStrategy] == 0 || got[coreStrategy] != 0 {
		t.Errorf("the worker for quick restarts spent %v", got)
	}
}

func TestOnlyABoundThatWouldSoonCloseTheGapIsAGain(t *testing.T) {
	inspect(t, withFullCover(1, 200), worker.Brief{}, 0, func(p *portfolio) {
		p.restart()
		earlier := p.lowerBound
		p.requireSum(earlier + (p.upperBound-earlier)/10)
		p.restart()
		if fast, slow := p.boundGain(earlier, p.work()/20), p.boundGain(earlier, p.work()/5); fast != float64(p.lowerBound-earlier) || fast == 0 || slow != 0 {
			t.Errorf("a rise from %d to %d gains %g if fast, and %g if slow", earlier, p.lowerBound, fast, slow)
		}
	})
}
