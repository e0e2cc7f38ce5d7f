package consistency

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// strongConsistency makes each consistent assignment of up to level.size
// variables extend to any other (Freuder, 1978). Only that one's neighbours can block it.
func strongConsistency(_ context.Context, n *network) bool {
	if !n.fitsUndirected() {
		return false
	}
	for before := -1; before != n.removals; {
		before = n.removals
		for _, v := range n.model.Vars {
			if !n.extendSubsets(n.neighbours(v, nil), v) {
				return false
			}
		}
	}
	return true
}

// directionalConsistency does the same for each variable and its earlier
// neighbours, from the last variable to the first, which takes one pass.
func directionalConsistency(ctx context.Context, n *network) bool {
	if !n.chooseOrder(ctx) {
		return false
	}
	passed := make([]bool, len(n.domains))
	for _, v := range slices.Backward(n.Order) {
		passed[v.Index] = true
		parents := n.neighbours(v, passed)
		if n.level.size != wholeBucket {
			if !n.extendSubsets(parents, v) {
				return false
			}
			continue
		}
		// The parents are joined even where no tuple of theirs is forbidden.
		if len(parents) > 1 {
			n.inducedOn(parents)
		}
		if len(parents) > 0 && !n.extendTo(parents, v) {
			return false
		}
	}
	return true
}

// neighbours returns them sorted by index. It leaves out the constraints that
// reach another variable which has been passed.
func (n *network) neighbours(v *csp.Var, passed []bool) (vars []*csp.Var) {
	for _, c := range n.on[v.Index] {
		if passed == nil || !slices.ContainsFunc(c.scope, func(u *csp.Var) bool { return u != v && passed[u.Index] }) {
			vars = append(vars, c.scope...)
		}
	}
	vars = slices.DeleteFunc(vars, func(u *csp.Var) bool { return u == v })
	slices.SortFunc(vars, func(a, b *csp.Var) int { return a.Index - b.Index })
	return slices.Compact(vars)
}

// extendSubsets goes from small subsets to large, so that each conflict is
// recorded on as few variables as possible.
func (n *network) extendSubsets(vars []*csp.Var, v *csp.Var) bool {
	var choose func(chosen, rest []*csp.Var) bool
	choose = func(chosen, rest []*csp.Var) bool {
		if len(chosen) == cap(chosen) {
			return n.extendTo(chosen, v)
		}
		for i := 0; len(rest)-i >= cap(chosen)-len(chosen); i++ {
			if !choose(append(chosen, rest[i]), rest[i+1:]) {
				return false
			}
		}
		return true
	}
	for size := 1; size <= min(n.level.size, len(vars)); size++ {
		if !choose(make([]*csp.Var, 0, size), vars) {
			return false
		}
	}
	return true
}

// within returns the constraints on v whose other variables are among vars.
func (n *network) within(vars []*csp.Var, v *csp.Var) (found []*constraint) {
	outside := func(u *csp.Var) bool { return u != v && !slices.Contains(vars, u) }
	n.Spend(10 * int64(1+len(n.on[v.Index])))
	for _, c := range n.on[v.Index] {
		if len(c.scope) > 1 && !slices.ContainsFunc(c.scope, outside) {
			found = append(found, c)
		}
	}
	return found
}

func (n *network) allHold(constraints []*constraint) bool {
	return !slices.ContainsFunc(constraints, func(c *constraint) bool { return !n.holds(c) })
}

// extendTo forbids each consistent assignment of scope that leaves v no value.
func (n *network) extendTo(scope []*csp.Var, v *csp.Var) bool {
	blockers := n.within(scope, v)
	if len(blockers) == 0 {
		return n.Err() == nil
	}
	tests := make([][]*constraint, len(scope))
	for i, u := range scope {
		tests[i] = n.within(scope[:i], u)
	}
	var assign func(i int) bool
	assign = func(i int) bool {
		if i == len(scope) {
			return n.hasValue(v, blockers) || n.forbid(scope, v, blockers)
		}
		for value := range n.listable(scope[i]).All() {
			n.values[scope[i].Index] = value
			if n.allHold(tests[i]) && !assign(i+1) {
				return false
			}
		}
		return n.Err() == nil
	}
	return assign(0)
}

func (n *network) hasValue(v *csp.Var, constraints []*constraint) bool {
	for value := range n.listable(v).All() {
		n.values[v.Index] = value
		if n.allHold(constraints) {
			return true
		}
	}
	return false
}

// forbid rules out the current assignment of scope, under which blockers leave
// v no value.
func (n *network) forbid(scope []*csp.Var, v *csp.Var, blockers []*constraint) bool {
	why := Removal{Blocked: v}
	if n.Trace != nil {
		for _, c := range blockers {
			if len(n.failing(v, func() bool { return n.holds(c) })) > 0 {
				why.Causes = append(why.Causes, c.Constraint)
			}
		}
	}
	if len(scope) == 1 || n.Err() != nil {
		return n.remove(scope[0], csp.Values(n.values[scope[0].Index]), why)
	}
	n.removals++
	n.inducedOn(scope).forbidden[string(n.tupleKey(scope))] = struct{}{}
	if n.Trace != nil {
		for _, u := range scope {
			why.Vars, why.Values = append(why.Vars, u), append(why.Values, csp.Values(n.values[u.Index]))
		}
		n.Trace(why)
	}
	return true
}
