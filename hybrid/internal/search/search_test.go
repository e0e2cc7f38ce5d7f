package search

import (
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/internal/pipeline"
	"github.com/tandem-csp/tandem/internal/work"
)

// byTurns gives each strategy the shortest of turns, from a random one on. Solve
// would leave small models to the first.
func byTurns(seed uint64) oracle.Engine {
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		f, err := pipeline.Flatten(m, pipeline.Options{Enumerate: enumerate}, post.Needs, new(work.Meter))
		if err != nil {
			return err
		}
		var tunables params.Values
		if seed%2 == 0 {
			tunables = post.WithWideDomains(tunables)
		}
		build := func() *post.Model {
			one := func() *post.Model { return post.Build(lcg.New(new(work.Meter), tunables), f) }
			model := one()
			model.Solver.AuditWith(one().Solver)
			return model
		}
		if enumerate {
			Enumerate(build(), seed, monitor)
			return nil
		}
		p := newPortfolio(build, seed, monitor)
		p.walk.buildWork = -1 << 40
		for p.restart() {
			// This favours the last ones, which only optimisation has.
			st := p.strategies[len(p.strategies)-1-p.random.IntN(1+p.random.IntN(len(p.strategies)))]
			if st.share() > 0 {
				st.run(20_000)
			}
		}
		return nil
	}
}

func TestEveryStrategyKeepsTheOptimum(t *testing.T) {
	for seed := range uint64(3000) {
		m := generate.Model(seed, generate.Options{})
		if m.Objective == nil {
			continue
		}
		if err := oracle.Verify(m, byTurns(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestEveryStrategyKeepsTheOptimumOfAWeightedCover(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := &csp.Model{}
		x := csp.Terms(m.NewArray("x", csp.Range(0, 1+int64(seed%2)), 12-4*int(seed%2))...)
		weights := func(n int) []csp.Expr {
			list := make([]csp.Expr, n)
			for i := range list {
				list[i] = csp.Int(1 + random.Int64N(9))
			}
			return list
		}
		for range 10 {
			var list []csp.Expr
			for _, i := range random.Perm(len(x))[:4] {
				list = append(list, x[i])
			}
			m.Add(&csp.Sum{List: list, Coeffs: weights(4), Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(7)}})
		}
		m.Objective = &csp.Objective{Aggregate: csp.SumOf, List: x, Coeffs: weights(len(x))}
		if err := oracle.Verify(m, byTurns(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestEveryStrategyKeepsTheOptimumOfASchedule(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := &csp.Model{}
		starts := csp.Terms(m.NewArray("start", csp.Range(0, 7), 5)...)
		resource, machine := &csp.Cumulative{Origins: starts, Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(4)}}, &csp.NoOverlap{}
		m.Objective = &csp.Objective{Aggregate: csp.SumOf, List: starts}
		for i, start := range starts {
			length := csp.Int(1 + random.Int64N(3))
			resource.Lengths, resource.Heights = append(resource.Lengths, length), append(resource.Heights, csp.Int(1+random.Int64N(2)))
			m.Objective.Coeffs = append(m.Objective.Coeffs, csp.Int(1+random.Int64N(9)))
			if i < 3 {
				machine.Origins, machine.Lengths = append(machine.Origins, []csp.Expr{start}), append(machine.Lengths, []csp.Expr{length})
			}
		}
		m.Add(resource, machine)
		if err := oracle.Verify(m, byTurns(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
