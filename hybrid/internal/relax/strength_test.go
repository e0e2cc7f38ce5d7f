package relax

import (
	"math/rand/v2"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func isOne(v flat.Var) flat.Lit { return flat.Lit{Var: v, Rel: flat.Eq, Value: 1} }

// ring makes each two neighbours among n Booleans cover their edge, at the least cost.
func (k *sketch) ring(n int) []flat.Var {
	x := k.variables(n, 0, 1)
	for i := range x {
		k.require(&flat.Clause{Lits: []flat.Lit{isOne(x[i]), isOne(x[(i+1)%n])}})
	}
	k.minimize(times(x, 1))
	return x
}

// assign gives each worker another job, and lets link tie a job to its cost.
func (k *sketch) assign(costs [][]int64, link func(job, cost flat.Var, costs []int64)) (jobs []flat.Var) {
	n := len(costs)
	jobs, paid := k.variables(n, 0, int64(n-1)), k.variables(n, 0, 100)
	k.require(&flat.AllDifferent{Vars: jobs, Offsets: make([]int64, n)})
	for i, row := range costs {
		link(jobs[i], paid[i], row)
	}
	k.minimize(times(paid, 1))
	return jobs
}

func (k *sketch) byElement(job, cost flat.Var, costs []int64) {
	k.require(&flat.Element{List: k.constants(costs...), Index: job, Result: cost})
}

var popularJob = [][]int64{{1, 5, 9}, {2, 7, 12}, {1, 8, 9}}

// Each case has a bound that propagation misses, and that needs the cuts it names.
func TestBoundsThatPropagationMisses(t *testing.T) {
	for _, c := range []struct {
		name  string
		bound int64
		cuts  []params.Switch
		state func(k *sketch)
	}{
		{"sum", 6, nil, func(k *sketch) {
			x := k.variables(2, 0, 9)
			k.atMost(times(x, -1), -2)
			k.minimize(times(x, 3, 5))
		}},
		{"huge values", 3 << 40, nil, func(k *sketch) {
			x := k.variables(2, 0, 1<<50)
			k.atMost(times(x, -1), -1<<40)
			k.minimize(times(x, 3, 5))
		}},
		{"clauses", 3, nil, func(k *sketch) { k.ring(6) }},
		{"conditional sums", 10, nil, func(k *sketch) {
			x, on := k.variables(4, 0, 10), k.variable(0, 1)
			k.require(&flat.Linear{Terms: times(x[:2], -1), Rel: flat.Le, RHS: -10, If: isOne(on)})
			k.require(&flat.Linear{Terms: times(x[2:], -1), Rel: flat.Le, RHS: -10, If: isOne(on).Not()})
			k.minimize(times(x, 1))
		}},
		{"bound literals", 7, nil, func(k *sketch) {
			x := k.variables(2, 0, 100)
			k.require(&flat.Clause{Lits: []flat.Lit{{Var: x[0], Rel: flat.Gt, Value: 6}, {Var: x[1], Rel: flat.Eq, Value: 9}}})
			k.minimize(times(x, 1))
		}},
		{"value literal", 1, nil, func(k *sketch) {
			x := k.variables(2, 0, 100)
			k.require(&flat.Clause{Lits: []flat.Lit{{Var: x[0], Rel: flat.Ne}, {Var: x[1], Rel: flat.Ne}}})
			k.minimize(times(x, 1))
		}},
		{"disequality", 1, nil, func(k *sketch) {
			x := k.variables(3, 0, 100)
			k.require(&flat.Linear{Terms: times(x, 1), Rel: flat.Ne})
			k.minimize(times(x, 1))
		}},
		{"parity", 1, nil, func(k *sketch) {
			x := k.variables(3, 0, 1)
			k.require(&flat.Xor{Lits: []flat.Lit{isOne(x[0]), isOne(x[1]), isOne(x[2])}})
			k.minimize(times(x, 1))
		}},
		{"element", 16, nil, func(k *sketch) { k.assign(popularJob, k.byElement) }},
		{"table with a key", 16, nil, func(k *sketch) {
			k.assign(popularJob, func(job, cost flat.Var, c []int64) {
				k.require(&flat.Table{Vars: []flat.Var{job, cost}, Tuples: &csp.Table{Arity: 2, Cells: []int64{0, c[0], 1, c[1], 2, c[2]}}})
			})
		}},
		{"table without a key", 4, nil, func(k *sketch) {
			x := k.variables(3, 0, 2)
			k.require(&flat.Table{Vars: x, Tuples: &csp.Table{Arity: 3, Cells: []int64{0, 2, 2, 2, 0, 2, 2, 2, 0, 2, 1, 1}}})
			k.minimize(times(x, 1))
		}},
		{"conflicts", 1, nil, func(k *sketch) {
			x := k.variables(2, 0, 3)
			k.require(&flat.Table{Vars: x, Tuples: &csp.Table{Arity: 2, Cells: []int64{0, 0}}, Conflicts: true})
			k.minimize(times(x, 1))
		}},
		{"automaton", 3, nil, func(k *sketch) {
			x := k.variables(6, 0, 1)
			noTwoZeros := []csp.Transition{{From: 0, Value: 1, To: 0}, {From: 0, Value: 0, To: 1}, {From: 1, Value: 1, To: 0}}
			k.require(&flat.Regular{Vars: x, Automaton: &csp.Automaton{States: 2, Final: []int{0, 1}, Transitions: noTwoZeros}})
			k.minimize(times(x, 1))
		}},
		{"maximum", 4, nil, func(k *sketch) {
			x, most := k.variables(3, 0, 9), k.variable(0, 9)
			k.require(&flat.Extremum{Vars: x, Largest: true, Result: most})
			k.atMost(times(x, -1), -10)
			k.minimize(times([]flat.Var{most}, 1))
		}},
		{"absolute value", 0, nil, func(k *sketch) {
			x, size := k.variable(-9, 9), k.variable(0, 9)
			k.require(&flat.Abs{X: x, Result: size})
			k.minimize(times([]flat.Var{x, size}, 1))
		}},
		{"product", -1, nil, func(k *sketch) {
			x := k.variables(3, 0, 1)
			k.require(&flat.Product{X: x[0], Y: x[1], Result: x[2]})
			k.minimize(times(x, -1, -1, 2))
		}},
		{"square", -25, nil, func(k *sketch) {
			x, square := k.variable(0, 20), k.variable(0, 400)
			k.require(&flat.Product{X: x, Y: x, Result: square})
			k.minimize(times([]flat.Var{x, square}, -10, 1))
		}},
		{"wide square", -123 * 123, []params.Switch{params.StructuralCuts}, func(k *sketch) {
			x, square := k.variable(0, 500), k.variable(0, 500*500)
			k.require(&flat.Product{X: x, Y: x, Result: square})
			k.minimize(times([]flat.Var{x, square}, -2*123, 1))
		}},
		{"wide allDifferent", 10, []params.Switch{params.StructuralCuts}, func(k *sketch) {
			x := k.variables(4, 1, 1_000_000)
			k.require(&flat.AllDifferent{Vars: x, Offsets: make([]int64, 4)})
			k.minimize(times(x, 1))
		}},
		{"circuit", 22, []params.Switch{params.StructuralCuts}, func(k *sketch) {
			next := k.assign([][]int64{{99, 1, 10, 10}, {1, 99, 10, 10}, {10, 10, 99, 1}, {10, 10, 1, 99}}, k.byElement)
			for i, v := range next {
				k.require(&flat.Clause{Lits: []flat.Lit{{Var: v, Rel: flat.Ne, Value: int64(i)}}})
			}
			k.require(&flat.Circuit{Next: next})
		}},
		{"disjunctive", 15, []params.Switch{params.StructuralCuts}, func(k *sketch) {
			x := k.variables(3, 0, 1000)
			k.require(&flat.Disjunctive{Starts: x, Lengths: k.constants(5, 5, 5)})
			k.minimize(times(x, 1))
		}},
		{"energy", 4, nil, func(k *sketch) {
			limit := k.variable(0, 9)
			k.require(&flat.Cumulative{Starts: k.variables(4, 0, 2), Lengths: k.constants(2, 2, 2, 2), Heights: k.constants(2, 2, 2, 2), Limit: limit})
			k.minimize(times([]flat.Var{limit}, 1))
		}},
		{"bin loads", 5, nil, func(k *sketch) {
			bins, most := k.variables(3, 0, 2), k.variable(0, 20)
			for bin := range int64(3) {
				inside := k.variables(3, 0, 1)
				for i, v := range bins {
					k.require(&flat.Bind{Bool: inside[i], Lit: flat.Lit{Var: v, Rel: flat.Eq, Value: bin}})
				}
				k.atMost(times(append(inside, most), 4, 5, 4, -1), 0)
			}
			k.minimize(times([]flat.Var{most}, 1))
		}},
		{"clique", -1, []params.Switch{params.CliqueCuts}, func(k *sketch) {
			x := k.variables(5, 0, 1)
			for i := range x {
				for _, other := range x[:i] {
					k.atMost(times([]flat.Var{x[i], other}, 1), 1)
				}
			}
			k.minimize(times(x, -1))
		}},
		{"cover", -20, []params.Switch{params.CoverCuts}, func(k *sketch) {
			x := k.variables(4, 0, 1)
			k.atMost(times(x, 10, 11, 12, 13), 32)
			k.minimize(times(x, -10))
		}},
		{"rounding", -30, []params.Switch{params.RoundingCuts}, func(k *sketch) {
			x := k.variables(2, 0, 9)
			k.atMost(times(x, 10, 11), 38)
			k.minimize(times(x, -10))
		}},
		{"zero-half", 40, []params.Switch{params.ZeroHalfCuts}, func(k *sketch) { k.minimize(times(k.ring(7), 10)) }},
		{"Gomory", 40, []params.Switch{params.GomoryCuts}, func(k *sketch) { k.minimize(times(k.ring(7), 10)) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			k := newSketch()
			c.state(k)
			weaker := build(&k.Model, only(), false)
			if c.cuts != nil {
				attach(weaker, 20)
			}
			m := build(&k.Model, only(c.cuts...), true)
			attach(m, 20)
			before, after := weaker.Solver.Min(weaker.Cost)*weaker.Scale, m.Solver.Min(m.Cost)*m.Scale
			if before >= c.bound || after != c.bound || m.Solver.Refuted() {
				t.Errorf("the bound rises from %d to %d, want from less to %d", before, after, c.bound)
			}
		})
	}
}

func TestReducedCostsNarrowDomains(t *testing.T) {
	k := newSketch()
	x := k.variables(3, 0, 90)
	k.atMost(times(x, -1), -20)
	k.minimize(times(x, 3, 3, 5))
	m := build(&k.Model, only(), true)
	attach(m, 0)
	m.Solver.Decide(m.Cost.AtMost(65))
	m.Solver.Propagate()
	if _, hi := m.Bounds(x[2]); hi != 2 {
		t.Errorf("the dear variable is at most %d, want 2", hi)
	}
	m.Solver.Restart()
}

func TestARayRefutesWithoutSearch(t *testing.T) {
	k := newSketch()
	k.atMost(times(k.ring(20), 1), 9)
	k.Objective = nil
	m := build(&k.Model, only(), true)
	if r, _ := attach(m, 0); r == nil || !m.Solver.Refuted() {
		t.Error("nine of twenty cover a ring")
	}
}

func TestEachRuleFindsAnIntegralOptimumAtOnce(t *testing.T) {
	for _, rule := range []Rule{PseudoCost, RoundUp, RoundNearest} {
		k, random := newSketch(), rand.New(rand.NewPCG(1, 5))
		costs := make([][]int64, 25)
		for i := range costs {
			for range costs {
				costs[i] = append(costs[i], random.Int64N(100))
			}
		}
		k.assign(costs, k.byElement)
		m := build(&k.Model, only(), false)
		r, _ := attach(m, 0)
		bound := m.Solver.Min(m.Cost)
		outcome := m.Solver.Search(lcg.Plan{Brancher: &Brancher{Relaxation: r, Rule: rule, Random: random}, Conflicts: 1})
		if outcome != lcg.Solved || m.Solver.Min(m.Cost) != bound {
			t.Errorf("rule %d: outcome %d and cost %d, want a solution of cost %d", rule, outcome, m.Solver.Min(m.Cost), bound)
		}
	}
}

func TestTheRowsStayWithinTheirRoom(t *testing.T) {
	k := newSketch()
	k.ring(1000)
	k.Objective = nil
	r, _ := attach(build(&k.Model, only().With(params.RelaxationEntries.Tunable, 1200), false), 0)
	if rows := len(r.pool); rows == 0 || rows > 1200/(2+rowOverhead) {
		t.Errorf("%d rows", rows)
	}
}

func TestManyValuesGetNoColumns(t *testing.T) {
	const n = 50
	k := newSketch()
	k.require(&flat.AllDifferent{Vars: k.variables(n, 0, n-1), Offsets: make([]int64, n)})
	for room, want := range map[float64]int{n * n * roomPerValue: n * n, n*n*roomPerValue - 1: n} {
		r, _ := attach(build(&k.Model, only().With(params.RelaxationEntries.Tunable, room), false), 0)
		if len(r.columns) != want {
			t.Errorf("%d columns with room for %v coefficients, want %d", len(r.columns), room, want)
		}
	}
}

func TestRepeatedFailuresMakeItStepAside(t *testing.T) {
	k := newSketch()
	x := k.ring(7)
	m := build(&k.Model, only(), true)
	r, _ := attach(m, 0)
	r.failures = toleratedFailures + 1
	solves := r.Solves
	if !admits(t, m, r, x[:1], []int64{0}, 4) || !r.Broken() || r.Solves != solves {
		t.Errorf("the search must go on alone, but there were %d more solves", r.Solves-solves)
	}
}
