package native_test

import (
	"context"
	"errors"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
	"github.com/tandem-csp/tandem/native"
)

func TestAgreesWithEnumeration(t *testing.T) {
	varOrders := []string{"", "", "", "input", "mrv", "degree", "dom/wdeg"}
	valOrders := []string{"", "", "min", "max", "lcv"}
	for seed := range uint64(3000) {
		options := native.Options{Seed: seed, NoPresolve: seed%3 == 0, VarOrder: varOrders[seed%7], ValOrder: valOrders[seed%5]}
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		err := oracle.Verify(m, func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
			options.Enumerate = enumerate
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

func TestTakesAnotherEnginesIncumbent(t *testing.T) {
	r := &oracle.Recorder{Model: golomb(6)}
	r.Found([]int64{0, 1, 4, 10, 12, 17})
	if err := native.Solve(t.Context(), r.Model, native.Options{}, r); err != nil || r.Count != 1 {
		t.Errorf("%d further solutions after an optimal one; error %v", r.Count-1, err)
	}
}

// impatient cancels a search at its tenth report of work.
type impatient struct {
	oracle.Recorder
	reports int
	cancel  func()
}

func (m *impatient) Spend(int64) bool {
	if m.reports++; m.reports == 10 {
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
	monitor := &impatient{Recorder: oracle.Recorder{Model: m}, cancel: cancel}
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
