package post

import (
	"errors"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

func atMost(v flat.Var, value int64) flat.Lit  { return flat.Lit{Var: v, Rel: flat.Le, Value: value} }
func atLeast(v flat.Var, value int64) flat.Lit { return atMost(v, value-1).Not() }
func is(v flat.Var, value int64) flat.Lit      { return flat.Lit{Var: v, Rel: flat.Eq, Value: value} }
func not(v flat.Var, value int64) flat.Lit     { return is(v, value).Not() }

func lits(list ...flat.Lit) []flat.Lit { return list }

// each says the same of several variables.
func each(vars []flat.Var, say func(flat.Var, int64) flat.Lit, values ...int64) (list []flat.Lit) {
	for _, v := range vars {
		for _, value := range values {
			list = append(list, say(v, value))
		}
	}
	return list
}

func weighted(vars []flat.Var, coeffs ...int64) (terms []flat.Term) {
	for i, v := range vars {
		terms = append(terms, flat.Term{Coeff: coeffs[i], Var: v})
	}
	return terms
}

var conflict = lits(flat.False)

// pruning is something that propagation must derive from some decisions.
type pruning struct {
	name string
	// by names the propagator that must earn it, unless that is the solver's core.
	by string
	// least lists the tunables to put at their least.
	least []*params.Tunable
	make  func(k *sketch) (given, derived []flat.Lit)
}

func off(tunables ...*params.Tunable) []*params.Tunable { return tunables }

var prunings = []pruning{
	{"a sum caps an integer", "sum", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(3, 0, 99)
		k.add(&flat.Linear{Terms: weighted(x, 1, 2, 3), Rel: flat.Le, RHS: 100})
		return lits(atLeast(x[0], 30), atLeast(x[1], 20)), lits(atMost(x[2], 10))
	}},
	{"a sum denies a literal", "sum", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(4, 0, 1)
		k.add(&flat.Linear{Terms: weighted(x, 3, 2, 2, 1), Rel: flat.Le, RHS: 4})
		return lits(is(x[0], 1)), lits(is(x[1], 0), is(x[2], 0))
	}},
	{"a sum denies its condition", "sum", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, on := k.vars(3, 0, 99), k.vars(1, 0, 1)[0]
		k.add(&flat.Linear{Terms: weighted(x, 1, 1, 1), Rel: flat.Le, RHS: 50, If: is(on, 1)})
		return each(x, atLeast, 17), lits(is(on, 0))
	}},
	{"a difference pushes a bound and denies a condition", "", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, on := k.vars(3, 0, 99), k.vars(1, 0, 1)[0]
		k.add(&flat.Linear{Terms: minus(x[0], x[1]), Rel: flat.Le, RHS: -5}, &flat.Linear{Terms: minus(x[1], x[2]), Rel: flat.Le, If: is(on, 1)})
		return lits(atMost(x[2], 14), atLeast(x[0], 10)), lits(atLeast(x[1], 15), is(on, 0))
	}},
	{"a condition sets off its difference", "", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, on := k.vars(2, 0, 99), k.vars(1, 0, 1)[0]
		k.add(&flat.Linear{Terms: minus(x[0], x[1]), Rel: flat.Le, RHS: -5, If: is(on, 1)})
		return lits(is(on, 1)), lits(atLeast(x[1], 5), atMost(x[0], 94))
	}},
	{"one literal excludes the others", "", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(6, 0, 1)
		k.add(&flat.Linear{Terms: weighted(x, 1, 1, 1, 1, 1, 1), Rel: flat.Le, RHS: 1})
		return lits(is(x[0], 1)), each(x[1:], is, 0)
	}},
	{"bounds and values follow each other", "", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(3, 0, 99)
		given = lits(not(x[0], 11), not(x[0], 10), atLeast(x[0], 10), is(x[1], 7), atMost(x[2], 50), not(x[2], 50), atLeast(x[2], 49))
		return given, lits(atLeast(x[0], 12), not(x[0], 5), atMost(x[1], 7), atLeast(x[1], 7), not(x[1], 8), is(x[2], 49))
	}},
	{"two variables fill an interval", "hall-intervals", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(4, 0, 9999)
		k.add(distinct(x))
		return slices.Concat(each(x[:3], atLeast, 5), each(x[:2], atMost, 6), lits(atMost(x[3], 6))), lits(atLeast(x[2], 7), atMost(x[3], 4))
	}},
	{"two variables need two values", "matching", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(4, 0, 5)
		k.add(distinct(x))
		return each(x[:2], not, 0, 2, 4, 5), each(x[2:], not, 1, 3)
	}},
	{"lists that agree so far differ in the last place", "distinct-lists", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, y := k.vars(3, 0, 1), k.vars(3, 0, 1)
		k.add(&flat.DistinctLists{Lists: [][]flat.Var{x, y}})
		return append(each(x, is, 1), is(y[0], 1), is(y[2], 1)), lits(is(y[1], 0))
	}},
	{"a path may not close early", "circuit", nil, func(k *sketch) (given, derived []flat.Lit) {
		next := k.vars(6, 0, 5)
		k.add(distinct(next), &flat.Circuit{Next: next})
		return lits(not(next[5], 5), is(next[1], 2), is(next[2], 3)), lits(not(next[3], 1))
	}},
	{"a cycle leaves out the rest", "circuit", nil, func(k *sketch) (given, derived []flat.Lit) {
		next := k.vars(5, 0, 4)
		k.add(distinct(next), &flat.Circuit{Next: next})
		return lits(is(next[1], 2), is(next[2], 1)), lits(is(next[0], 0), is(next[3], 3))
	}},
	{"a cost follows the entries that are left", "look-up", nil, func(k *sketch) (given, derived []flat.Lit) {
		index, cost := k.vars(1, 0, 4)[0], k.vars(1, 0, 999)[0]
		k.add(&flat.Element{List: k.constants(300, 100, 500, 900, 200), Index: index, Result: cost})
		return lits(not(index, 1), atMost(cost, 800)), lits(atLeast(cost, 200), not(index, 3), atMost(cost, 500))
	}},
	{"an element lies within its items", "element-bounds", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, index := k.vars(4, 0, 9999), k.vars(1, 0, 2)[0]
		k.add(&flat.Element{List: x[:3], Index: index, Result: x[3]})
		return slices.Concat(lits(not(index, 1)), each([]flat.Var{x[0], x[2]}, atLeast, 40), each(x[:3], atMost, 70)), lits(atLeast(x[3], 40), atMost(x[3], 70))
	}},
	{"the last candidate reaches the maximum", "maximum", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(4, 0, 99)
		k.add(&flat.Extremum{Vars: x[:3], Largest: true, Result: x[3]})
		return append(each(x[:2], atMost, 30), atMost(x[2], 60), atLeast(x[3], 40)), lits(atLeast(x[2], 40), atMost(x[3], 60))
	}},
	{"a product bounds its result and its factors", "product", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(3, 0, 999)
		k.add(&flat.Product{X: x[0], Y: x[1], Result: x[2]})
		return lits(atLeast(x[0], 5), atLeast(x[1], 7), atMost(x[2], 50)), lits(atLeast(x[2], 35), atMost(x[0], 7), atMost(x[1], 10))
	}},
	{"a value loses its last tuple", "table", off(params.TableDensity.Tunable), func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(3, 0, 2)
		k.add(&flat.Table{Vars: x, Tuples: &csp.Table{Arity: 3, Cells: []int64{0, 0, 0, 1, 1, 1, 2, 2, 0, 0, 2, 2}}})
		return lits(not(x[0], 1)), lits(not(x[1], 1), not(x[2], 1))
	}},
	{"tasks move out of a full stretch", "timetable", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(3, 0, 99)
		k.add(&flat.Cumulative{Starts: x, Lengths: k.constants(10, 4, 4), Heights: k.constants(2, 2, 2), Limit: k.constants(3)[0]})
		return lits(atLeast(x[1], 19), atMost(x[2], 29), atLeast(x[0], 20), atMost(x[0], 22)), lits(atLeast(x[1], 30), atMost(x[2], 18))
	}},
	{"a load raises the limit and caps a height", "timetable", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, heights, limit := k.vars(2, 0, 99), k.vars(2, 0, 9), k.vars(1, 0, 9)[0]
		k.add(&flat.Cumulative{Starts: x, Lengths: k.constants(10, 10), Heights: heights, Limit: limit})
		return append(each(x, atMost, 5), atLeast(heights[0], 6)), lits(atLeast(limit, 6), atMost(heights[1], 3))
	}},
	{"a window is overloaded", "overload", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(7, 0, 99)
		k.add(&flat.Cumulative{Starts: x, Lengths: k.constants(3, 3, 3, 3, 3, 3, 3), Heights: k.constants(1, 1, 1, 1, 1, 1, 1), Limit: k.constants(2)[0]})
		return each(x, atMost, 7), conflict
	}},
	{"a task comes after a set", "edge-finding", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(4, 0, 99)
		k.add(&flat.Disjunctive{Starts: x, Lengths: k.constants(3, 3, 3, 3)})
		return each(x[:3], atMost, 8), lits(atLeast(x[3], 9))
	}},
	{"a task comes before a set", "edge-finding", nil, func(k *sketch) (given, derived []flat.Lit) {
		x := k.vars(4, 0, 99)
		k.add(&flat.Disjunctive{Starts: x, Lengths: k.constants(3, 3, 3, 3)})
		return each(x[:3], atLeast, 91), lits(atMost(x[3], 90))
	}},
	{"an optional task has no gap that is long enough", "timetable", off(params.EnergyTasks.Tunable), func(k *sketch) (given, derived []flat.Lit) {
		x, length := k.vars(3, 0, 99), k.variable(csp.Values(0, 5, 6))
		k.add(&flat.Disjunctive{Starts: x, Lengths: append(k.constants(4, 4), length)})
		return lits(atMost(x[2], 15), atLeast(x[0], 4), atMost(x[0], 4), atLeast(x[1], 12), atMost(x[1], 12)), lits(atMost(length, 0))
	}},
	{"an optional task would overload a machine", "edge-finding", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, on := k.vars(4, 0, 99), k.vars(1, 0, 1)
		k.add(&flat.Cumulative{Starts: x, Lengths: k.constants(3, 3, 3, 3), Heights: append(k.constants(1, 1, 1), on...), Limit: k.constants(1)[0]})
		return each(x, atMost, 8), each(on, is, 0)
	}},
	{"an optional task would overload a resource", "overload", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, height := k.vars(5, 0, 99), k.variable(csp.Values(0, 2))
		k.add(&flat.Cumulative{Starts: x, Lengths: k.constants(3, 3, 3, 3, 3), Heights: append(k.constants(1, 1, 1, 1), height), Limit: k.constants(2)[0]})
		return each(x, atMost, 5), lits(is(height, 0))
	}},
	{"the tasks that are chosen raise the makespan", "sum", nil, func(k *sketch) (given, derived []flat.Lit) {
		x, on, lengths, end := k.vars(3, 2, 99), k.vars(3, 0, 1), k.vars(3, 1, 9), k.vars(1, 0, 199)[0]
		k.add(&flat.Cumulative{Starts: x, Lengths: k.constants(7, 7, 7), Heights: on, Limit: k.constants(1)[0]})
		for i := range x {
			k.add(&flat.Clause{Lits: lits(is(on[i], 0), is(lengths[i], 7))})
			k.add(&flat.Linear{Terms: weighted([]flat.Var{x[i], lengths[i], end}, 1, 1, -1), Rel: flat.Le, RHS: -1})
		}
		k.Objective = &flat.Objective{Terms: []flat.Term{end.Times(1)}}
		return each(on, is, 1), lits(atLeast(end, 2+3*7+1))
	}},
	{"a box goes the last way that is left", "boxes", off(params.PairedBoxes.Tunable, params.BoxProjections.Tunable), func(k *sketch) (given, derived []flat.Lit) {
		x, y := k.vars(2, 0, 99), k.vars(2, 0, 99)
		k.add(&flat.Boxes{X: x, Y: y, Widths: k.constants(5, 5), Heights: k.constants(4, 4)})
		return append(each(x, atMost, 4), atMost(y[0], 3), atMost(y[1], 6)), lits(atLeast(y[1], 4), atMost(y[0], 2))
	}},
}

// earnings is a journal that keeps what each propagator has earned.
type earnings map[string]int64

func (earnings) Strategy(string)        {}
func (e earnings) Tally(t worker.Tally) { e[t.Name] = t.Earned }

// atom returns the statement of l, and makes a literal only for a value.
func (m *Model) atom(l flat.Lit) lcg.Atom {
	switch l.Rel {
	case flat.Le:
		return m.AtMost(l.Var, l.Value)
	case flat.Gt:
		return m.AtMost(l.Var, l.Value).Not()
	}
	return m.Lit(l).Atom()
}

func (p pruning) check(t *testing.T) {
	var tunables params.Values
	for _, tunable := range p.least {
		tunables = tunables.With(tunable, tunable.Min)
	}
	k := newSketch(0)
	given, derived := p.make(k)
	for _, l := range slices.Concat(given, derived) {
		if l.Rel == flat.Eq || l.Rel == flat.Ne { // so that the audit's twin has the literal too
			k.add(&flat.Clause{Lits: lits(l, l.Not())})
		}
	}
	m := audited(&k.Model, tunables)
	s := m.Solver
	if !s.Restart() || slices.ContainsFunc(derived, func(l flat.Lit) bool { return s.Holds(m.atom(l)) }) {
		t.Fatal("the case is decided at the root")
	}
	s.BeThorough()
	consistent := true
	for _, l := range given {
		if a := m.atom(l); consistent && !s.Holds(a) {
			s.Decide(a)
			consistent = s.Propagate()
		}
	}
	if consistent == slices.Equal(derived, conflict) {
		t.Fatalf("consistent: %v", consistent)
	}
	for _, l := range derived {
		if consistent && !s.Holds(m.atom(l)) {
			t.Errorf("%+v does not follow", l)
		}
	}
	earned := earnings{}
	s.Tally(earned)
	if p.by != "" && earned[p.by] == 0 {
		t.Errorf("%s earned nothing: %v", p.by, earned)
	}
	s.Restart() // which audits the explanations
}

func TestEachPropagatorPrunes(t *testing.T) {
	for _, p := range prunings {
		t.Run(p.name, p.check)
	}
}

func TestACycleOfSumsIsRefutedWithoutClimbing(t *testing.T) {
	k := newSketch(0)
	x, gap := k.vars(2, 0, 1e15), k.vars(1, 0, 9)[0]
	k.add(&flat.Linear{Terms: minus(x[0], x[1]), Rel: flat.Le, RHS: -1})
	k.add(&flat.Linear{Terms: weighted([]flat.Var{x[1], gap, x[0]}, 1, 1, -1), Rel: flat.Le})
	s := lcg.New(new(work.Meter).Within(1e7, errors.New("the bounds are still climbing")), params.Values{})
	err := work.Run(func() error {
		Build(s, &k.Model).Solver.Restart()
		return nil
	})
	if err != nil || !s.Refuted() {
		t.Errorf("got %v, want a refutation", err)
	}
}
