package lower_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/testing/flattest"
)

// With each constraint reified, every assignment is a solution exactly once, and
// shows whether the formula is right there.
func TestEveryKindReifiedAgainstEnumeration(t *testing.T) {
	const mostAssignments = 600
	for _, kind := range generate.Kinds() {
		verified := 0
		for seed := range *seeds / 40 {
			m := generate.Model(seed, generate.Options{Kinds: []string{kind}, Corners: seed%3 != 0})
			if oracle.Space(m) > mostAssignments {
				continue
			}
			flag := &csp.Intension{Expr: m.NewVar("flag", csp.Range(0, 1))}
			reified := &csp.Logic{Op: csp.Iff, Parts: []csp.Constraint{flag, m.Constraints[0]}}
			m.Constraints, m.Objective = []csp.Constraint{reified}, nil
			options := lower.Options{NoSharing: seed%4 == 0, TabulateLimit: 1000 * int64(seed%2)}
			switch err := oracle.Verify(m, engine(options, options, seed%5 < 2)); {
			case err == nil:
				verified++
			case !errors.Is(err, flattest.ErrTooSlow) && !errors.Is(err, csp.ErrTooLarge):
				t.Fatalf("%s, seed %d: %v", kind, seed, err)
			}
		}
		if verified < 5 {
			t.Errorf("%s: only %d models were verified", kind, verified)
		}
	}
}

func TestAConjunctionKeepsItsGlobals(t *testing.T) {
	var m csp.Model
	x := csp.Terms(m.NewArray("x", csp.Range(0, 9), 4)...)
	m.Add(&csp.Logic{Op: csp.And, Parts: []csp.Constraint{&csp.AllDifferent{List: x}}})
	f := must(lower.Lower(&m, lower.Options{}, &work.Meter{}))
	if !slices.ContainsFunc(f.Constraints, func(c flat.Constraint) bool { _, ok := c.(*flat.AllDifferent); return ok }) {
		t.Errorf("got %v", f.Constraints)
	}
}
