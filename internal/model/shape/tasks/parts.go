package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// part is a schedule while it is put together.
type part struct {
	*Schedule
	// facts and costs are left for its rest.
	facts []int32
	costs []addend
}

// parts splits the whole into schedules that share no variable, and keeps those in which
// there is an order to search.
func (r *reader) parts() (found []*Schedule) {
	groups := r.connect()
	byRoot := map[int32]*part{}
	var parts []*part
	partOf := func(v int32) *part { return byRoot[groups.find(v)] }
	ofTask := make([]*part, len(r.drafts))
	number, resourceNumber := make([]int32, len(r.drafts)), slices.Repeat([]int32{nobody}, len(r.whole.Resources))
	for t, d := range r.drafts {
		r.meter.Charge(workPerFact)
		root := groups.find(int32(d.Times[0].Index))
		if byRoot[root] == nil {
			byRoot[root] = &part{Schedule: &Schedule{completion: completion{definitions: r.definitions}}}
			parts = append(parts, byRoot[root])
		}
		p := byRoot[root]
		ofTask[t], number[t], p.Tasks = p, int32(len(p.Tasks)), append(p.Tasks, d.Task)
		for _, m := range d.Modes {
			for at, u := range m.Uses {
				if resourceNumber[u.Resource] == nobody {
					resourceNumber[u.Resource] = p.addResource(r.whole.Resources[u.Resource])
				}
				m.Uses[at].Resource = resourceNumber[u.Resource]
			}
		}
	}
	r.shareOut(ofTask, number)
	for i, f := range r.facts {
		if !f.settled && len(f.scope) > 0 && partOf(f.scope[0]) != nil {
			p := partOf(f.scope[0])
			p.facts = append(p.facts, int32(i))
		}
	}
	for _, a := range r.otherCosts {
		if scope := r.scopeOfTerms(a.atom); len(scope) > 0 && partOf(scope[0]) != nil {
			p := partOf(scope[0])
			p.costs = append(p.costs, a)
		}
	}
	for _, k := range r.whole.ranks {
		p := partOf(int32(k.time.Index))
		p.ranks = append(p.ranks, k)
	}
	for _, s := range r.whole.successions {
		if p := partOf(s.anchor()); p != nil {
			p.successions = append(p.successions, s)
		}
	}
	for _, v := range r.whole.shared {
		if p := partOf(v); p != nil {
			p.shared = append(p.shared, v)
		}
	}
	for _, v := range r.definedInOrder() {
		if scope := r.scopeOf([]*csp.Var{v}); len(scope) > 0 && partOf(scope[0]) != nil {
			p := partOf(scope[0])
			p.derived = append(p.derived, v)
		}
	}
	for _, p := range parts {
		if r.findLine(p); len(p.Resources) > 0 || p.Line != nil {
			r.buildRest(p)
			found = append(found, p.Schedule)
		}
	}
	return found
}

func (p *part) addResource(resource Resource) int32 {
	number := int32(len(p.Resources))
	for i := range resource.Fixed {
		resource.Fixed[i].Resource = number
	}
	p.Resources = append(p.Resources, resource)
	return number
}

// connect joins the variables that anything ties together.
func (r *reader) connect() partition {
	groups := newPartition(len(r.domains))
	joinAll := func(scope []int32) {
		r.meter.Charge(workPerTerm * int64(len(scope)))
		for _, v := range scope {
			groups.join(scope[0], v)
		}
	}
	varOf := func(t int32) int32 { return int32(r.drafts[t].Times[0].Index) }
	for i := range r.facts {
		f := &r.facts[i]
		if !f.settled && f.scope == nil {
			f.scope = r.scopeOf(f.vars())
		}
		joinAll(f.scope)
	}
	for t, d := range r.drafts {
		for _, v := range slices.Concat(d.Times, d.Choices) {
			groups.join(varOf(int32(t)), int32(v.Index))
		}
	}
	for i, users := range r.users() {
		for _, u := range users {
			groups.join(varOf(users[0].task), varOf(u.task))
		}
		if limit := r.whole.Resources[i].Limit; limit != nil && len(users) > 0 {
			joinAll(append(r.scopeOfTerms(limit), varOf(users[0].task)))
		}
	}
	for _, cost := range r.whole.Costs {
		for _, end := range cost.Ends {
			groups.join(varOf(cost.Ends[0].Task), varOf(end.Task))
		}
	}
	for _, s := range r.whole.successions {
		joinAll(append(r.scopeOf(s.successors), s.anchor()))
	}
	for _, a := range r.otherCosts {
		joinAll(r.scopeOfTerms(a.atom))
	}
	if o := r.model.Objective; o != nil && r.objective == nil {
		joinAll(r.scopeOf(o.Scope()))
	}
	return groups
}

// shareOut hands each part what names its tasks, under their new numbers.
func (r *reader) shareOut(ofTask []*part, number []int32) {
	for _, arc := range r.whole.Precedences {
		p := ofTask[arc.Before]
		arc.Before, arc.After = number[arc.Before], number[arc.After]
		p.Precedences = append(p.Precedences, arc)
	}
	for _, arc := range r.whole.Returns {
		p := ofTask[arc.Before]
		arc.Before, arc.After = number[arc.Before], number[arc.After]
		p.Returns = append(p.Returns, arc)
	}
	for _, cost := range r.whole.Costs {
		if len(cost.Ends) == 0 {
			continue
		}
		p := ofTask[cost.Ends[0].Task]
		for i := range cost.Ends {
			cost.Ends[i].Task = number[cost.Ends[i].Task]
		}
		p.Costs = append(p.Costs, cost)
	}
	for _, w := range r.whole.switchings {
		ofTask[w.task].switchings = append(ofTask[w.task].switchings, w)
	}
}

func (r *reader) definedInOrder() (order []*csp.Var) {
	r.stamp++
	var visit func(v *csp.Var)
	visit = func(v *csp.Var) {
		if e := r.definitions[v.Index]; e != nil && r.seen[v.Index] != r.stamp {
			r.seen[v.Index] = r.stamp
			r.meter.Charge(workPerFact)
			for _, needed := range appendVars(nil, e) {
				visit(needed)
			}
			order = append(order, v)
		}
	}
	for _, v := range r.model.Vars {
		visit(v)
	}
	return order
}
