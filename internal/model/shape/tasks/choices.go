package tasks

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Each variable beside the times of a constraint is a choice of one of its tasks, or else a
// switch: a variable that follows from the order of two tasks, as that of a big M does.

// mostChoices bounds the choices of a task, and so the facts that may join it.
const mostChoices = 600

func (r *reader) owns(t, v int32) bool { return r.taskOf[v] == t || slices.Contains(r.owners[v], t) }

func (r *reader) ownsAll(t int32, scope []int32) bool {
	return !slices.ContainsFunc(scope, func(v int32) bool { return !r.owns(t, v) })
}

func (r *reader) claim(t int32, scope ...int32) {
	for _, v := range scope {
		r.meter.Add(workPerTerm + int64(len(r.owners[v])))
		if r.taskOf[v] == nobody && !r.isSwitch[v] && !r.isSuccessor[v] && !r.owns(t, v) {
			r.owners[v] = append(r.owners[v], t)
			r.drafts[t].Choices = append(r.drafts[t].Choices, r.model.Vars[v])
		}
	}
}

func (r *reader) findChoices() {
	var untimed, single, paired []int32
	for i := range r.facts {
		f := &r.facts[i]
		if f.settled {
			continue
		}
		f.scope = r.scopeOf(f.vars())
		switch _, count := r.tasksIn(f.scope); {
		case count == 0 && len(f.scope) <= mostChoices:
			untimed = append(untimed, int32(i))
		case count == 1 && f.expr != nil:
			single = append(single, int32(i))
		case count == 2 && f.expr != nil:
			paired = append(paired, int32(i))
		}
	}
	r.claimByDemands()
	r.findRanks()
	r.claimPlaces(single)
	r.claimByPairs(paired)
	r.claimByLinks()
	r.spreadClaims(untimed)
	r.claimLeftovers(paired)
	r.claimBySingles(single)
	r.claimByObjective()
	r.spreadClaims(untimed)
	for _, i := range slices.Concat(untimed, single) {
		r.attach(i)
	}
}

func (r *reader) claimByDemands() {
	for i := range r.demands {
		d := &r.demands[i]
		scope := r.scopeOfTerms(d.terms()...)
		switch tasks, count := r.tasksIn(scope); {
		case count == 1:
			r.claim(tasks[0], scope...)
			r.drafts[tasks[0]].demands = append(r.drafts[tasks[0]].demands, d)
		case len(scope) > 0:
			r.facts[d.fact].settled = false
		default:
			if use, takes := r.useOf(d, 0, 0); takes {
				r.whole.Resources[use.Resource].Fixed = append(r.whole.Resources[use.Resource].Fixed, use)
			}
		}
	}
}

// findRanks makes switches of a permutation whose members decide the order of two tasks.
func (r *reader) findRanks() {
	for _, l := range r.links {
		if !l.conditional || r.taskOf[l.lower] == r.taskOf[l.upper] {
			continue
		}
		ranks := slices.DeleteFunc(slices.Clone(r.facts[l.fact].scope), func(v int32) bool { return r.permutation[v] == nil || r.owners[v] != nil })
		if len(ranks) == 2 && r.permutation[ranks[0]][0] == r.permutation[ranks[1]][0] {
			r.isSwitch[ranks[0]], r.isSwitch[ranks[1]] = true, true
		}
	}
}

// claimByPairs gives a variable to that task of two beside which it stands more often. One
// that goes to no task in this way, and has few values, is a switch.
func (r *reader) claimByPairs(paired []int32) {
	beside := map[[2]int32]int32{}
	eachOpen := func(visit func(v int32, tasks [2]int32)) {
		for _, i := range paired {
			tasks, _ := r.tasksIn(r.facts[i].scope)
			for _, v := range r.facts[i].scope {
				if r.meter.Charge(workPerTerm); !r.owns(tasks[0], v) && !r.owns(tasks[1], v) && r.taskOf[v] == nobody {
					r.meter.Charge(workPerFact / 2)
					visit(v, tasks)
				}
			}
		}
	}
	eachOpen(func(v int32, tasks [2]int32) {
		beside[[2]int32{v, tasks[0]}]++
		beside[[2]int32{v, tasks[1]}]++
	})
	var claims [][2]int32
	eachOpen(func(v int32, tasks [2]int32) {
		order := cmp.Compare(beside[[2]int32{v, tasks[0]}], beside[[2]int32{v, tasks[1]}])
		if claim := [2]int32{v, tasks[truth(order < 0)]}; order != 0 && !r.isSwitch[v] {
			claims = append(claims, claim)
		} else if order != 0 && r.rankOf(v) == nil {
			r.whole.ranks = append(r.whole.ranks, rank{r.model.Vars[v], r.drafts[claim[1]].Times[0], r.permutation[v]})
		}
	})
	for _, claim := range claims {
		r.claim(claim[1], claim[0])
	}
	eachOpen(func(v int32, _ [2]int32) { r.isSwitch[v] = r.isSwitch[v] || r.owners[v] == nil && r.isBinary(int(v)) })
}

func (r *reader) rankOf(v int32) *rank {
	r.meter.Charge(int64(len(r.whole.ranks)))
	if at := slices.IndexFunc(r.whole.ranks, func(k rank) bool { return k.variable.Index == int(v) }); at >= 0 {
		return &r.whole.ranks[at]
	}
	return nil
}

// claimByLinks gives a task all that decides how far its times lie apart.
func (r *reader) claimByLinks() {
	for _, l := range r.links {
		f := &r.facts[l.fact]
		if tasks, count := r.tasksIn(f.scope); count == 1 && r.taskOf[l.lower] == tasks[0] && l.lower != l.upper {
			r.claim(tasks[0], f.scope...)
			r.drafts[tasks[0]].links = append(r.drafts[tasks[0]].links, l)
		}
	}
}

// claimLeftovers gives away what pairs still need. A variable with a few values that nobody
// has, such as a transport time from a table, is a switch.
func (r *reader) claimLeftovers(paired []int32) {
	for _, i := range paired {
		tasks, _ := r.tasksIn(r.facts[i].scope)
		poorer := tasks[truth(len(r.drafts[tasks[1]].Choices) < len(r.drafts[tasks[0]].Choices))]
		for _, v := range r.facts[i].scope {
			switch {
			case r.owns(tasks[0], v) || r.owns(tasks[1], v) || r.isSuccessor[v]:
			case r.owners[v] == nil && r.permutation[v] == nil:
				r.isSwitch[v] = true
			case r.permutation[v] != nil || r.isBinary(int(v)):
				r.claim(poorer, v)
			}
		}
	}
}

// claimPlaces gives a task the member of a permutation on which its own bounds depend.
func (r *reader) claimPlaces(single []int32) {
	for _, i := range single {
		tasks, _ := r.tasksIn(r.facts[i].scope)
		for _, v := range r.facts[i].scope {
			if r.permutation[v] != nil && len(r.drafts[tasks[0]].Choices) == 0 {
				r.claim(tasks[0], v)
			}
		}
	}
}

// claimBySingles gives a task the variables of the facts on it alone. A wide one, such as its
// earliness, is better left to the rest, and so is one that another task has.
func (r *reader) claimBySingles(single []int32) {
	for _, i := range single {
		scope := r.facts[i].scope
		tasks, _ := r.tasksIn(scope)
		if !slices.ContainsFunc(scope, func(v int32) bool {
			return !r.owns(tasks[0], v) && (r.permutation[v] != nil || r.owners[v] != nil && !r.isBinary(int(v)) || isWide(r.domains[v]))
		}) {
			r.claim(tasks[0], scope...)
		}
	}
}

// claimByObjective covers the length of the last task of a sequence, which nothing follows.
func (r *reader) claimByObjective() {
	if r.objective == nil {
		return
	}
	scope := r.scopeOfTerms(r.objective)
	if tasks, count := r.tasksIn(scope); count == 1 && len(r.drafts[tasks[0]].Choices) == 0 {
		r.claim(tasks[0], slices.DeleteFunc(scope, func(v int32) bool { return r.permutation[v] == nil })...)
	}
}

// spreadClaims follows the facts without times: a task that has all of a fact's claimed
// variables gets the others too. An inequality passes on no wide one, which would be a total.
func (r *reader) spreadClaims(untimed []int32) {
	const mostRounds = 4
	for range mostRounds {
		type gift struct{ task, fact int32 }
		var gifts []gift
		for _, i := range untimed {
			f := &r.facts[i]
			r.meter.Charge(workPerTerm * int64(len(f.scope)))
			claimed := slices.IndexFunc(f.scope, func(v int32) bool { return r.owners[v] != nil })
			if claimed < 0 || !slices.ContainsFunc(f.scope, func(v int32) bool { return r.owners[v] == nil }) {
				continue
			}
			bounding := callOf(f.expr, csp.Lt, csp.Le, csp.Ge, csp.Gt) != nil
			for _, t := range r.owners[f.scope[claimed]] {
				if !slices.ContainsFunc(f.scope, func(v int32) bool {
					return !r.owns(t, v) && (r.owners[v] != nil || r.isSwitch[v] || r.permutation[v] != nil || bounding && !r.isBinary(int(v)))
				}) {
					gifts = append(gifts, gift{t, i})
				}
			}
		}
		for _, g := range gifts {
			r.claim(g.task, r.facts[g.fact].scope...)
		}
		if len(gifts) == 0 {
			return
		}
	}
}

// attach hands a fact to each task that has all its variables. A constraint on one member of
// a permutation stays out, so that each place keeps a mode for each job.
func (r *reader) attach(i int32) {
	f := &r.facts[i]
	if len(f.scope) == 0 {
		f.settled = r.satisfied(f)
		return
	}
	if len(f.scope) == 1 && r.permutation[f.scope[0]] != nil {
		return
	}
	holders := r.owners[f.scope[0]]
	if tasks, count := r.tasksIn(f.scope); count == 1 {
		holders = tasks[:1]
	}
	for _, t := range holders {
		if r.meter.Charge(workPerTerm * int64(len(f.scope))); r.ownsAll(t, f.scope) {
			r.drafts[t].facts, f.settled = append(r.drafts[t].facts, i), true
		}
	}
}
