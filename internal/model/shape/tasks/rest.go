package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// buildRest makes a model of the facts and costs of a part that are not understood, with the
// definitions that they need.
func (r *reader) buildRest(p *part) {
	if p.Line == nil || !p.Line.Binding {
		r.restoreSharedSwitches(p)
	}
	var objective *csp.Objective
	if o := r.model.Objective; o != nil && r.objective == nil {
		objective = &csp.Objective{Maximize: o.Maximize, Aggregate: o.Aggregate, List: o.List, Coeffs: o.Coeffs}
	} else if len(p.costs) > 0 {
		objective = &csp.Objective{}
		for _, a := range p.costs {
			objective.List, objective.Coeffs = append(objective.List, a.atom), append(objective.Coeffs, csp.Int(a.coeff))
		}
	}
	constraints, vars := r.gather(p, objective)
	if len(vars) == 0 {
		return
	}
	given := map[int32]bool{}
	for i := range p.switchings {
		w := &p.switchings[i]
		for _, v := range w.switches {
			if r.seen[v] == r.stamp && !given[v] {
				w.watched, given[v] = true, true
			}
		}
	}
	for _, k := range p.ranks {
		given[int32(k.variable.Index)] = true
	}
	for _, resource := range p.Resources {
		if v := resource.Limit; v != nil && r.definitions[v.Index] == nil {
			given[int32(v.Index)] = true
		}
	}
	isGiven := func(v *csp.Var) bool {
		return r.taskOf[v.Index] != nobody || r.owners[v.Index] != nil || r.isSuccessor[v.Index] || given[int32(v.Index)]
	}
	slices.SortFunc(vars, func(a, b *csp.Var) int {
		return int(truth(isGiven(b))-truth(isGiven(a)))*len(r.domains) + a.Index - b.Index
	})

	m, copies := &csp.Model{Objective: objective}, map[*csp.Var]*csp.Var{}
	for _, v := range vars {
		r.meter.Charge(workPerFact)
		copies[v] = m.NewVar(v.Name, r.domains[v.Index])
		p.Rest.Given += int(truth(isGiven(v)))
	}
	var rename func(e csp.Expr) csp.Expr
	rename = func(e csp.Expr) csp.Expr {
		r.meter.Charge(workPerTerm)
		switch e := e.(type) {
		case *csp.Var:
			return copies[e]
		case *csp.Call:
			return e.Op.Of(each(len(e.Args), func(i int) csp.Expr { return rename(e.Args[i]) })...)
		}
		return e
	}
	for _, c := range constraints {
		m.Add(csp.Map(c, rename))
	}
	if objective != nil {
		list, coeffs := objective.List, objective.Coeffs
		objective.List = each(len(list), func(i int) csp.Expr { return rename(list[i]) })
		if coeffs != nil {
			objective.Coeffs = each(len(coeffs), func(i int) csp.Expr { return rename(coeffs[i]) })
		}
	}
	// Sums that the reader has rearranged may be too large, where the model's own were not.
	if m.Validate() == nil {
		p.Rest.Model, p.Rest.Vars = m, vars
	} else {
		p.Rest = Rest{}
	}
}

// restoreSharedSwitches returns to the rest the facts that keep several pairs in one order.
func (r *reader) restoreSharedSwitches(p *part) {
	if len(p.shared) == 0 {
		return
	}
	for i, f := range r.facts {
		r.meter.Charge(workPerFact)
		if f.settled && slices.ContainsFunc(f.scope, func(v int32) bool { _, found := slices.BinarySearch(p.shared, v); return found }) {
			p.facts = append(p.facts, int32(i))
		}
	}
}

// gather returns the constraints of a rest and their variables, which it marks as seen.
func (r *reader) gather(p *part, objective *csp.Objective) (constraints []csp.Constraint, vars []*csp.Var) {
	r.stamp++
	taken := map[int32]bool{}
	queue := slices.Clone(p.facts)
	var meet func(list ...*csp.Var)
	meet = func(list ...*csp.Var) {
		for _, v := range list {
			if r.seen[v.Index] == r.stamp {
				continue
			}
			r.seen[v.Index], vars = r.stamp, append(vars, v)
			// A table is stated column by column, so that no other column comes with it.
			if table := callOf(r.definitions[v.Index], lookup); table != nil {
				constraints = append(constraints, &csp.Element{List: table.Args[1].(*csp.Call).Args, Index: table.Args[0], Condition: csp.Condition{Op: csp.Eq, Operand: v}})
				meet(appendVars(nil, table)...)
			} else if r.definitions[v.Index] != nil {
				queue = append(queue, r.defining[v.Index])
			}
		}
	}
	if objective != nil {
		meet(objective.Scope()...)
	}
	for _, resource := range p.Resources {
		if resource.Limit != nil {
			meet(resource.Limit)
		}
	}
	for at := 0; at < len(queue); at++ {
		if i := queue[at]; !taken[i] {
			r.meter.Charge(3 * workPerFact)
			taken[i] = true
			c := r.facts[i].constraint()
			constraints = append(constraints, c)
			meet(csp.Scope(c)...)
		}
	}
	return constraints, vars
}
