package consistency_test

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/consistency"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

// This file states each level as plainly as it can be stated: whatever breaks the
// definition is removed, until nothing does.

func whole(v *csp.Var) csp.Domain { return v.Domain }

func hull(v *csp.Var) csp.Domain { return csp.Range(v.Domain.Min(), v.Domain.Max()) }

func assignments(vars []*csp.Var, of func(*csp.Var) csp.Domain, values []int64) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		if len(vars) == 0 {
			yield(values)
			return
		}
		for value := range of(vars[0]).All() {
			values[vars[0].Index] = value
			for range assignments(vars[1:], of, values) {
				if !yield(values) {
					return
				}
			}
		}
	}
}

func without(vars []*csp.Var, v *csp.Var) []*csp.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(u *csp.Var) bool { return u == v })
}

func wipedOut(m *csp.Model) bool {
	return slices.ContainsFunc(m.Vars, func(v *csp.Var) bool { return len(v.Domain) == 0 })
}

func supported(m *csp.Model, c csp.Constraint, v *csp.Var, value int64, of func(*csp.Var) csp.Domain) bool {
	values := make([]int64, len(m.Vars))
	values[v.Index] = value
	for range assignments(without(csp.Scope(c), v), of, values) {
		if csp.Holds(c, values) {
			return true
		}
	}
	return false
}

// prune removes the values that are doomed, one at a time.
func prune(m *csp.Model, doomed func(v *csp.Var, value int64) bool) {
	for changed := true; changed; {
		changed = false
		for _, v := range m.Vars {
			for value := range v.Domain.All() {
				if !wipedOut(m) && doomed(v, value) {
					v.Domain, changed = v.Domain.Without(csp.Values(value)), true
				}
			}
		}
	}
}

// pruneArcs demands supports for each variable in each constraint whose other
// variables all count.
func pruneArcs(m *csp.Model, counts func(v, other *csp.Var) bool) {
	prune(m, func(v *csp.Var, value int64) bool {
		return slices.ContainsFunc(m.Constraints, func(c csp.Constraint) bool {
			scope := csp.Scope(c)
			exempt := slices.ContainsFunc(without(scope, v), func(u *csp.Var) bool { return !counts(v, u) })
			return (len(scope) == 0 || slices.Contains(scope, v)) && !exempt && !supported(m, c, v, value, whole)
		})
	})
}

func always(_, _ *csp.Var) bool { return true }

func never(_, _ *csp.Var) bool { return false }

func subsets(vars []*csp.Var, most int) (all [][]*csp.Var) {
	all = [][]*csp.Var{nil}
	for _, v := range vars {
		for _, subset := range all {
			if len(subset) < most {
				all = append(all, append(slices.Clone(subset), v))
			}
		}
	}
	return all[1:]
}

// consistentOn returns the test of all constraints that lie within vars.
func consistentOn(m *csp.Model, vars []*csp.Var) func([]int64) bool {
	inside := slices.DeleteFunc(slices.Clone(m.Constraints), func(c csp.Constraint) bool {
		return slices.ContainsFunc(csp.Scope(c), func(v *csp.Var) bool { return !slices.Contains(vars, v) })
	})
	return func(values []int64) bool {
		return !slices.ContainsFunc(inside, func(c csp.Constraint) bool { return !csp.Holds(c, values) })
	}
}

// forbidDeadEnds rules out the consistent assignments of scope that do not extend to v.
func forbidDeadEnds(m *csp.Model, scope []*csp.Var, v *csp.Var) bool {
	before, after := consistentOn(m, scope), consistentOn(m, append(slices.Clone(scope), v))
	table := &csp.Table{Arity: len(scope)}
	for values := range assignments(scope, whole, make([]int64, len(m.Vars))) {
		dead := before(values)
		for range assignments([]*csp.Var{v}, whole, values) {
			dead = dead && !after(values)
		}
		for i := 0; dead && i < len(scope); i++ {
			table.Cells = append(table.Cells, values[scope[i].Index])
		}
	}
	if len(table.Cells) > 0 {
		m.Add(&csp.Extension{List: csp.Terms(scope...), Table: table, Conflicts: true})
	}
	return len(table.Cells) > 0
}

func extendAll(m *csp.Model, size int, counts func(v, other *csp.Var) bool) {
	for changed := true; changed; {
		changed = false
		for _, v := range m.Vars {
			others := slices.DeleteFunc(without(m.Vars, v), func(u *csp.Var) bool { return !counts(u, v) })
			for _, scope := range subsets(others, size) {
				changed = forbidDeadEnds(m, scope, v) || changed
			}
		}
	}
	pruneArcs(m, never)
}

func eliminateBuckets(m *csp.Model, order []*csp.Var) {
	for i, declared := range slices.Backward(order) {
		v := m.Vars[declared.Index]
		var parents []*csp.Var
		for _, u := range order[:i] {
			if u = m.Vars[u.Index]; slices.ContainsFunc(m.Constraints, func(c csp.Constraint) bool {
				return slices.Contains(csp.Scope(c), u) && slices.Contains(csp.Scope(c), v)
			}) {
				parents = append(parents, u)
			}
		}
		if len(parents) > 0 && !forbidDeadEnds(m, parents, v) {
			m.Add(&csp.Extension{List: csp.Terms(parents...), Table: csp.NewTable(len(parents)), Conflicts: true})
		}
	}
	pruneArcs(m, never)
}

func statementsOf(m *csp.Model) (statements []csp.Constraint) {
	for _, c := range m.Constraints {
		statements = slices.AppendSeq(statements, remodel.Statements(c, false))
	}
	return statements
}

func closeByDefinition(original *csp.Model, o consistency.Options) *csp.Model {
	m := assigned(original, o)
	m.Constraints = statementsOf(m)
	name, number, _ := strings.Cut(o.Level, ":")
	k, _ := strconv.Atoi(number)
	if slices.Contains([]string{"ac1", "ac3", "pc", "dac", "dpc"}, name) {
		m.Constraints, k = slices.DeleteFunc(m.Constraints, func(c csp.Constraint) bool { return len(csp.Scope(c)) > 2 }), 3
	}
	precedes := func(v, u *csp.Var) bool {
		return slices.Index(o.Order, original.Vars[v.Index]) < slices.Index(o.Order, original.Vars[u.Index])
	}
	switch name {
	case "nc":
		pruneArcs(m, never)
	case "fc":
		given := slices.Collect(maps.Keys(o.Assign))
		pruneArcs(m, func(_, u *csp.Var) bool { return slices.Contains(given, original.Vars[u.Index]) })
	case "ac1", "ac3", "gac":
		pruneArcs(m, always)
	case "dac":
		pruneArcs(m, precedes)
	case "bc":
		prune(m, func(v *csp.Var, value int64) bool {
			return (value == v.Domain.Min() || value == v.Domain.Max()) && slices.ContainsFunc(m.Constraints, func(c csp.Constraint) bool {
				return slices.Contains(csp.Scope(c), v) && !supported(m, c, v, value, hull)
			})
		})
	case "sac":
		prune(m, func(v *csp.Var, value int64) bool {
			trial := remodel.WithConstraints(m, m.Constraints)
			trial.Vars[v.Index].Domain = csp.Values(value)
			pruneArcs(trial, always)
			return wipedOut(trial)
		})
	case "pc", "k":
		extendAll(m, k-1, always)
	case "dpc", "dic":
		extendAll(m, k-1, precedes)
	case "adc":
		eliminateBuckets(m, o.Order)
	}
	return m
}

// matchesDefinition compares the domains and, where constraints are induced,
// which assignments of each few variables are consistent.
func matchesDefinition(m *csp.Model, o consistency.Options, got *consistency.Result) error {
	want := closeByDefinition(m, o)
	if got.Refuted != wipedOut(want) {
		return fmt.Errorf("refuted is %v", got.Refuted)
	} else if got.Refuted {
		return nil
	}
	for i, v := range want.Vars {
		if d := got.Model.Vars[i].Domain; !slices.Equal(d, v.Domain) {
			return fmt.Errorf("%s is %v, want %v", v.Name, d, v.Domain)
		}
	}
	induced := remodel.WithConstraints(want, statementsOf(got.Model))
	if got.Skipped > 0 {
		induced.Constraints = slices.DeleteFunc(induced.Constraints, func(c csp.Constraint) bool { return len(csp.Scope(c)) > 2 })
	}
	wantSubsets := subsets(want.Vars, 3)
	for i, scope := range subsets(induced.Vars, 3) {
		allows, should := consistentOn(induced, scope), consistentOn(want, wantSubsets[i])
		for values := range assignments(scope, whole, make([]int64, len(m.Vars))) {
			if allows(values) != should(values) {
				return fmt.Errorf("%v is consistent on %v: %v", values, scope, allows(values))
			}
		}
	}
	return nil
}
