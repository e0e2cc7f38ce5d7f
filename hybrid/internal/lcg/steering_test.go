package lcg

import (
	"testing"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// The learnt clause is "not b, or not c", so a takes part only as the reason for b.
func TestAConflictCreditsTheReasonsOfItsClause(t *testing.T) {
	for _, on := range []bool{true, false} {
		var tunables params.Values
		if !on {
			tunables = tunables.With(params.CreditReasons.Tunable, 0)
		}
		s := New(&work.Meter{}, tunables)
		a, b, c, d := s.NewLit(), s.NewLit(), s.NewLit(), s.NewLit()
		s.AddClause(a.Not(), b)
		s.AddClause(b.Not(), c.Not(), d)
		s.AddClause(b.Not(), c.Not(), d.Not())
		s.Search(Plan{Assume: []Atom{a.Atom(), c.Atom()}, Conflicts: 1})
		if s.Conflicts != 1 || (s.Activity(a) > 0) != on {
			t.Errorf("with the switch %v: %d conflicts, and an activity of %v", on, s.Conflicts, s.Activity(a))
		}
	}
}
