package presolve

import (
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// At time 0 the task has no room, and only that makes it absent. At another start it would have.
func TestATaskThatItsOwnResourceRulesOutKeepsItsStart(t *testing.T) {
	m := &csp.Model{}
	chosen, height := m.NewVar("chosen", csp.Range(0, 1)), m.NewVar("height", csp.Range(0, 1))
	start, optional := m.NewVar("start", csp.Range(0, 5)), m.NewVar("optional", csp.Range(0, 5))
	m.Require(csp.Imp.Of(chosen, csp.Eq.Of(optional, start)))
	m.Require(csp.Or.Of(chosen, csp.Eq.Of(optional, csp.Int(0))))
	m.Add(&csp.Cumulative{
		Origins: []csp.Expr{optional, csp.Int(0)}, Lengths: csp.Ints(2, 2), Heights: []csp.Expr{height, csp.Int(2)},
		Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(2)},
	})
	f, err := lower.Lower(m, lower.Options{Keep: flat.AllGlobals}, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	want, err := solve(f, func([]int64) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	r, err := Run(f, Options{Source: m, Params: only("starts"), KeepSolutions: true}, &work.Meter{})
	if err == nil {
		err = verify(f, want, r, true, true)
	}
	if err != nil {
		t.Error(err)
	}
}
