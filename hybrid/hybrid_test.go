package hybrid

import (
	"errors"
	"flag"
	"fmt"
	"runtime/debug"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

var seeds = flag.Uint64("seeds", 1200, "how many random models to try")

func engine(t *testing.T, opts Options) oracle.Engine {
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		opts.Enumerate = enumerate
		return Solve(t.Context(), m, opts, monitor)
	}
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range *seeds {
		m := generate.Model(seed, generate.Options{Corners: seed%3 == 0})
		for _, lazy := range []bool{false, true} {
			opts := Options{Seed: seed, Audit: true, lazy: lazy, NoPresolve: seed%2 == 0}
			if err := oracle.Verify(m, engine(t, opts)); err != nil {
				t.Fatalf("seed %d, %+v: %v", seed, opts, err)
			}
		}
	}
}

// budget stops an engine after some work, or after some solutions.
type budget struct {
	*oracle.Limited
	solutions int64
}

func (b *budget) Found(values []int64) bool {
	return b.Recorder.Found(values) && b.Count != b.solutions
}

func limited(m *csp.Model, work int64) *budget {
	return &budget{Limited: oracle.NewLimited(m, work)}
}

func TestAgreesWithTheSATEngineOnLargerModels(t *testing.T) {
	var compared uint64
	for seed := range *seeds / 15 {
		m := generate.Model(seed, generate.Options{Large: true})
		if m.Objective != nil && m.Objective.Aggregate == csp.LexOf {
			continue
		}
		ours, theirs := limited(m, 1e8), limited(m, 2e7)
		err := engine(t, Options{Seed: seed, Audit: true, lazy: seed%2 == 0})(m, false, ours)
		if err != nil && !errors.Is(err, csp.ErrStopped) || ours.Err != nil {
			t.Fatalf("seed %d: %v, %v", seed, err, ours.Err)
		}
		if err != nil || encode.Solve(t.Context(), m, encode.Options{}, theirs) != nil {
			continue
		}
		if compared++; (ours.Count > 0) != (theirs.Count > 0) || ours.Cost != theirs.Cost {
			t.Fatalf("seed %d: %d solutions and cost %d, against %d and %d", seed, ours.Count, ours.Cost, theirs.Count, theirs.Cost)
		}
	}
	if compared < *seeds/30 {
		t.Errorf("only %d models were compared", compared)
	}
}

func call(op csp.Op, args ...csp.Expr) csp.Expr { return &csp.Call{Op: op, Args: args} }

func TestRefutesAWideCycleAtOnce(t *testing.T) {
	m := &csp.Model{}
	x, gap := m.NewArray("x", csp.Range(0, 1e15), 3), m.NewVar("gap", csp.Range(0, 9))
	m.Require(call(csp.Le, call(csp.Add, x[0], gap), x[1]))
	m.Require(call(csp.Lt, x[1], x[2]))
	m.Require(call(csp.Le, x[2], x[0]))
	monitor := limited(m, 1e7)
	if err := Solve(t.Context(), m, Options{NoPresolve: true}, monitor); err != nil || monitor.Count != 0 {
		t.Errorf("got %v and %d solutions, want a refutation", err, monitor.Count)
	}
}

// crawling has a solution only where a flag is 1; otherwise two bounds chase
// each other in steps of 1.
func crawling(width int64) *csp.Model {
	m := &csp.Model{}
	flag, x := m.NewVar("flag", csp.Range(0, 1)), m.NewArray("x", csp.Range(0, width), 3)
	m.Require(call(csp.Or, flag, call(csp.Lt, call(csp.Max, x[0], x[1]), x[2])))
	m.Require(call(csp.Le, x[2], call(csp.Max, x[1], x[0], csp.Int(0))))
	m.Minimize(flag)
	return m
}

func TestSlowConvergenceStaysWithinMemory(t *testing.T) {
	const memory = 128 << 20
	m := crawling(1_500_000)
	monitor := limited(m, 1e10)
	if err := Solve(t.Context(), m, Options{Memory: memory}, monitor); err != nil || monitor.Cost != 1 {
		t.Errorf("got %v and cost %d, want the optimum 1", err, monitor.Cost)
	}
	m = crawling(1e15)
	if err := Solve(t.Context(), m, Options{Memory: memory}, limited(m, 2e8)); err != nil && !errors.Is(err, csp.ErrStopped) {
		t.Errorf("got %v, want an answer or a stop", err)
	}
}

func schedule(tasks int) *csp.Model {
	m := &csp.Model{}
	c := &csp.Cumulative{Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(30)}}
	var ends []csp.Expr
	for i, start := range m.NewArray("start", csp.Range(0, 1e7), tasks) {
		length := csp.Int(1 + i*37%101)
		c.Origins, c.Lengths, c.Heights = append(c.Origins, start), append(c.Lengths, length), append(c.Heights, csp.Int(1+i*7%11))
		ends = append(ends, call(csp.Add, start, length))
	}
	m.Add(c)
	m.Minimize(call(csp.Max, ends...))
	return m
}

func TestSchedulesThousandsOfTasks(t *testing.T) {
	m := schedule(4000)
	monitor := limited(m, 5e8)
	monitor.solutions = 1
	if err := Solve(t.Context(), m, Options{Memory: 200 << 20}, monitor); !errors.Is(err, csp.ErrStopped) || monitor.Count != 1 || monitor.Err != nil {
		t.Errorf("got %v, %v and %d solutions, want a stop at the first", err, monitor.Err, monitor.Count)
	}
}

func TestRefusesWhatOutgrowsMemory(t *testing.T) {
	m := schedule(4000)
	var refusal *csp.Error
	if err := Solve(t.Context(), m, Options{Memory: 1 << 16}, limited(m, 1e9)); !errors.Is(err, csp.ErrTooLarge) || !errors.As(err, &refusal) {
		t.Errorf("got %v, want a refusal", err)
	}
}

func BenchmarkSchedule(b *testing.B) {
	m := schedule(4000)
	for b.Loop() {
		monitor := limited(m, 2e9)
		if err := Solve(b.Context(), m, Options{}, monitor); err != nil && !errors.Is(err, csp.ErrStopped) {
			b.Fatal(err)
		}
		b.ReportMetric(float64(monitor.Cost), "makespan")
	}
}
