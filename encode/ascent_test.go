package encode_test

import (
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

func ascendingAtOnce(t *testing.T, opts encode.Options) oracle.Engine {
	brief := worker.Brief{Params: params.Values{}.With(params.AscentTurn.Tunable, 1)}
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		return engine(t, opts)(m, enumerate, worker.WithBrief(monitor, brief))
	}
}

func TestTheAscentAgreesWithEnumeration(t *testing.T) {
	encodings := []string{"auto", "log"}
	for seed := range uint64(300) {
		m := generate.Model(seed, generate.Options{})
		m.Objective = &csp.Objective{Maximize: seed%3 == 0, List: csp.Terms(m.Vars[int(seed)%len(m.Vars)])}
		if err := oracle.Verify(m, ascendingAtOnce(t, encode.Options{Encoding: encodings[seed%2], NoPresolve: true})); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestTheAscentRaisesTheBoundBeforeAnySolution(t *testing.T) {
	var m csp.Model
	pigeons := m.NewArray("pigeon", csp.Range(1, 14), 15)
	for i, x := range pigeons {
		for _, y := range pigeons[:i] {
			m.Add(&csp.Intension{Expr: csp.Ne.Of(x, y)})
		}
	}
	cost, b := m.NewVar("cost", csp.Range(0, 9)), m.NewVar("b", csp.Range(0, 1))
	for value := range csp.Int(2) {
		m.Add(&csp.Intension{Expr: csp.Or.Of(csp.Ge.Of(cost, csp.Int(5)), csp.Eq.Of(b, value))})
	}
	m.Objective = &csp.Objective{List: csp.Terms(cost)}
	monitor := oracle.NewLimited(&m, 50_000_000)
	err := ascendingAtOnce(t, encode.Options{NoPresolve: true})(&m, false, monitor)
	if !slices.Contains(monitor.Bounds, 5) {
		t.Errorf("the bounds are %v, and the search ended with %v", monitor.Bounds, err)
	}
}
