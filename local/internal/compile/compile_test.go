package compile_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

var seeds = flag.Uint64("seeds", 800, "models to generate for each property")

// eachModel also crosses the thresholds at which tables and cumulatives change their form.
func eachModel(t *testing.T, tunables params.Values, check func(m *csp.Model, p *compile.Problem, seed uint64) error) {
	t.Helper()
	lean := tunables.With(params.LocalGridCells.Tunable, 0)
	variants := []params.Values{tunables, tunables, tunables, lean, lean.With(params.LocalScannedRows.Tunable, 0)}
	for seed := range *seeds {
		o := generate.Options{Corners: seed%2 == 0}
		if shapes := generate.Shapes(); seed%7 == 0 {
			o.Shape = shapes[seed%uint64(len(shapes))]
		}
		m := generate.Model(seed, o)
		if err := check(m, compile.Compile(m, variants[seed%5], new(work.Meter)), seed); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(m))
		}
	}
}

func valuesOf(p *compile.Problem) []int64 {
	values := make([]int64, len(p.Vars))
	for v, x := range p.Vars {
		values[v] = p.Net.Value(x)
	}
	return values
}

func costOf(m *csp.Model, values []int64) int64 {
	if m.Objective == nil {
		return 0
	}
	if m.Objective.Maximize {
		return -m.Objective.Cost(values)[0]
	}
	return m.Objective.Cost(values)[0]
}

// walk makes random moves of every kind, keeps or drops each, and calls visit after it.
func walk(p *compile.Problem, seed uint64, visit func() error) error {
	s := state.New(p, worker.Start(context.Background(), &oracle.Recorder{Model: p.Model}), seed)
	// No cost is better than this, so nothing is reported.
	s.Solved, s.Best = true, -1<<62
	m := move.New(s)
	s.Go(m.Start())
	m.Sync()
	for range 40 {
		if err := visit(); err != nil || len(p.Inputs) == 0 {
			return err
		}
		lo, hi := p.Net.Bounds(p.Bound)
		p.Net.Set(p.Bound, lo+s.Random.Int64N(hi-lo+1))
		p.Net.Propagate()
		input := int32(s.Random.IntN(len(p.Inputs)))
		switch s.Random.IntN(6) {
		case 0:
			m.Trade(input, m.AnyValue(input), m.Company(input))
		case 1:
			m.Rearrange(m.Company(input), s.Random.IntN(2) == 0)
		case 2:
			m.ExchangeValues(move.Step{Input: input, Value: m.AnyValue(input)}, len(p.Inputs))
		case 3:
			m.ExchangeSlices(move.Step{Input: input, Value: m.AnyValue(input)}, s.Random.IntN(2) == 0, len(p.Inputs))
		default:
			m.Change(input, m.OtherValue(input))
		}
		m.Follow()
		m.Repair(s.Random.IntN(4))
		if s.Random.IntN(3) == 0 {
			m.Drop()
		} else {
			m.Keep()
		}
	}
	return nil
}

func TestMovesKeepValuesRightAndNoPenaltyMeansASolution(t *testing.T) {
	solutions := 0
	eachModel(t, params.Values{}, func(m *csp.Model, p *compile.Problem, seed uint64) error {
		if p.Hopeless {
			return nil
		}
		return walk(p, seed, func() error {
			if err := p.Net.Audit(); err != nil || p.Net.Broken() > 0 {
				return err
			}
			solutions++
			values := valuesOf(p)
			if violations := csp.Check(m, values); violations != nil {
				return errors.New("no penalty, but " + violations[0].Message)
			}
			if got, want := p.Net.Value(p.Cost), costOf(m, values); got != want {
				return fmt.Errorf("cost %d, want %d at %v", got, want, values)
			}
			return nil
		})
	})
	if solutions < int(*seeds) {
		t.Errorf("only %d solutions were met", solutions)
	}
}

func TestPenaltiesAreZeroExactlyOnSolutions(t *testing.T) {
	plain := params.Values{}.With(params.LocalDefinitions.Tunable, 0).With(params.LocalStructure.Tunable, 0)
	eachModel(t, plain, func(m *csp.Model, p *compile.Problem, seed uint64) error {
		if p.Hopeless {
			return nil
		}
		return walk(p, seed, func() error {
			if values := valuesOf(p); (p.Net.Broken() == 0) != (csp.Check(m, values) == nil) {
				return fmt.Errorf("%d broken penalties at %v", p.Net.Broken(), values)
			}
			return nil
		})
	})
}

func TestTheOptimumIsKept(t *testing.T) {
	eachModel(t, params.Values{}, func(m *csp.Model, p *compile.Problem, _ uint64) error {
		var best []int64
		for values := range oracle.Solutions(m) {
			if best == nil || costOf(m, values) < costOf(m, best) {
				best = append([]int64{}, values...)
			}
			if m.Objective == nil {
				break
			}
		}
		if best == nil {
			return nil
		}
		if p.Hopeless {
			return fmt.Errorf("hopeless, but %v is a solution", best)
		}
		for _, in := range p.Inputs {
			p.Net.Set(in.Node, in.In(best))
		}
		p.Net.Propagate()
		if p.Net.Broken() > 0 || p.Net.Value(p.Cost) != costOf(m, best) {
			return fmt.Errorf("%v became %v, with %d broken penalties", best, valuesOf(p), p.Net.Broken())
		}
		return nil
	})
}

func TestTheLongerListOfAChannelMayRepeatValues(t *testing.T) {
	m := new(csp.Model)
	x, y := m.NewVar("x", csp.Range(0, 1)), m.NewVar("y", csp.Range(0, 1))
	m.Add(&csp.Channel{List: csp.Terms(x), Inverse: []csp.Expr{y, csp.Int(0)}})
	p := compile.Compile(m, params.Values{}, new(work.Meter))
	if p.Hopeless || p.Net.Broken() > 0 || !slices.Equal(valuesOf(p), []int64{0, 0}) {
		t.Error("the solution x = y = 0 is lost")
	}
}

func TestAGridKnowsTheDistanceToTheNearestRow(t *testing.T) {
	const arity, rows, farthest = 6, 5, 3
	random := rand.New(rand.NewPCG(1, 0))
	m, table := new(csp.Model), &csp.Table{Arity: arity}
	for range rows * arity {
		table.Cells = append(table.Cells, []int64{0, 1, 2, 0, 1, 2, csp.Star}[random.IntN(7)])
	}
	m.Add(&csp.Extension{List: csp.Terms(m.NewArray("x", csp.Range(0, 2), arity)...), Table: table})
	net := compile.Compile(m, params.Values{}, new(work.Meter)).Net
	penalty := net.Penalties()[0].Node
	if net.Op(penalty) != network.Lookup {
		t.Fatal("the table has no grid")
	}
	for range 500 {
		net.Set(net.Inputs()[random.IntN(arity)], random.Int64N(3))
		net.Propagate()
		want := int64(farthest)
		for row := range rows {
			var mismatches int64
			for i, value := range table.Tuple(row) {
				if value != csp.Star && value != net.Value(net.Inputs()[i]) {
					mismatches++
				}
			}
			want = min(want, mismatches)
		}
		if net.Value(penalty) != want {
			t.Fatalf("degree %d, want %d", net.Value(penalty), want)
		}
	}
}

func TestAnEquationThatTheDomainsMakeAFunctionDefinesAVariable(t *testing.T) {
	for _, c := range []struct {
		domain csp.Domain
		inputs int
	}{{csp.Values(0, 10, 20, 30, 40, 50, 55), 1}, {csp.Values(0, 10, 30, 40, 60), 2}} {
		m := new(csp.Model)
		x, y := m.NewVar("x", c.domain), m.NewVar("y", c.domain)
		m.Require(csp.Eq.Of(csp.Dist.Of(x, y), csp.Int(30)))
		p := compile.Compile(m, params.Values{}, new(work.Meter))
		if len(p.Inputs) != c.inputs {
			t.Errorf("%d inputs over %v, want %d", len(p.Inputs), c.domain, c.inputs)
		}
		for value := range c.domain.All() {
			p.Net.Set(p.Inputs[0].Node, value)
			p.Net.Propagate()
			if solution := csp.Check(m, valuesOf(p)) == nil; solution != (p.Net.Broken() == 0) {
				t.Errorf("%d broken penalties at %v", p.Net.Broken(), valuesOf(p))
			}
		}
	}
}
