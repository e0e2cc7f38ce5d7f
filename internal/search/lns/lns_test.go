package lns

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const variables = 60

// example is a model under construction, with one solution.
type example struct {
	*flat.Model
	solution []int64
	vars     []flat.Var
}

// newExample declares variables of 0..largest, the i-th with value(i).
func newExample(largest int64, value func(i int64) int64) *example {
	e := &example{Model: &flat.Model{}}
	e.variable(csp.Range(0, 0), 0)
	for i := range int64(variables) {
		e.vars = append(e.vars, e.variable(csp.Range(0, largest), value(i)))
	}
	e.Declared = e.vars
	return e
}

func (e *example) variable(d csp.Domain, value int64) flat.Var {
	e.Domains, e.solution = append(e.Domains, d), append(e.solution, value)
	return flat.Var(len(e.Domains) - 1)
}

func (e *example) add(c flat.Constraint) { e.Constraints = append(e.Constraints, c) }

func (e *example) chooser(pool *Pool) *Chooser {
	return New(Config{
		Model: e.Model, Candidates: e.vars, Times: e.vars, Pool: pool, Costs: []flat.Term{{Coeff: 1, Var: e.vars[7]}},
		Meter: &work.Meter{}, Random: rand.New(rand.NewPCG(1, 2)),
	})
}

// check holds several neighbourhoods of one kind to a rule.
func (e *example) check(t *testing.T, c *Chooser, name string, rule func(n *Neighbourhood) bool) {
	t.Helper()
	kind := slices.IndexFunc(c.kinds, func(k *sizedKind) bool { return k.Name == name })
	if kind < 0 {
		t.Fatalf("the model has no kind %q", name)
	}
	for range 20 {
		if n := c.draw(kind, e.solution); !rule(n) {
			t.Fatalf("%s released %v", name, n.Released)
		}
	}
}

// breaks counts the free variables of a cycle whose successor is not free.
func breaks(n *Neighbourhood, cycle []flat.Var) (count int) {
	for i, v := range cycle {
		if n.Free[v] && !n.Free[cycle[(i+1)%len(cycle)]] {
			count++
		}
	}
	return count
}

func TestEveryKindSplitsTheCandidates(t *testing.T) {
	e := newExample(variables-1, func(i int64) int64 { return (i + 7) % variables })
	e.add(&flat.Disjunctive{Starts: e.vars[:20], Lengths: e.vars[:20]})
	e.add(&flat.Boxes{X: e.vars[:9], Y: e.vars[9:18], Widths: e.vars[:9], Heights: e.vars[:9]})
	c := e.chooser(NewPool(2))
	for round := range 500 {
		n := c.Next(e.solution)
		all := slices.Sorted(slices.Values(slices.Concat(n.Released, n.Kept())))
		if !n.Full() || !slices.Equal(all, e.vars) {
			t.Fatalf("%s released %v of %d, and kept %v", n.Name, n.Released, n.Size, n.Kept())
		}
		c.Report(n, Outcome{Work: 1, Exhausted: round%3 > 0})
	}
	for _, r := range c.Records() {
		if r.Tries == 0 {
			t.Errorf("%s was never tried", r.Name)
		}
	}
}

func TestTheSizeSettlesWhereSearchesStopEnding(t *testing.T) {
	const hardFrom = 30
	e := newExample(99, func(i int64) int64 { return i })
	c := e.chooser(nil)
	for round := range 1000 {
		n := c.Next(e.solution)
		if round > 500 && (n.Size < hardFrom-5 || n.Size > hardFrom+5) {
			t.Fatalf("%s has size %d", n.Name, n.Size)
		}
		c.Report(n, Outcome{Work: 1, Exhausted: n.Size < hardFrom})
	}
}

func TestLargeGainsEarnMoreWork(t *testing.T) {
	e := newExample(99, func(i int64) int64 { return i })
	c := e.chooser(nil)
	for range 2000 {
		n := c.Next(e.solution)
		o := Outcome{Work: 1, Improved: true, Gain: 1}
		if n.Name == "random" {
			o.Gain = 100
		}
		c.Report(n, o)
	}
	if r := c.Records()[0]; r.Tries < 1000 {
		t.Errorf("got %+v", r)
	}
}

func TestConnectedKindsStayInAComponent(t *testing.T) {
	e := newExample(99, func(i int64) int64 { return i })
	e.add(&flat.AllDifferent{Vars: e.vars[:30]})
	e.add(&flat.AllDifferent{Vars: e.vars[30:]})
	c := e.chooser(nil)
	for _, name := range []string{"connected", "constraints"} {
		e.check(t, c, name, func(n *Neighbourhood) bool {
			return slices.Max(n.Released) < e.vars[30] || slices.Min(n.Released) >= e.vars[30]
		})
	}
	e.check(t, c, "costly", func(n *Neighbourhood) bool { return n.Free[e.vars[7]] })
}

func TestBinsAreEmptiedWhole(t *testing.T) {
	e := newExample(19, func(i int64) int64 { return i % 20 })
	e.check(t, e.chooser(nil), "bins", func(n *Neighbourhood) bool {
		return !slices.ContainsFunc(n.Released, func(v flat.Var) bool { return !n.Free[e.vars[(v-1+20)%variables]] })
	})
}

func TestSelectionKeepsOnlySelectedFlags(t *testing.T) {
	e := newExample(1, func(i int64) int64 { return i % 3 / 2 })
	e.check(t, e.chooser(nil), "selection", func(n *Neighbourhood) bool {
		kept := n.Kept()
		return len(kept) > 10 && len(kept) < 20 && !slices.ContainsFunc(kept, func(v flat.Var) bool { return e.solution[v] == 0 })
	})
}

func TestCrossoverFreesWhereSolutionsDiffer(t *testing.T) {
	e := newExample(99, func(i int64) int64 { return i })
	other := slices.Clone(e.solution)
	other[3], other[40] = 99, 99
	pool := NewPool(1)
	pool.Add(e.solution, 5)
	pool.Add(other, 5)
	pool.Add(e.solution, 6)
	e.check(t, e.chooser(pool), "crossover", func(n *Neighbourhood) bool { return n.Free[3] && n.Free[40] })
}

func TestCostsSpellOutDefinitions(t *testing.T) {
	e := newExample(9, func(int64) int64 { return 0 })
	x, y, total := e.vars[0], e.vars[1], e.variable(csp.Range(0, 99), 4)
	e.Declared = []flat.Var{x, y, total}
	// total = x + 3y + 4
	e.add(&flat.Linear{Terms: []flat.Term{{Coeff: 1, Var: x}, {Coeff: 3, Var: y}, {Coeff: -1, Var: total}}, Rel: flat.Eq, RHS: -4})
	e.Objective = &flat.Objective{Terms: []flat.Term{{Coeff: 2, Var: total}}}
	terms, offset := Costs(e.Model)
	if !slices.Equal(terms, []flat.Term{{Coeff: 6, Var: y}, {Coeff: 2, Var: x}}) || offset != 8 {
		t.Errorf("got %v and %d", terms, offset)
	}
	if got := Decisions(e.Model); !slices.Equal(got, []flat.Var{x, y}) {
		t.Errorf("the decisions are %v", got)
	}
}
