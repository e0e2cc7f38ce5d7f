package local_test

import (
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// A problem is far too large to solve by luck, and has a cost to reach if it has an objective.
type problem struct {
	model   *csp.Model
	optimum int64
}

func optimal(m *csp.Model, optimum int64) problem { return problem{m, optimum} }

func (p problem) run(budget int64) *run {
	r := newRun(p.model, budget)
	r.enough = func(cost int64) bool { return !p.model.Objective.Better([]int64{p.optimum}, []int64{cost}) }
	return r
}

func off(switches ...params.Switch) params.Values {
	var tunables params.Values
	for _, s := range switches {
		tunables = tunables.With(s.Tunable, 0)
	}
	return tunables
}

func TestEachTechniqueSolvesWhatItIsFor(t *testing.T) {
	const budget = 1_000_000_000
	expertsOnly := off(params.LocalWeighting, params.LocalAnnealing, params.LocalLeaping)
	tilingOnly := expertsOnly.With(params.LocalPacking.Tunable, 0)
	weightingOnly := off(params.LocalLinear, params.LocalAnnealing, params.LocalLeaping)
	annealingOnly := off(params.LocalLinear, params.LocalRoutes, params.LocalWeighting, params.LocalLeaping)
	for _, c := range []struct {
		name     string
		problem  problem
		tunables params.Values
		finder   string
	}{
		{"successors", optimal(tourModel(150, "successors")), expertsOnly, "routes"},
		{"positions by matrix", optimal(tourModel(100, "matrix")), expertsOnly, "routes"},
		{"positions by table", optimal(tourModel(60, "table")), expertsOnly, "routes"},
		{"successors with ranks", optimal(tourModel(60, "ranks")), expertsOnly, "routes"},
		{"arcs with ranks", optimal(arcModel(40)), expertsOnly, "routes"},
		{"tour by moves", optimal(tourModel(30, "successors")), off(params.LocalRoutes, params.LocalWeighting), "annealing"},
		{"noOverlap", optimal(shopModel(5, 12, "noOverlap")), expertsOnly, "schedule"},
		{"cumulative", optimal(shopModel(5, 12, "cumulative")), expertsOnly, "schedule"},
		{"disjunctions", optimal(shopModel(5, 12, "or")), expertsOnly, "schedule"},
		{"implications", optimal(shopModel(5, 12, "imp")), expertsOnly, "schedule"},
		{"big M", optimal(shopModel(5, 12, "big M")), expertsOnly, "schedule"},
		{"staffing", optimal(staffingModel(4)), expertsOnly, "schedule"},
		{"rectangles", problem{model: boxModel(300, 2, 0.9)}, expertsOnly, "packing"},
		{"rectangles in pairs", problem{model: inPairs(boxModel(50, 2, 0.75))}, expertsOnly, "packing"},
		{"a cut-up square", problem{model: tilingModel(24, 0)}, tilingOnly, "tiling"},
		{"a cut-up square less a piece", problem{model: tilingModel(16, 1)}, tilingOnly, "tiling"},
		{"cuboids", problem{model: boxModel(150, 3, 0.6)}, expertsOnly, "packing"},
		{"knapsack", optimal(knapsackModel(600, 1)), expertsOnly, "linear"},
		{"bounded knapsack", optimal(knapsackModel(200, 5)), expertsOnly, "linear"},
		{"cover", optimal(coverModel(400)), expertsOnly, "linear"},
		{"Latin square", problem{model: latinModel(40)}, expertsOnly, "construction"},
		{"bins", optimal(binModel(100)), weightingOnly, "sweep"},
		{"queens", problem{model: queensModel(500)}, weightingOnly, "weighting"},
		{"colouring", optimal(colouringModel(150, 4)), weightingOnly, "weighting"},
		{"sites", optimal(siteModel(100)), weightingOnly, "weighting"},
		{"ranked objective", optimal(rankedModel(150, 4)), off(params.LocalAnnealing), "leaping"},
		{"assignment", optimal(assignmentModel(25)), annealingOnly, "annealing"},
		{"routing", optimal(routingModel(5, 6)), annealingOnly, "annealing"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.problem.run(budget).solve(t, 1, c.tunables.With(params.LocalReportRatio.Tunable, 0))
			if r.Count == 0 || c.problem.model.Objective != nil && !r.enough(r.Cost) || r.finder != c.finder {
				t.Errorf("%d solutions, the last of cost %d by %q; want %d by %q", r.Count, r.Cost, r.finder, c.problem.optimum, c.finder)
			}
		})
	}
}

func TestOneSeedGivesOneSearch(t *testing.T) {
	m, _ := routingModel(6, 8)
	solve := func(seed uint64) []int64 { return newRun(m, 30_000_000).solve(t, seed, params.Values{}).Best }
	if first := solve(1); !slices.Equal(first, solve(1)) || slices.Equal(first, solve(2)) {
		t.Error("the solution does not follow from the seed")
	}
}

func TestGoesOnFromTheIncumbent(t *testing.T) {
	// Only one code in 2^60 allows any gain.
	const bits = 60
	m := new(csp.Model)
	code, gain := array(m, "code", 1, bits), array(m, "gain", 9, 1)[0]
	m.Maximize(csp.Mul.Of(gain, csp.Mul.Of(code...)))
	r := newRun(m, 20_000_000)
	r.Best, r.Cost = slices.Repeat([]int64{1}, bits+1), 1
	if r.solve(t, 0, off(params.LocalSweep, params.LocalWeighting)); r.Cost != 9 {
		t.Errorf("cost %d, want 9", r.Cost)
	}
}

func TestStopsAtOnceInEveryPhase(t *testing.T) {
	const longestOverrun = 5_000_000
	tour, _ := tourModel(200, "successors")
	shop, _ := shopModel(10, 30, "or")
	for _, m := range []*csp.Model{tour, shop, boxModel(600, 2, 0.999), latinModel(60)} {
		for budget := int64(1); budget < 60_000_000; budget = 4*budget + 1_000_000 {
			if r := newRun(m, budget).solve(t, 0, params.Values{}); r.spent > budget+longestOverrun {
				t.Errorf("%d work on a budget of %d", r.spent, budget)
			}
		}
	}
}

func TestStartsAtRandomWhereEqualValuesAreWorst(t *testing.T) {
	// From all 0, no one change makes two neighbours 1. Random values do so for a quarter of them.
	const n = 400
	m := new(csp.Model)
	x := array(m, "x", 1, n)
	m.Objective = &csp.Objective{Maximize: true}
	for i := range x {
		m.Objective.List = append(m.Objective.List, csp.And.Of(x[i], x[(i+1)%n]))
	}
	if r := newRun(m, 2_000_000).solve(t, 0, off(params.LocalAnnealing).With(params.LocalReportRatio.Tunable, 0)); r.Cost < n/8 || r.first != "sweep" {
		t.Errorf("cost %d, first improved by %q", r.Cost, r.first)
	}
}

func TestQuenchesReachAValleyThatReheatingDoesNot(t *testing.T) {
	// All 1 is a little better than all 0, where the search starts, and half way is worst.
	const n, budget = 100, 300_000_000
	m := new(csp.Model)
	twiceTheOnes := csp.Mul.Of(csp.Add.Of(array(m, "x", 1, n)...), integer(2))
	m.Minimize(csp.Min.Of(twiceTheOnes, csp.Sub.Of(integer(2*n-1), twiceTheOnes)))
	annealing := off(params.LocalSweep, params.LocalWeighting)
	with := optimal(m, -1).run(budget).solve(t, 0, annealing)
	without := optimal(m, -1).run(budget).solve(t, 0, annealing.With(params.LocalBarrenRounds.Tunable, 0))
	if with.Cost != -1 || without.Cost != 0 {
		t.Errorf("cost %d with quenches and %d without, want -1 and 0", with.Cost, without.Cost)
	}
}
