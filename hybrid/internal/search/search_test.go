package search

import (
	"context"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

var seeds = flag.Uint64("seeds", 750, "how many random models to try")

// eager lets the costly strategies and the splitting start at once.
var eager = params.Values{}.With(params.SearchWarmUp.Tunable, 0).With(params.SearchSerialTasks.Tunable, 2).
	With(params.StratumConflicts.Tunable, 0)

// withJob lowers a model under a monitor, and runs a search of it.
func withJob(m *csp.Model, o pipeline.Options, monitor csp.Monitor, seed uint64, audit bool, run func(Job)) error {
	w := worker.Start(context.Background(), monitor)
	f, err := w.Lowered(m, o, post.Needs)
	if err != nil {
		return err
	}
	build := func(f *flat.Model, meter *work.Meter) *post.Model {
		model := post.Build(lcg.New(meter, w.Params), f)
		if audit {
			model.Solver.AuditWith(post.Build(lcg.New(meter, w.Params), f).Solver)
		}
		return model
	}
	return work.Run(func() error {
		run(Job{Flat: f, Worker: w, Seed: seed, Build: build})
		return nil
	})
}

// byTurns gives very short turns to random strategies. Solve would leave small models
// to the first.
func byTurns(seed uint64) oracle.Engine {
	tunables := eager
	if seed%2 == 0 {
		tunables = post.WithWideDomains(tunables)
	}
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		monitor = worker.WithBrief(monitor, worker.Brief{Params: tunables})
		return withJob(m, pipeline.Options{Enumerate: enumerate, NoPresolve: seed%3 == 0}, monitor, seed, true, func(job Job) {
			if enumerate {
				Enumerate(job)
				return
			}
			p := newPortfolio(job)
			p.scheduleSerially()
			for p.restart() {
				p.runAny()
			}
		})
	}
}

func (p *portfolio) runAny() {
	e := p.entries[p.random.IntN(len(p.entries))]
	if e.prior().Share > 0 || e.name == quickRestartStrategy {
		e.run(1 + p.random.Int64N(3000))
	}
}

func TestEveryStrategyKeepsTheAnswer(t *testing.T) {
	for seed := range *seeds {
		if err := oracle.Verify(generate.Model(seed, generate.Options{}), byTurns(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestEveryStrategyKeepsTheOptimumOfStructuredModels(t *testing.T) {
	for seed := range *seeds / 25 {
		if err := oracle.Verify(structured(seed), byTurns(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// structured returns a model that takes some search, and can still be enumerated.
func structured(seed uint64) *csp.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	switch seed % 5 {
	case 0:
		return weightedSchedule(random)
	case 1:
		return covers(random, 1, 8, 2)
	case 2:
		return covers(random, 2, 6, 1)
	}
	return covers(random, 1, 12, 1)
}

func weights(random *rand.Rand, n int) []csp.Expr {
	list := make([]csp.Expr, n)
	for i := range list {
		list[i] = csp.Int(1 + random.Int64N(9))
	}
	return list
}

// covers returns independent weighted covering problems, with variables in 0..largest.
func covers(random *rand.Rand, parts, size int, largest int64) *csp.Model {
	m := &csp.Model{}
	all := csp.Terms(m.NewArray("x", csp.Range(0, largest), parts*size)...)
	for x := range slices.Chunk(all, size) {
		for range size {
			var list []csp.Expr
			for _, i := range random.Perm(size)[:4] {
				list = append(list, x[i])
			}
			coeffs := weights(random, 4)
			coeffs[0] = csp.Int(4 + random.Int64N(5))
			m.Add(&csp.Sum{List: list, Coeffs: coeffs, Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(7)}})
		}
	}
	m.Objective = &csp.Objective{Aggregate: csp.SumOf, List: all, Coeffs: weights(random, len(all))}
	return m
}

func weightedSchedule(random *rand.Rand) *csp.Model {
	m := &csp.Model{}
	starts := csp.Terms(m.NewArray("start", csp.Range(0, 6), 5)...)
	resource := &csp.Cumulative{Origins: starts, Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(4)}}
	machine := &csp.NoOverlap{}
	for i, start := range starts {
		length := csp.Int(1 + random.Int64N(3))
		resource.Lengths, resource.Heights = append(resource.Lengths, length), append(resource.Heights, csp.Int(1+random.Int64N(2)))
		if i < 3 {
			machine.Origins, machine.Lengths = append(machine.Origins, []csp.Expr{start}), append(machine.Lengths, []csp.Expr{length})
		}
	}
	m.Add(resource, machine)
	m.Objective = &csp.Objective{Aggregate: csp.SumOf, List: starts, Coeffs: weights(random, len(starts))}
	return m
}
