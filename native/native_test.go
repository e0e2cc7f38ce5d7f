package native_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native"
)

// extremeTuning flips some of the engine's switches, and puts some of its numbers at
// their least, where small models cross them.
func extremeTuning(seed uint64) (v params.Values) {
	random := rand.New(rand.NewPCG(seed, 0))
	for _, t := range params.All() {
		if strings.HasPrefix(t.Name, "native.") && random.IntN(3) == 0 {
			v = v.With(t, t.Min)
		}
	}
	return v
}

func TestAgreesWithEnumeration(t *testing.T) {
	varOrders := []string{"", "", "", "input", "mrv", "degree", "dom/wdeg"}
	valOrders := []string{"", "", "min", "max", "lcv"}
	for seed := range uint64(3000) {
		options := native.Options{Seed: seed, NoPresolve: seed%3 == 0, VarOrder: varOrders[seed%7], ValOrder: valOrders[seed%5]}
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		err := oracle.Verify(m, func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
			options.Enumerate = enumerate
			if seed%4 < 2 {
				monitor = worker.WithBrief(monitor, worker.Brief{Params: extremeTuning(seed)})
			}
			return native.Solve(t.Context(), m, options, monitor)
		})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func queens(n int) *csp.Model {
	m := &csp.Model{}
	q := m.NewArray("q", csp.Range(0, int64(n-1)), n)
	for _, slope := range []int{-1, 0, 1} {
		var lines []csp.Expr
		for i, v := range q {
			lines = append(lines, csp.Add.Of(v, csp.Int(slope*i)))
		}
		m.Add(&csp.AllDifferent{List: lines})
	}
	return m
}

func golomb(marks int) *csp.Model {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, int64(marks*marks)), marks)
	var distances []csp.Expr
	for i := range x {
		for j := range i {
			distances = append(distances, csp.Sub.Of(x[i], x[j]))
		}
	}
	m.Add(&csp.Ordered{List: csp.Terms(x...), Op: csp.Lt}, &csp.AllDifferent{List: distances})
	m.Minimize(x[marks-1])
	return m
}

func TestCountsQueens(t *testing.T) {
	r := &oracle.Recorder{Model: queens(10), Enumerate: true}
	if err := native.Solve(t.Context(), r.Model, native.Options{Enumerate: true}, r); err != nil || r.Count != 724 {
		t.Errorf("%d solutions, want 724; errors %v and %v", r.Count, err, r.Err)
	}
}

func TestProvesOptimumAcrossRestarts(t *testing.T) {
	r := &oracle.Recorder{Model: golomb(8)}
	if err := native.Solve(t.Context(), r.Model, native.Options{}, r); err != nil || r.Cost != 34 || r.Stats["restarts"] == 0 {
		t.Errorf("cost %d, want 34; errors %v and %v; statistics %v", r.Cost, err, r.Err, r.Stats)
	}
}

// Small random models are over before a restart, a neighbourhood or a kick.
func TestAnyTuningProvesTheOptimum(t *testing.T) {
	for seed := range uint64(12) {
		r := &oracle.Recorder{Model: golomb(6)}
		err := native.Solve(t.Context(), r.Model, native.Options{Seed: seed}, worker.WithBrief(r, worker.Brief{Params: extremeTuning(seed)}))
		if err != nil || r.Err != nil || r.Cost != 17 {
			t.Errorf("seed %d: cost %d, want 17; errors %v and %v", seed, r.Cost, err, r.Err)
		}
	}
}

type journal map[string]worker.Tally

func (journal) Strategy(string)        {}
func (j journal) Tally(t worker.Tally) { j[t.Kind+" "+t.Name] = t }

func TestTalliesNameWhatRan(t *testing.T) {
	r, j := &oracle.Recorder{Model: golomb(8)}, journal{}
	if err := native.Solve(t.Context(), r.Model, native.Options{}, worker.WithBrief(r, worker.Brief{Journal: j})); err != nil {
		t.Fatal(err)
	}
	for _, row := range []string{"propagator distinct-values", "strategy declared-wdeg"} {
		if tally := j[row]; min(tally.Work, tally.Calls, tally.Earned) <= 0 {
			t.Errorf("%s: %+v", row, tally)
		}
	}
}

func TestStopsWhereMemoryEnds(t *testing.T) {
	r, full := &oracle.Recorder{Model: queens(600)}, errors.New("full")
	left := int64(3 << 20)
	brief := worker.Brief{Reserve: func(bytes int64) error {
		left -= bytes
		if left < 0 {
			return full
		}
		return nil
	}}
	if err := native.Solve(t.Context(), r.Model, native.Options{}, worker.WithBrief(r, brief)); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
}

func TestTakesAnotherEnginesIncumbent(t *testing.T) {
	r := &oracle.Recorder{Model: golomb(6)}
	r.Found([]int64{0, 1, 4, 10, 12, 17})
	if err := native.Solve(t.Context(), r.Model, native.Options{}, r); err != nil || r.Count != 1 {
		t.Errorf("%d further solutions after an optimal one; error %v", r.Count-1, err)
	}
}

// cancelling cancels a search at its tenth report of work.
type cancelling struct {
	oracle.Recorder
	reports int
	cancel  func()
}

func (m *cancelling) Spend(int64) bool {
	m.reports++
	if m.reports == 10 {
		m.cancel()
	}
	return true
}

func TestSlowConvergenceCanBeStopped(t *testing.T) {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 1e15), 3)
	for i := range x {
		m.Require(csp.Lt.Of(x[i], x[(i+1)%3]))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	monitor := &cancelling{Recorder: oracle.Recorder{Model: m}, cancel: cancel}
	if err := native.Solve(ctx, m, native.Options{NoPresolve: true}, monitor); !errors.Is(err, csp.ErrStopped) || monitor.reports != 10 {
		t.Errorf("error %v after %d reports, want a stop at the tenth", err, monitor.reports)
	}
}

func TestRefusesUnknownOrders(t *testing.T) {
	for _, options := range []native.Options{{VarOrder: "best"}, {ValOrder: "best"}} {
		if r := (&oracle.Recorder{Model: queens(4)}); native.Solve(t.Context(), r.Model, options, r) == nil || r.Count > 0 {
			t.Errorf("%+v was accepted", options)
		}
	}
}

// creeping makes every choice but the last close a cycle of strict inequalities,
// which propagation refutes one value at a time.
func creeping(width int64, escape bool) *csp.Model {
	m := &csp.Model{}
	choice, x := m.NewVar("choice", csp.Range(0, 2)), m.NewArray("x", csp.Range(0, width), 3)
	m.Add(&csp.Ordered{List: csp.Terms(x...), Op: csp.Lt})
	m.Require(csp.Or.Of(csp.Eq.Of(choice, csp.Int(2)), csp.Lt.Of(x[2], x[0])))
	if !escape {
		m.Require(csp.Or.Of(csp.Ne.Of(choice, csp.Int(2)), csp.Lt.Of(x[1], x[0])))
	}
	return m
}

func TestCreepingBoundsNeitherBlockNorMislead(t *testing.T) {
	for _, c := range []struct {
		model     *csp.Model
		solutions int64
	}{{creeping(1e15, true), 1}, {creeping(50_000, false), 0}} {
		r := &oracle.Recorder{Model: c.model}
		if err := native.Solve(t.Context(), c.model, native.Options{}, r); r.Count != c.solutions || r.Err != nil || (err == nil) != (r.Count == 0) {
			t.Errorf("%d solutions, want %d; errors %v and %v", r.Count, c.solutions, err, r.Err)
		}
	}
}

func TestSchedulesManyTasks(t *testing.T) {
	const tasks = 900
	m := &csp.Model{}
	c := &csp.Cumulative{Origins: csp.Terms(m.NewArray("start", csp.Range(0, 1e6), tasks)...), Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(9)}}
	for i := range tasks {
		c.Lengths, c.Heights = append(c.Lengths, csp.Int(1+i%37)), append(c.Heights, csp.Int(1+i%5))
	}
	m.Add(c)
	r := &oracle.Recorder{Model: m}
	if err := native.Solve(t.Context(), m, native.Options{}, r); r.Count != 1 || r.Stats["failures"] > 0 {
		t.Errorf("%d solutions after %d failures, want one after none; errors %v and %v", r.Count, r.Stats["failures"], err, r.Err)
	}
}

func TestPacksManyBoxes(t *testing.T) {
	const boxes = 100
	m := &csp.Model{}
	x, y := m.NewArray("x", csp.Range(0, 70), boxes), m.NewArray("y", csp.Range(0, 70), boxes)
	c := &csp.NoOverlap{}
	for i := range boxes {
		c.Origins = append(c.Origins, csp.Terms(x[i], y[i]))
		c.Lengths = append(c.Lengths, []csp.Expr{csp.Int(1 + i%10), csp.Int(1 + i*i%11)})
	}
	m.Add(c)
	r := &oracle.Recorder{Model: m}
	if err := native.Solve(t.Context(), m, native.Options{}, r); r.Count != 1 || r.Stats["failures"] > 0 {
		t.Errorf("%d solutions after %d failures, want one after none; errors %v and %v", r.Count, r.Stats["failures"], err, r.Err)
	}
}
