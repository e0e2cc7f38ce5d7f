package backtrack

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/internal/limit"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

// test is a constraint, or the demand to beat the best solution.
type test struct {
	scope []*csp.Var
	// constraint is nil for the objective.
	constraint csp.Constraint
	// open counts the unassigned variables, and weight the failures caused.
	open, weight int
}

const (
	// maxTests keeps the pairs of allDifferent constraints within a gibibyte.
	maxTests     = 5_000_000
	bytesPerTest = 200
	// Work units, about nanoseconds.
	workPerCheck    = 60
	workPerVariable = 10
)

// load builds the tests, and makes the domains node consistent, as the textbooks
// assume. It reports whether a solution is still possible.
func (s *search) load() bool {
	n := len(s.model.Vars)
	s.values = make([]int64, n)
	s.tests = make([][]*test, n)
	s.domains = make([]csp.Domain, n)
	s.depths = slices.Repeat([]int{unassigned}, n)
	for i, v := range s.model.Vars {
		s.domains[i] = v.Domain
	}
	for _, c := range s.model.Constraints {
		for part := range remodel.Statements(c, true) {
			s.add(&test{scope: csp.Scope(part), constraint: part})
			if s.Err() != nil {
				return false
			}
		}
	}
	if o := s.model.Objective; o != nil {
		s.add(&test{scope: o.Scope()})
	}
	for _, t := range s.all {
		if t.open == 0 && !s.passes(t) || t.open == 1 && !s.applyUnary(t) {
			return false
		}
	}
	return s.Err() == nil
}

// applyUnary leaves a wide domain to the search, which may need few of its values.
func (s *search) applyUnary(t *test) bool {
	const wideDomain = 1 << 20
	v := t.scope[0].Index
	if s.Search != "fc" && s.domains[v].Size() > wideDomain {
		return true
	}
	if t.constraint != nil {
		s.tests[v] = slices.DeleteFunc(s.tests[v], func(other *test) bool { return other == t })
	}
	return s.filter(t)
}

func (s *search) add(t *test) {
	t.open, t.weight = len(t.scope), 1
	for _, v := range t.scope {
		s.tests[v.Index] = append(s.tests[v.Index], t)
	}
	s.all = append(s.all, t)
	if len(s.all) > maxTests {
		s.Stop(limit.TooLarge("the search would hold over %d constraints and pairs", maxTests))
	}
	if len(s.all)%(limit.Step/bytesPerTest) == 0 {
		limit.Reserve(s.Meter, limit.Step)
	}
	s.Spend(5 * workPerCheck)
}

// passes is one constraint check.
func (s *search) passes(t *test) bool {
	s.checks++
	s.Spend(workPerCheck + workPerVariable*int64(len(t.scope)))
	if t.constraint == nil {
		return s.improves()
	}
	return csp.Holds(t.constraint, s.values)
}

func (s *search) improves() bool {
	o := s.model.Objective
	cost := o.Cost(s.values)
	if cost == nil || s.Enumerate {
		return cost != nil
	}
	incumbent, best := s.monitor.Incumbent()
	return incumbent == nil || o.Better(cost, []int64{best})
}

// lastOpen returns the one unassigned variable of t.
func (s *search) lastOpen(t *test) int {
	return t.scope[slices.IndexFunc(t.scope, func(v *csp.Var) bool { return s.depths[v.Index] == unassigned })].Index
}

// supported returns the values of d that pass t, whose one unassigned variable is v.
func (s *search) supported(t *test, v int, d csp.Domain) (kept csp.Domain) {
	for value := range d.All() {
		s.values[v] = value
		if s.Err() != nil {
			break
		}
		if !s.passes(t) {
			continue
		}
		if last := len(kept) - 1; last >= 0 && kept[last].Max == value-1 {
			kept[last].Max = value
		} else {
			kept = append(kept, csp.Interval{Min: value, Max: value})
		}
	}
	return kept
}
