package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// meaning returns each term's value in an assignment, by csp and none of the kernel's evaluation.
func meaning(g *Graph, assignment []int64) []int64 {
	values := slices.Clone(assignment)
	ops := map[Op]csp.Op{Min: csp.Min, Max: csp.Max, Abs: csp.Abs, Product: csp.Mul, Quotient: csp.Div, Remainder: csp.Mod, Power: csp.Pow}
	for _, n := range g.nodes[len(values):] {
		args := each(n.Args, func(t Term) int64 { return values[t] })
		value, holds := n.Offset, false
		switch n.Op {
		case Constant, Linear:
			for i, arg := range args {
				value += n.Coeffs[i] * arg
			}
		case In:
			holds = n.Set.Contains(args[0])
		case Element:
			if i := args[0]; i >= 0 && i < int64(len(args)-1) {
				value = args[1+i]
			}
		case Tuple:
			value = -1
			for row := n.Table.Len() - 1; row >= 0; row-- {
				if csp.NewTable(n.Table.Arity, n.Table.Tuple(row)).Matches(args[1:]) {
					value = int64(row)
				}
			}
		case Table:
			holds = n.Table.Matches(args)
		case AllDifferent:
			holds = csp.Holds(&csp.AllDifferent{List: csp.Ints(args...), Except: n.Set}, nil)
		case Cumulative:
			k := len(args) / 3
			holds = args[3*k] >= 0
			for _, time := range args[:k] {
				var load int64
				for i := range k {
					if args[i] <= time && time < args[i]+args[k+i] {
						load += args[2*k+i]
					}
				}
				holds = holds && load <= args[3*k]
			}
		case Connected:
			holds = allReachEachOther(args)
		default:
			value, _ = csp.Eval(ops[n.Op].Of(csp.Ints(args...)...), nil)
		}
		if holds {
			value = 1
		}
		values = append(values, value)
	}
	return values
}

func allReachEachOther(next []int64) bool {
	for from := range int64(len(next)) {
		reached := map[int64]bool{}
		for at := from; at >= 0 && at < int64(len(next)) && !reached[at]; at = next[at] {
			reached[at] = true
		}
		for to := range int64(len(next)) {
			if next[from] != from && next[to] != to && !reached[to] {
				return false
			}
		}
	}
	return true
}

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

// assignments returns some at random and, since few of those satisfy much, some that satisfy each constraint.
func assignments(r *rand.Rand, m *csp.Model) (some [][]int64) {
	for range 12 {
		some = append(some, each(m.Vars, func(v *csp.Var) int64 {
			in := pick(r, v.Domain...)
			return in.Min + r.Int64N(in.Max-in.Min+1)
		}))
	}
	for _, c := range m.Constraints {
		found := 0
		for values := range oracle.Solutions(&csp.Model{Vars: m.Vars, Constraints: []csp.Constraint{c}}) {
			some = append(some, slices.Clone(values))
			if found++; found == 3 {
				break
			}
		}
	}
	return some
}

func fixing(values []int64) (atoms []Atom) {
	for i, v := range values {
		atoms = append(atoms, Atom{Term(i), Equal, v})
	}
	return atoms
}

func TestUnfoldingMeansWhatCSPSays(t *testing.T) {
	for _, kind := range generate.Kinds() {
		seen := map[bool]bool{}
		for seed := range uint64(150) {
			m := generate.Model(seed, generate.Options{Kinds: []string{kind}, Corners: seed%3 > 0})
			g := NewGraph(m)
			constraints, costs, defined := upTo(len(m.Constraints), g.Constraint), g.Costs(), g.CostsDefined()
			for _, assignment := range assignments(rand.New(rand.NewPCG(seed, 1)), m) {
				values := meaning(g, assignment)
				for k, c := range m.Constraints {
					want := csp.Holds(c, assignment)
					if seen[want] = true; !slices.Equal(csp.Values(values[constraints[k]]), truth(want, true)) {
						t.Fatalf("%s, seed %d: constraint %d is %d at %v\n%s", kind, seed, k, values[constraints[k]], assignment, oracle.Describe(m))
					}
				}
				if m.Objective == nil {
					continue
				}
				want := m.Objective.Cost(assignment)
				if (want != nil) != (values[defined] == 1) {
					t.Fatalf("%s, seed %d: the cost is %v, and its being defined is %d", kind, seed, want, values[defined])
				}
				for i := range want {
					if got := values[costs[i]] * g.Sign(i); got != want[i] {
						t.Fatalf("%s, seed %d: cost %d is %d, want %d", kind, seed, i, got, want[i])
					}
				}
			}
		}
		if len(seen) < 2 {
			t.Errorf("%s: only saw %v", kind, seen)
		}
	}
}

// anyTerms returns a graph with terms of every kind over small domains, also such as no unfolding makes.
func anyTerms(r *rand.Rand) *Graph {
	var m csp.Model
	for range 4 {
		low := pick[int64](r, -3, -1, 0, 0, 0, 1)
		m.NewVar("x", csp.Values(low, low+r.Int64N(3), low+r.Int64N(4), low+r.Int64N(6)))
	}
	table := csp.NewTable(2, []int64{0, csp.Star}, []int64{1, 2}, []int64{r.Int64N(3), r.Int64N(3)})
	m.Add(&csp.Extension{List: csp.Terms(m.Vars[:2]...), Table: table})
	g := NewGraph(&m)
	small := func() int64 { return r.Int64N(7) - 3 }
	some := func(n int) []Term {
		return upTo(n, func(int) Term { return Term(r.IntN(pick(r, 4, g.Len()))) })
	}
	for range 8 {
		_ = Guard(func() error {
			switch op := Op(1 + r.IntN(int(Connected))); op {
			case Constant:
				g.Constant(small())
			case Linear:
				g.Linear(some(1+r.IntN(3)), []int64{small(), small(), small()}, small())
			case In:
				g.In(some(1)[0], csp.Values(small(), small(), small()))
			case Table:
				g.Matches(some(2), table)
			case Tuple:
				g.Tuple(g.Matches(some(2), table))
			case AllDifferent:
				g.Different(some(r.IntN(5)), csp.Range(small(), small()))
			case Cumulative:
				g.Apply(op, slices.Concat(some(6), each(some(3), func(t Term) Term { return g.Apply(Abs, t) }), some(1))...)
			default:
				g.Apply(op, some(pick(r, 1, 2, 2, 2, 3, 4))...)
			}
			return nil
		})
	}
	return g
}

// TestNoStepExcludesAnAssignment gives each step only atoms and hints that one assignment meets.
func TestNoStepExcludesAnAssignment(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 2))
		g := anyTerms(r)
		s := NewState(g)
		for assignment := range oracle.Solutions(&csp.Model{Vars: g.model.Vars}) {
			values := meaning(g, assignment)
			anyTerm := func(int) Term { return Term(r.IntN(pick(r, 4, g.Len()))) }
			trueAtom := func(t Term) Atom {
				return pick(r, Atom{t, AtLeast, values[t] - r.Int64N(2)}, Atom{t, AtMost, values[t] + r.Int64N(2)},
					Atom{t, Equal, values[t]}, Atom{t, NotEqual, values[t] + pick[int64](r, -1, 1, 2)})
			}
			source := Term(r.IntN(g.Len()))
			atoms := append(each(upTo(r.IntN(7), anyTerm), trueAtom), Atom{source, Equal, values[source]})
			hints := make([][]Atom, 4)
			for i := range hints {
				hints[i] = append(each(upTo(r.IntN(2), anyTerm), trueAtom), trueAtom(anyTerm(0)).Not())
			}
			window := Window{r.Int64N(6) - 3, r.Int64N(8)}
			if s.Infer(atoms, source, window) || s.Resolve(atoms, hints) || s.Combine(atoms, []Term{source, anyTerm(0)}, []int64{r.Int64N(5) - 2, 3}) {
				t.Fatalf("seed %d: a step about term %d excludes %v, which meets %v", seed, source, values, atoms)
			}
			if !s.Infer(append(fixing(assignment), Atom{source, NotEqual, values[source]}), source, Window{}) {
				t.Fatalf("seed %d: evaluating term %d, %+v, is not exact at %v", seed, source, g.Node(source), values)
			}
		}
	}
}

func TestEachRuleInfersBeforeAllIsFixed(t *testing.T) {
	var m csp.Model
	m.NewArray("x", csp.Range(0, 9), 4)
	table := csp.NewTable(2, []int64{1, 2}, []int64{5, csp.Star})
	m.Add(&csp.Extension{List: csp.Terms(m.Vars[:2]...), Table: table})
	g := NewGraph(&m)
	const x, y, z, w Term = 0, 1, 2, 3
	one, three := g.Constant(1), g.Constant(3)
	least := func(t Term, v int64) Atom { return Atom{t, AtLeast, v} }
	most := func(t Term, v int64) Atom { return Atom{t, AtMost, v} }
	tasks := g.Apply(Cumulative, x, y, z, three, three, three, one, one, one, one)
	// In each case the atoms keep the term from meeting the last, and all are needed.
	for name, c := range map[string]struct {
		atoms  []Atom
		window Window
	}{
		"linear":       {atoms: []Atom{least(x, 4), most(y, 2), most(g.Linear([]Term{x, y}, []int64{2, -1}, 1), 6)}},
		"hole":         {atoms: []Atom{{x, Equal, 4}, {y, NotEqual, 4}, least(g.Compare(x, csp.Eq, y), 1)}},
		"min":          {atoms: []Atom{least(x, 4), least(y, 5), most(g.Apply(Min, x, y), 3)}},
		"max":          {atoms: []Atom{most(x, 4), most(y, 5), least(g.Apply(Max, x, y), 6)}},
		"abs":          {atoms: []Atom{least(x, 6), most(y, 2), most(g.Apply(Abs, g.minus(y, x)), 3)}},
		"product":      {atoms: []Atom{least(x, 2), least(y, 3), most(g.Apply(Product, x, y), 5)}},
		"quotient":     {atoms: []Atom{most(x, 7), least(y, 2), least(g.Apply(Quotient, x, y), 4)}},
		"remainder":    {atoms: []Atom{most(y, 4), least(g.Apply(Remainder, x, y), 4)}},
		"power":        {atoms: []Atom{least(x, 2), least(y, 3), most(g.Apply(Power, x, y), 7)}},
		"element":      {atoms: []Atom{least(x, 1), {z, NotEqual, 5}, {g.Apply(Element, x, y, z), Equal, 5}}},
		"table":        {atoms: []Atom{most(x, 4), least(y, 3), least(g.Matches([]Term{x, y}, table), 1)}},
		"tuple":        {atoms: []Atom{{y, NotEqual, 2}, {g.Tuple(g.Matches([]Term{x, y}, table)), Equal, 0}}},
		"some tuple":   {atoms: []Atom{least(g.Matches([]Term{x, y}, table), 1), most(x, 4), {g.Tuple(g.Matches([]Term{x, y}, table)), NotEqual, 0}}},
		"starred":      {atoms: []Atom{{x, Equal, 5}, most(g.Matches([]Term{x, y}, table), 0)}},
		"hall set":     {atoms: []Atom{most(x, 1), most(y, 1), most(w, 1), least(g.Different([]Term{x, y, z, w}, nil), 1)}},
		"timetable":    {atoms: []Atom{most(x, 2), most(y, 2), least(tasks, 1)}},
		"energy":       {[]Atom{most(x, 5), most(y, 5), most(z, 5), least(tasks, 1)}, Window{0, 8}},
		"subtour":      {atoms: []Atom{{x, Equal, 1}, {y, Equal, 0}, {z, NotEqual, 2}, least(g.Apply(Connected, x, y, z, w), 1)}},
		"deep":         {atoms: []Atom{least(x, 4), most(g.Apply(Abs, g.Apply(Abs, g.Apply(Abs, g.Apply(Abs, g.Apply(Abs, x))))), 3)}},
		"handed down":  {atoms: []Atom{most(x, 2), least(g.And(g.In(g.shift(x, 1), csp.Range(4, 6)), g.is(y, 1)), 1)}},
		"multiple":     {atoms: []Atom{{x, NotEqual, 2}, least(g.In(g.Linear([]Term{x}, []int64{-3}, 1), csp.Range(-7, -4)), 1)}},
		"handed by or": {atoms: []Atom{{x, Equal, 2}, most(g.Or(g.is(x, 2), g.is(y, 1)), 0)}},
	} {
		s, source := NewState(g), c.atoms[len(c.atoms)-1].Term
		if !s.Infer(c.atoms, source, c.window) {
			t.Errorf("%s: the step is refused", name)
		}
		for i := range c.atoms {
			if s.Infer(slices.Delete(slices.Clone(c.atoms), i, i+1), source, c.window) {
				t.Errorf("%s: the step is accepted without atom %d", name, i)
			}
		}
	}
}

func TestManyHolesAtOnce(t *testing.T) {
	const values = 1000
	var m csp.Model
	m.NewArray("x", csp.Range(0, values-1), 2)
	s := NewState(NewGraph(&m))
	var run, interleaved []Atom
	for i := range int64(values) {
		a := Atom{0, NotEqual, i * 7 % values}
		run, interleaved = append(run, a), append(interleaved, Atom{1, NotEqual, i * 2}, a)
	}
	for _, atoms := range [][]Atom{run, interleaved} {
		if !s.Resolve(atoms, nil) || s.Resolve(atoms[:len(atoms)-1], nil) || s.Domain(0).Size() != values {
			t.Errorf("of %d atoms, not just all together leave no value", len(atoms))
		}
	}
}

func TestCombineRoundsAndIsExact(t *testing.T) {
	var m csp.Model
	m.NewArray("x", csp.Range(0, 1), 3)
	g := NewGraph(&m)
	terms := []Term{g.sum(0, 1), g.sum(1, 2), g.sum(0, 2), g.sum(0, 1, 2)}
	s := NewState(g)
	for _, pair := range terms[:3] {
		s.Learn([]Atom{{pair, AtLeast, 2}})
	}
	for _, k := range []int64{1, Limit / 2} {
		multipliers := []int64{k, k, k, -2 * k}
		if !s.Combine([]Atom{{terms[3], AtLeast, 2}}, terms, multipliers) || s.Combine([]Atom{{terms[3], AtLeast, 1}}, terms, multipliers) {
			t.Errorf("with multipliers of %d, three pairs of at most 1 do not give a total of at most 1", k)
		}
	}
}

func TestResolveFollowsTheHintsInOrder(t *testing.T) {
	var m csp.Model
	m.NewArray("x", csp.Range(0, 9), 3)
	s := NewState(NewGraph(&m))
	atoms := []Atom{{0, AtLeast, 5}}
	hints := [][]Atom{{{0, AtLeast, 3}, {1, AtMost, 6}}, {{1, NotEqual, 2}, {2, NotEqual, 4}}, {{2, AtMost, 4}, {0, NotEqual, 0}}}
	if !s.Resolve(atoms, hints) {
		t.Error("the chain is refused")
	}
	if slices.Reverse(hints); s.Resolve(atoms, hints[:2]) {
		t.Error("a part of the chain is accepted")
	}
}

func TestTermsThatCouldOverflowAreRefused(t *testing.T) {
	var m csp.Model
	m.NewArray("x", csp.Range(-csp.MaxValue, csp.MaxValue), 3)
	g := NewGraph(&m)
	for name, build := range map[string]func(){
		"sum":     func() { g.sum(0, 1, 2) },
		"offset":  func() { g.shift(0, Limit) },
		"factor":  func() { g.Linear([]Term{0}, []int64{8}, 0) },
		"product": func() { g.Apply(Product, 0, 1) },
		"power":   func() { g.Apply(Power, g.Constant(2), 1) },
	} {
		if err := Guard(func() error { build(); return nil }); err != overflow { //nolint:errorlint // It is not wrapped.
			t.Errorf("%s: got %v", name, err)
		}
	}
}
