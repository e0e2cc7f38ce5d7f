package schedule

import (
	"cmp"
	"context"
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

var seeds = flag.Uint64("seeds", 100, "models with random side constraints")

// recognised returns the search of a model, with no other strategy beside it, or nil.
func recognised(m *csp.Model, monitor csp.Monitor) (s *search) {
	w := worker.Start(context.Background(), monitor)
	_ = work.Run(func() error {
		if problem := compile.Compile(m, w.Params, w.Meter); !problem.Hopeless {
			mover := move.New(state.New(problem, w, 1))
			mover.Go(mover.Start())
			s, _ = Recognise(mover).(*search)
		}
		return nil
	})
	return s
}

func searchOf(t testing.TB, m *csp.Model) (*search, *oracle.Recorder) {
	t.Helper()
	recorder := &oracle.Recorder{Model: m}
	s := recognised(m, recorder)
	if s == nil {
		t.Fatal("no schedule is searched")
	}
	return s, recorder
}

// runUntil searches until the cost is reached or the work is spent.
func (s *search) runUntil(cost, budget int64) {
	const turn = 1_000_000
	_ = work.Run(func() error {
		for s.Before(budget) && (!s.Solved || s.Best > cost) {
			s.Run(s.Meter.Total() + turn)
		}
		s.Report()
		return nil
	})
}

func optimumOf(t *testing.T, m *csp.Model) *oracle.Recorder {
	t.Helper()
	proof := &oracle.Recorder{Model: m}
	if err := hybrid.Solve(context.Background(), m, hybrid.Options{}, proof); err != nil || proof.Count == 0 {
		t.Fatalf("no optimum: %v", err)
	}
	return proof
}

func TestFindsTheShapeAndTheOptimumOfEachSpelling(t *testing.T) {
	for _, sp := range spellings {
		t.Run(sp.name, func(t *testing.T) {
			m := sp.model(1, 5, 3)
			var lines []string
			for _, s := range tasks.Find(m, new(work.Meter)) {
				lines = append(lines, s.String())
			}
			if got := strings.Join(lines, "\n"); got != "schedule: "+sp.shape {
				t.Errorf("the shape is %q, want %q", got, sp.shape)
			}
			s, found := searchOf(t, m)
			optimum := optimumOf(t, m).Cost
			least := optimum
			if m.Objective.Maximize {
				least = -optimum
			}
			if s.runUntil(least, 400_000_000); found.Count == 0 || found.Cost != optimum || found.Err != nil {
				t.Errorf("%d solutions, the last of cost %d (%v); want %d", found.Count, found.Cost, found.Err, optimum)
			}
		})
	}
}

// solution returns the assignment of the model that a plan stands for.
func (p *part) solution(x *plan) []int64 {
	p.write(x)
	return p.values
}

// Each method's own plan, and not only the best, must be what it says: a solution of that cost.
func TestEveryFeasiblePlanIsASolutionOfItsCost(t *testing.T) {
	for _, sp := range spellings {
		t.Run(sp.name, func(t *testing.T) {
			m := sp.model(2, 5, 3)
			s, _ := searchOf(t, m)
			s.runUntil(never, 10_000_000)
			offsets, checked := map[*part]int64{}, 0
			for round := range 300 {
				e := s.entrants[round%len(s.entrants)]
				p, best := e.part, e.part.clone(e.part.best)
				// With a worse record, the method offers the next feasible plan that it makes.
				p.best.cost += 1000
				if e.run(s.Meter.Total() + 30_000); p.best.feasible() && p.best.cost < best.cost+1000 {
					values := p.solution(p.best)
					if broken := csp.Check(m, values); broken != nil {
						t.Fatalf("%T: %s", e.method, broken[0].Message)
					}
					cost := m.Objective.Cost(values)[0]
					if m.Objective.Maximize {
						cost = -cost
					}
					if known, ok := offsets[p]; ok && cost-p.best.cost != known {
						t.Fatalf("%T: the cost is %d, and %d by the plan", e.method, cost-known, p.best.cost)
					}
					offsets[p] = cost - p.best.cost
					checked++
				}
				p.best.set(best)
				p.solution(best)
			}
			if checked < 10 {
				t.Errorf("only %d plans were offered", checked)
			}
		})
	}
}

// Each method alone must beat what many greedy plans reach in the same work.
func TestEachMethodBeatsRandomConstruction(t *testing.T) {
	const budget = 30_000_000
	relinking := func(p *part) method { return newRelinking(newGraph(p), newList(p)) }
	for _, c := range []struct {
		name, spelling string
		jobs, machines int
		method         func(*part) method
		// percent is the least gain.
		percent int64
	}{
		{"tabu search", "noOverlap", 15, 15, relinking, 4},
		{"tabu search with setups", "setups by or", 12, 8, relinking, 6},
		{"tabu search between machines", "machines by heights", 15, 8, relinking, 6},
		{"annealing on the graph", "optional jobs by lengths", 12, 3, func(p *part) method { return newGraphWalk(newGraph(p)) }, 10},
		{"annealing on the list", "earliness", 8, 3, func(p *part) method { return newListWalk(newList(p)) }, 5},
		{"evolution", "noOverlap", 12, 12, func(p *part) method { return newEvolution(newList(p)) }, 2},
		{"iterated greedy", "one order by flags", 25, 10, func(p *part) method { return newLine(p).(*greedy) }, 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := spelled(c.spelling).model(3, c.jobs, c.machines)
			var costs [2]int64
			for side := range costs {
				s, _ := searchOf(t, m)
				p, deadline := s.parts[0], s.Meter.Total()+budget
				l := newList(p)
				l.inOrder = p.Line != nil
				x := p.newPlan()
				if p.Line == nil {
					l.construct(x, false)
				}
				if side == 1 {
					for method := c.method(p); p.before(deadline); {
						method.run(p.meter.Total() + slice)
					}
				}
				for p.before(deadline) && p.Line == nil {
					l.construct(x, true)
				}
				for p.before(deadline) {
					jobs := make([]int32, c.jobs)
					for at, job := range p.random.Perm(c.jobs) {
						jobs[at] = int32(job)
					}
					(&line{l}).realise(x, jobs)
				}
				costs[side] = p.best.cost
				if broken := csp.Check(m, p.solution(p.best)); broken != nil {
					t.Fatal(broken[0].Message)
				}
			}
			if t.Log(costs); 100*costs[1] > (100-c.percent)*costs[0] {
				t.Errorf("cost %d, against %d at random", costs[1], costs[0])
			}
		})
	}
}

func TestTimesAfterMovesAreThoseOfAFreshGraph(t *testing.T) {
	for _, name := range []string{"noOverlap", "setups by or", "transport times", "a break, a calendar and a tool"} {
		s, _ := searchOf(t, spelled(name).model(4, 8, 3))
		p := s.parts[0]
		newList(p).construct(p.newPlan(), false)
		moved, fresh := newTabuSearch(newGraph(p)), newGraph(p)
		moved.start(p.best)
		for range 500 {
			moved.step()
			moved.export()
			heads, tails := slices.Clone(moved.times[forward]), slices.Clone(moved.times[backward])
			moved.stale = [2]int32{0, moved.sentinel() - 1}
			moved.updateHeads()
			moved.updateTails()
			if !slices.Equal(heads, moved.times[forward]) || !slices.Equal(tails, moved.times[backward]) {
				t.Fatalf("%s: some times were out of date after move %d", name, moved.moves)
			}
			if !fresh.load(moved.x) || !fresh.updateHeads() || !slices.Equal(heads, fresh.times[forward]) {
				t.Fatalf("%s: the heads are %v, want %v", name, heads, fresh.times[forward])
			}
		}
	}
}

func TestBestPlaceIsTheBestOfAll(t *testing.T) {
	s, _ := searchOf(t, spelled("one order by flags").model(5, 9, 4))
	g := newLine(s.parts[0]).(*greedy)
	for range 50 {
		s.Random.Shuffle(len(g.jobs), func(i, j int) { g.jobs[i], g.jobs[j] = g.jobs[j], g.jobs[i] })
		job, others := g.jobs[0], g.jobs[1:]
		place, least := g.bestPlace(others, job)
		for at := range g.jobs {
			g.realise(g.x, slices.Insert(slices.Clone(others), at, job))
			if g.x.cost < least || at == place && g.x.cost != least {
				t.Fatalf("place %d costs %d, and the best is said to be %d at %d", at, g.x.cost, least, place)
			}
		}
	}
}

func TestGoesOnFromAnotherEnginesSolution(t *testing.T) {
	m := spelled("machines as rows").model(1, 5, 3)
	s, recorder := searchOf(t, m)
	proof := optimumOf(t, m)
	recorder.Best, recorder.Cost = proof.Best, proof.Cost
	s.Adopt()
	if s.Run(0); s.parts[0].best.score != (score{cost: proof.Cost}) || s.Improvements > 0 {
		t.Errorf("the best plan has %+v after %d improvements, want the cost %d", s.parts[0].best.score, s.Improvements, proof.Cost)
	}
}

// Side constraints of every kind fall on the variables of every spelling, and make many a
// look-alike. The search must then neither fail nor mislead the network.
func TestSurvivesRandomSideConstraints(t *testing.T) {
	searched, solved := 0, 0
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 1))
		m, extra := spellings[int(seed)%len(spellings)].model(seed, 5, 3), generate.Model(seed, generate.Options{})
		images := map[expr]expr{}
		for _, v := range extra.Vars {
			images[v] = m.Vars[random.IntN(len(m.Vars))]
		}
		var rename func(e expr) expr
		rename = func(e expr) expr {
			call, ok := e.(*csp.Call)
			if !ok {
				return cmp.Or(images[e], e)
			}
			args := slices.Clone(call.Args)
			for i := range args {
				args[i] = rename(args[i])
			}
			return call.Op.Of(args...)
		}
		for _, c := range extra.Constraints[:min(len(extra.Constraints), 1+random.IntN(2))] {
			m.Add(csp.Map(c, rename))
		}
		if m.Validate() != nil {
			continue
		}
		recorder := &oracle.Recorder{Model: m}
		if s := recognised(m, recorder); s != nil {
			searched++
			if s.runUntil(never, s.Meter.Total()+3_000_000); recorder.Err != nil || recorder.Stats["rejected"] > 0 {
				t.Fatalf("seed %d: %v, %v", seed, recorder.Err, recorder.Stats)
			}
			solved += int(share(s.Solved, 1))
		}
	}
	if t.Log(searched, solved); 3*searched < int(*seeds) || 4*solved < searched {
		t.Errorf("%d of %d models were searched, and %d solved", searched, *seeds, solved)
	}
}

func TestAStretchSumsUpItsTasksInAnyGrouping(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		free, next := random.Int64N(30), random.Int64N(30)
		var stops [4]stretch
		time, longest := free, int64(0)
		for i := range stops {
			s := stop{head: random.Int64N(40), tail: 9 + random.Int64N(40), length: 1 + random.Int64N(9)}
			stops[i], time = s.alone(), max(time, s.head)
			longest, time = max(longest, time+s.tail), time+s.length
		}
		if got, want := stops[0].then(stops[1].then(stops[2])).then(stops[3]).between(free, next), max(longest, time+next); got != want {
			t.Fatalf("the longest path through %v is %d, want %d", stops, got, want)
		}
	}
}

// The work of a move should be about its nanoseconds.
func BenchmarkTabuMove(b *testing.B) {
	for _, c := range []struct {
		name, spelling string
		jobs, machines int
	}{{"square", "noOverlap", 30, 20}, {"long-blocks", "noOverlap", 50, 10}, {"flexible", "optional starts that are 0 while absent", 30, 10}} {
		b.Run(c.name, func(b *testing.B) {
			s, _ := searchOf(b, spelled(c.spelling).model(1, c.jobs, c.machines))
			p := s.parts[0]
			newList(p).construct(p.newPlan(), false)
			tabu := newTabuSearch(newGraph(p))
			tabu.start(p.best)
			began := p.meter.Total()
			for b.Loop() {
				tabu.step()
			}
			b.ReportMetric(float64(p.meter.Total()-began)/float64(b.N), "work/op")
			b.ReportMetric(float64(p.best.cost), "cost")
		})
	}
}
