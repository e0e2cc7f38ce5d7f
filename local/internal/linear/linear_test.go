package linear

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// cover returns sets of cost 1 over the points of a ring. Each set has three neighbouring
// points, so the best cover takes every third.
func cover(points int) (*csp.Model, []*csp.Var) {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 1), points)
	for i := range x {
		m.Add(&csp.Sum{List: csp.Terms(x[i], x[(i+1)%points], x[(i+2)%points]), Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(1)}})
	}
	m.Objective = &csp.Objective{List: csp.Terms(x...)}
	return m, x
}

// run lets the strategy search alone, and returns nil if it declines.
func run(t *testing.T, m *csp.Model, seed uint64, budget int64) (*search, *oracle.Recorder) {
	t.Helper()
	var s *search
	found := &oracle.Recorder{Model: m}
	w := worker.Start(t.Context(), found)
	err := work.Run(func() error {
		problem := compile.Compile(m, w.Params, w.Meter)
		if problem.Hopeless {
			return nil
		}
		mover := move.New(state.New(problem, w, seed))
		mover.Go(mover.Start())
		if s, _ = Recognise(mover).(*search); s != nil {
			for range 4 {
				s.Run(w.Meter.Total() + budget/4)
			}
			s.Report()
		}
		return nil
	})
	if err != nil && !errors.Is(err, csp.ErrStopped) || found.Err != nil || found.Stats["rejected"] > 0 {
		t.Fatalf("seed %d: %v, %v, %v", seed, err, found.Err, found.Stats)
	}
	return s, found
}

func TestTheRestOfTheModelDoesNotStopTheSearch(t *testing.T) {
	const points, optimum = 60, 20
	for name, c := range map[string]struct {
		change func(m *csp.Model, x []*csp.Var)
		more   int64
	}{
		"nothing": {func(*csp.Model, []*csp.Var) {}, 0},
		// These leave one of the three best covers.
		"products": {func(m *csp.Model, x []*csp.Var) {
			m.Require(csp.Eq.Of(csp.Mul.Of(x[0], x[3]), csp.Int(0)))
			m.Require(csp.Eq.Of(csp.Mul.Of(x[2], x[5]), csp.Int(0)))
		}, 0},
		"a reward": {func(m *csp.Model, x []*csp.Var) {
			m.Objective.List = append(m.Objective.List, csp.Mul.Of(csp.Int(-5), x[1], x[31]))
		}, -5},
		"a permutation with a cost": {func(m *csp.Model, _ []*csp.Var) {
			y := m.NewArray("y", csp.Range(1, 3), 3)
			m.Add(&csp.AllDifferent{List: csp.Terms(y...)})
			m.Objective.List = append(m.Objective.List, csp.Terms(y...)...)
		}, 6},
	} {
		m, x := cover(points)
		c.change(m, x)
		if s, found := run(t, m, 1, 20_000_000); s == nil || found.Cost != optimum+c.more {
			t.Errorf("%s: recognised %v, with the cost %d", name, s != nil, found.Cost)
		}
	}
}

func TestDeclinesWhatIsMostlyNotLinear(t *testing.T) {
	m, x := cover(60)
	for i := range x {
		m.Objective.List = append(m.Objective.List, csp.Mul.Of(x[i], x[(i+7)%len(x)]))
	}
	if s, _ := run(t, m, 1, 1); s != nil {
		t.Error("a quadratic objective was taken for a side part")
	}
}

func TestTheMatrixAgreesWithTheNetwork(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		m, x := cover(90)
		y := m.NewVar("y", csp.Range(0, 9))
		some := func() csp.Expr { return x[random.IntN(len(x))] }
		m.Require(csp.Le.Of(csp.Mul.Of(y, some()), csp.Int(4)))
		m.Require(csp.Ge.Of(csp.Add.Of(y, some()), csp.Int(3)))
		m.Objective.List = append(m.Objective.List, csp.Dist.Of(y, csp.Add.Of(some(), some(), csp.Int(5))), csp.Max.Of(some(), some(), some()))
		s, found := run(t, m, seed, 400_000)
		if s == nil || found.Count == 0 {
			t.Fatalf("seed %d: recognised %v, with %d solutions", seed, s != nil, found.Count)
		}
		s.resume()
		for range 100 {
			s.flip(random.Int32N(int32(len(s.columns))))
		}
		cost, violated := s.cost, len(s.violated.members)
		if s.Go(s.point(nil)); cost != s.Net.Value(s.Cost) || violated != s.Net.Broken() {
			t.Fatalf("seed %d: cost %d with %d violated, want %d with %d", seed, cost, violated, s.Net.Value(s.Cost), s.Net.Broken())
		}
	}
}
