package presolve

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// maxDisjunctive bounds the sets of tasks that are looked into or made. Engines order
// each pair, and past this many the pairs cost more than they bring.
const maxDisjunctive = 100

// task has a length that is a variable or, where that is Zero, a constant.
type task struct {
	start, length flat.Var
	fixedLength   int64
}

// schedule is the graph of the tasks that cannot overlap.
type schedule struct {
	*presolver
	conflictGraph
	tasks   []task
	numbers map[task]int32
	// sets holds the tasks of the Disjunctive constraints, by the position of each.
	sets []taskSet
}

type taskSet struct {
	constraint int
	tasks      []int32
}

// mergeDisjunctives gathers tasks that cannot overlap into large Disjunctive
// constraints, whose propagators reason on sets (Baptiste and Le Pape, "Constraint
// propagation and decomposition techniques for highly disjunctive and highly
// cumulative project scheduling problems", 2000). The sources are tasks too tall to
// share a Cumulative, smaller Disjunctives, and pairs that are ordered one way or the other.
func (p *presolver) mergeDisjunctives() {
	for i, c := range p.constraints {
		if c, ok := c.(*flat.Cumulative); ok {
			p.separateTallTasks(i, c)
		}
	}
	s := &schedule{presolver: p, numbers: map[task]int32{}}
	s.addOrderedPairs()
	s.addDisjunctives()
	if len(s.sets) < 2 {
		return
	}
	s.link(p, len(s.tasks))
	slices.SortStableFunc(s.sets, func(a, b taskSet) int { return len(b.tasks) - len(a.tasks) })
	setsOf := newLists(len(s.tasks), func(put func(task, set int32)) {
		for i, set := range s.sets {
			put(set.tasks[0], int32(i))
		}
	})
	for _, set := range s.sets {
		if p.model.Constraints[set.constraint] != nil && !p.stopped() {
			s.enlarge(set, setsOf)
		}
	}
}

// separateTallTasks takes the most tasks of which no two fit under the limit together.
func (p *presolver) separateTallTasks(i int, c *flat.Cumulative) {
	var tall []int
	for k := range c.Starts {
		if p.Min(c.Lengths[k]) > 0 {
			tall = append(tall, k)
		}
	}
	p.charge(workPerRewrite * len(tall))
	height := func(k int) int64 { return p.Min(c.Heights[k]) }
	slices.SortStableFunc(tall, func(a, b int) int { return cmp.Compare(height(b), height(a)) })
	n := 1
	for n < len(tall) && height(tall[n-1])+height(tall[n]) > p.Max(c.Limit) {
		n++
	}
	if n < 2 || n > maxDisjunctive {
		return
	}
	apart := &flat.Disjunctive{}
	for _, k := range slices.Sorted(slices.Values(tall[:n])) {
		apart.Starts, apart.Lengths = append(apart.Starts, c.Starts[k]), append(apart.Lengths, c.Lengths[k])
	}
	p.add(apart, i)
	p.earned++
	if n < len(c.Starts) {
		return
	}
	p.drop(i)
	for _, h := range c.Heights {
		p.add(p.linear([]flat.Term{h.Times(1), c.Limit.Times(-1)}, flat.Le, 0, flat.True), i)
	}
}

func (s *schedule) number(t task) int32 {
	s.charge(workPerLookup)
	if t.length != flat.Zero && s.Fixed(t.length) {
		t = task{start: t.start, fixedLength: s.Min(t.length)}
	}
	if _, known := s.numbers[t]; !known {
		s.numbers[t] = int32(len(s.tasks))
		s.tasks = append(s.tasks, t)
	}
	return s.numbers[t]
}

func (s *schedule) addSet(constraint int, tasks []int32) {
	s.charge(workPerOccurrence * len(tasks) * len(tasks))
	for i, t := range tasks {
		for _, other := range tasks[:i] {
			s.conflictGraph.add(t, other, constraint)
		}
	}
	s.sets = append(s.sets, taskSet{constraint, tasks})
}

func (s *schedule) addDisjunctives() {
	for i, c := range s.constraints {
		c, ok := c.(*flat.Disjunctive)
		if !ok || len(c.Starts) > maxDisjunctive || s.stopped() {
			continue
		}
		var tasks []int32
		for k, start := range c.Starts {
			tasks = append(tasks, s.number(task{start: start, length: c.Lengths[k]}))
		}
		// A task that is listed twice makes the constraint fail, which no clique would say.
		slices.Sort(tasks)
		if len(slices.Compact(slices.Clone(tasks))) == len(tasks) {
			s.addSet(i, tasks)
		}
	}
}

// addOrderedPairs finds "g implies x + a <= y" followed by "not g implies y + b <= x",
// as lowering writes them, where nothing else reads g. Variables with few values are
// rarely times, and do better without the reasoning on sets.
func (s *schedule) addOrderedPairs() {
	minHorizon := int64(params.PresolveHorizon.In(s.options.Params))
	var mentions []int32
	all := s.model.Constraints
	for i := 0; i+1 < len(all); i++ {
		first, later, condition := precedence(all[i])
		if condition == flat.True {
			continue
		}
		second, earlier, opposite := precedence(all[i+1])
		if opposite != condition.Not() || later != second.start || earlier != first.start {
			continue
		}
		if mentions == nil {
			mentions = s.mentions()
		}
		private := mentions[condition.Var] == 2 && !s.declared[condition.Var] && s.IsBool(condition.Var) && s.open(condition)
		if private && min(s.Domains[earlier].Size(), s.Domains[later].Size()) >= minHorizon {
			s.addSet(i, []int32{s.number(first), s.number(second)})
			i++
		}
	}
}

// precedence reads c as "the task ends before later". The condition is True if it is
// no such constraint.
func precedence(c flat.Constraint) (t task, later flat.Var, condition flat.Lit) {
	sum, ok := c.(*flat.Linear)
	if !ok || sum.Rel != flat.Le || len(sum.Terms) != 2 || sum.RHS >= 0 || sum.RHS < -csp.MaxValue {
		return t, later, flat.True
	}
	x, y := sum.Terms[0], sum.Terms[1]
	if x.Coeff < 0 {
		x, y = y, x
	}
	if x.Coeff != 1 || y.Coeff != -1 {
		return t, later, flat.True
	}
	return task{start: x.Var, fixedLength: -sum.RHS}, y.Var, sum.If
}

// enlarge grows a set into a maximal clique, which replaces all the sets within it.
func (s *schedule) enlarge(set taskSet, setsOf *lists) {
	clique := s.grow(s.presolver, set.tasks)
	var within []int
	for _, t := range clique {
		for _, k := range setsOf.of(t) {
			other := s.sets[k]
			s.charge(workPerOccurrence * len(other.tasks))
			if s.model.Constraints[other.constraint] != nil && isSubset(other.tasks, clique) {
				within = append(within, other.constraint)
			}
		}
	}
	// A clique pays if it stands for several sets, and not just for a few stray pairs.
	if len(within) < 2 || len(clique) > maxDisjunctive || len(set.tasks) == 2 && len(within) < len(clique) {
		return
	}
	for _, i := range within {
		if first, isPair := s.model.Constraints[i].(*flat.Linear); isPair {
			s.remove(first.If.Var, first)
			s.drop(i + 1)
		}
		s.drop(i)
	}
	merged := &flat.Disjunctive{}
	for _, number := range clique {
		t := &s.tasks[number]
		if t.length == flat.Zero {
			t.length = s.newVar(csp.Range(t.fixedLength, t.fixedLength))
		}
		merged.Starts, merged.Lengths = append(merged.Starts, t.start), append(merged.Lengths, t.length)
	}
	s.presolver.add(merged, set.constraint)
}

func isSubset(items, sorted []int32) bool {
	return !slices.ContainsFunc(items, func(item int32) bool {
		_, found := slices.BinarySearch(sorted, item)
		return !found
	})
}
