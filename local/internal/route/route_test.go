package route_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local"
)

// run is a monitor that stops at a target or after a budget of work.
type run struct {
	oracle.Recorder
	budget, target  int64
	playing, finder string
}

func (r *run) Spend(work int64) bool {
	r.budget -= work
	return r.budget > 0
}

func (r *run) Found(values []int64) bool {
	r.finder = r.playing
	return r.Recorder.Found(values) && r.Cost > r.target
}

func (r *run) Strategy(name string) { r.playing = name }

func (*run) Tally(worker.Tally) {}

// solve runs local search with no other strategy than that of routes.
func solve(t testing.TB, m *csp.Model, target, budget int64) *run {
	t.Helper()
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	var tunables params.Values
	for _, s := range []params.Switch{params.LocalSweep, params.LocalWeighting, params.LocalAnnealing, params.LocalLeaping, params.LocalLinear, params.LocalSchedule} {
		tunables = tunables.With(s.Tunable, 0)
	}
	r := &run{Recorder: oracle.Recorder{Model: m}, budget: budget, target: target}
	err := local.Solve(context.Background(), m, local.Options{}, worker.WithBrief(r, worker.Brief{Params: tunables, Journal: r}))
	if !errors.Is(err, csp.ErrStopped) || r.Err != nil || r.Stats["rejected"] > 0 {
		t.Fatalf("ended with %v after %v, %v", err, r.Err, r.Stats)
	}
	return r
}

func reach(t *testing.T, m *csp.Model, optimum int64) {
	t.Helper()
	reachWithin(t, m, optimum, 300_000_000)
}

func reachWithin(t *testing.T, m *csp.Model, optimum, budget int64) {
	t.Helper()
	if r := solve(t, m, optimum, budget); r.Count == 0 || r.Cost != optimum || r.finder != "routes" {
		t.Errorf("%d solutions, the last of cost %d by %q; want %d by routes", r.Count, r.Cost, r.finder, optimum)
	}
}

func spell(d *data, spellings ...func(writer)) writer {
	w := writer{&csp.Model{Objective: new(csp.Objective)}, d}
	for _, spelling := range spellings {
		spelling(w)
	}
	return w
}

func describe(m *csp.Model) string {
	return strings.Join(shape.Of(m, new(work.Meter)).Describe(), "\n")
}

func sum(a, b int64) int64 { return a + b }

func small() *data { return newData(9, 3) }

func TestFindsEachKindInEachSpellingAndItsOptimum(t *testing.T) {
	spellings := map[string]struct {
		write func(writer)
		by    string
	}{
		"giant circuit": {giantCircuit, "successors"}, "named vehicles": {namedVehicles, "successors"}, "own circuits": {ownCircuits, "successors"},
		"big M": {bigM, "arcs"}, "flows": {flows, "arcs"}, "own arcs": {ownArcs, "arcs"},
		"rows": {rows, "rows of stops"}, "giant row": {giantRow, "rows of stops"},
	}
	for _, c := range []struct {
		kind      string
		data      *data
		found     string
		spellings string
	}{
		{"loads", small(), "3 vehicles, 1 load", "giant circuit,named vehicles,own circuits,big M,flows,own arcs,rows,giant row"},
		{"askew", small().askew(), "3 vehicles, 1 load", "giant circuit,big M,rows"},
		{"windows", small().withWindows(), "3 vehicles, 1 load, 1 clock", "giant circuit,named vehicles,big M,rows"},
		{"depots", small().withTwoDepots(), "3 vehicles of 2 kinds, 1 load", "named vehicles,own circuits,rows"},
		{"unlike", small().withUnlikeVehicles(), "3 vehicles of 2 kinds, 1 load", "named vehicles,own circuits,rows"},
		{"prizes", small().withPrizes(), "3 vehicles, 1 load, 8 optional visits", "own circuits,rows"},
		{"pairs", small().withPairs(), "3 vehicles, 1 clock, 4 tied pairs", "named vehicles,rows"},
	} {
		optimum := c.data.optimum(sum)
		for name := range strings.SplitSeq(c.spellings, ",") {
			t.Run(c.kind+"/"+name, func(t *testing.T) {
				m := spell(c.data, spellings[name].write).Model
				if got := describe(m); !strings.HasPrefix(got, "routes by "+spellings[name].by) || !strings.HasSuffix(got, ": 8 visits, "+c.found) {
					t.Errorf("found %q, want routes by %s with %s", got, spellings[name].by, c.found)
				}
				reach(t, m, optimum)
			})
		}
	}
}

// Under the race detector, this also shows that they share nothing that they write.
func TestWorkersShareTheFindingAndWriteTheirOwnRoutes(t *testing.T) {
	for _, spelling := range []func(writer){namedVehicles, bigM, rows} {
		m := spell(small(), spelling).Model
		finder, first, second := shape.NewFinder(m), new(work.Meter), new(work.Meter)
		shapes := []*shape.Shape{finder.Shape(first), finder.Shape(second)}
		if second.Total() >= first.Total() {
			t.Errorf("the second worker took %d, and the first %d", second.Total(), first.Total())
		}
		var workers sync.WaitGroup
		var values [2][]int64
		for i, s := range shapes {
			values[i] = make([]int64, len(m.Vars))
			workers.Go(func() {
				s.Routes[0].Write([][]int32{{5, 6, 7}, {3, 4}, {0, 1, 2}}, make([]bool, len(m.Vars)), values[i], new(work.Meter))
			})
		}
		if workers.Wait(); slices.Max(values[0]) == 0 || !slices.Equal(values[0], values[1]) {
			t.Errorf("they wrote %v", values)
		}
	}
}

func TestShortensTheLongestRoute(t *testing.T) {
	reach(t, spell(small(), longestRow).Model, small().optimum(func(a, b int64) int64 { return max(a, b) }))
}

func TestSolvesEachOfTwoCopies(t *testing.T) {
	m := spell(small(), giantCircuit, giantCircuit, rows).Model
	if got := describe(m); strings.Count(got, "8 visits, 3 vehicles") != 3 {
		t.Errorf("found %q, want three problems", got)
	}
	reach(t, m, 3*small().optimum(sum))
}

// tourOptimum tries every tour of a giant circuit with one vehicle. It returns the least length
// plus what extra says of the successors.
func tourOptimum(d *data, extra func(next []int64) int64) int64 {
	best, next, depot := int64(1<<60), make([]int64, d.places), d.places-1
	var extend func(here, set int, length int64)
	extend = func(here, set int, length int64) {
		if next[here] = int64(depot); set == 1<<depot-1 {
			best = min(best, length+d.distance[here+1][0]+extra(next))
		}
		for to := range depot {
			if set>>to&1 == 0 {
				next[here] = int64(to)
				extend(to, set|1<<to, length+d.distance[(here+1)%d.places][to+1])
			}
		}
	}
	extend(depot, 0, 0)
	return best
}

func TestKeepsAndSeeksWhatOnlyTheNetworkKnows(t *testing.T) {
	d := newData(9, 1)
	// No one leg decides either of these.
	wish := func(next []expr) expr { return csp.Le.Of(csp.Add.Of(next[0], next[1], next[2], next[3]), num(9)) }
	for name, fine := range map[string]int64{"a constraint": 1 << 40, "a term": 500} {
		t.Run(name, func(t *testing.T) {
			w := spell(d, giantCircuit)
			if next := csp.Terms(w.Vars[:d.places]...); name == "a term" {
				w.pay(csp.Mul.Of(num(fine), csp.Not.Of(wish(next))))
			} else {
				w.Require(wish(next))
			}
			optimum := tourOptimum(d, func(next []int64) int64 {
				granted, _ := csp.Eval(wish(csp.Ints(next...)), nil)
				return fine * (1 - granted)
			})
			if optimum == d.optimum(sum) {
				t.Fatal("the best tour grants the wish anyway")
			}
			// Only rough moves find it, so the work varies widely with the seed, around 150 million.
			reachWithin(t, w.Model, optimum, 1_500_000_000)
		})
	}
}

// The visits lie in clusters, each of which fills a vehicle and is far from the others.
func TestReachesAPlantedOptimumOfManyVisits(t *testing.T) {
	const clusters, each, far = 12, 6, 50
	d := newData(clusters*each+1, clusters+1)
	d.capacity, d.demand = slices.Repeat([]int64{each}, d.vehicles), slices.Concat([]int64{0}, slices.Repeat([]int64{1}, d.places-1))
	for i, row := range d.distance {
		for j := range row {
			if row[j] += far; min(i, j) == 0 && i != j {
				row[j] = far
			} else if i%clusters == j%clusters {
				row[j] = int64(max(i-j, j-i) / clusters)
			}
		}
	}
	reach(t, spell(d, giantCircuit).Model, clusters*(2*far+each-1))
}

func TestFindsNoRoutesInAnAssignment(t *testing.T) {
	w := spell(small())
	x := w.variables(w.places, w.places-1)
	w.Add(&csp.AllDifferent{List: x})
	for i := range x {
		w.pay(w.at(csp.Ints(w.distance[i]...), x[i]))
		// Neighbours are linked as in a row of stops, but each pair has its own weight.
		w.pay(csp.Mul.Of(num(i+1), csp.Dist.Of(x[i], x[(i+1)%len(x)])))
	}
	if got := describe(w.Model); got != "" {
		t.Errorf("found %q", got)
	}
}

// An operation is a hundred million units of work, so it should take about as many nanoseconds.
func BenchmarkSearch(b *testing.B) {
	for name, d := range map[string]*data{"loads": newData(200, 25), "windows": newData(100, 30).withWindows(), "tour": newData(300, 1)} {
		b.Run(name, func(b *testing.B) {
			m := spell(d, giantCircuit).Model
			b.ResetTimer()
			solve(b, m, 0, int64(b.N)*100_000_000)
		})
	}
}
