package post

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

var seeds = flag.Uint64("seeds", 120, "how many random models to try of each kind")

// sketch is a flat model in the making.
type sketch struct {
	flat.Model
	random *rand.Rand
}

func newSketch(seed uint64) *sketch {
	return &sketch{flat.Model{Domains: []csp.Domain{csp.Range(0, 0)}}, rand.New(rand.NewPCG(seed, 0))}
}

func (k *sketch) variable(d csp.Domain) flat.Var {
	k.Domains = append(k.Domains, d)
	return flat.Var(len(k.Domains) - 1)
}

func (k *sketch) vars(n int, lo, hi int64) []flat.Var {
	vars := make([]flat.Var, n)
	for i := range vars {
		vars[i] = k.variable(csp.Range(lo, hi))
	}
	return vars
}

func (k *sketch) constants(values ...int64) (vars []flat.Var) {
	for _, value := range values {
		vars = append(vars, k.variable(csp.Range(value, value)))
	}
	return vars
}

func (k *sketch) add(constraints ...flat.Constraint) {
	k.Constraints = append(k.Constraints, constraints...)
}

// some returns variables with about size of the values in lo..hi. A few occur twice.
func (k *sketch) some(n int, lo, hi int64, size int) (vars []flat.Var) {
	for range n {
		if len(vars) > 0 && k.random.IntN(12) == 0 {
			vars = append(vars, vars[k.random.IntN(len(vars))])
			continue
		}
		values := make([]int64, size)
		for i := range values {
			values[i] = lo + k.random.Int64N(hi-lo+1)
		}
		vars = append(vars, k.variable(csp.Values(values...)))
	}
	return vars
}

// audited builds a solver that checks each of its explanations.
func audited(f *flat.Model, tunables params.Values) *Model {
	m := Build(lcg.New(new(work.Meter), tunables), f)
	m.Solver.AuditWith(Build(lcg.New(new(work.Meter), tunables), f).Solver)
	return m
}

func solutions(f *flat.Model) (all [][]int64) {
	values := make([]int64, len(f.Domains))
	var assign func(v int)
	assign = func(v int) {
		if v < len(values) {
			for values[v] = range f.Domains[v].All() {
				assign(v + 1)
			}
		} else if !slices.ContainsFunc(f.Constraints, func(c flat.Constraint) bool { return !flat.Holds(c, values) }) {
			all = append(all, slices.Clone(values))
		}
	}
	assign(0)
	return all
}

// wanderer makes random decisions of every kind.
type wanderer struct {
	*Model
	random *rand.Rand
}

func (w wanderer) Branch() (lcg.Atom, bool) {
	for _, i := range w.random.Perm(len(w.variables)) {
		v := flat.Var(i)
		lo, hi := w.Bounds(v)
		if lo == hi {
			continue
		}
		value := lo + w.random.Int64N(hi-lo)
		a := w.AtMost(v, value)
		if l, known := w.Equality(v, value); known && w.Solver.Open(l.Atom()) && w.random.IntN(2) == 0 {
			a = l.Atom()
		}
		if w.random.IntN(2) == 0 {
			a = a.Not()
		}
		return a, true
	}
	return lcg.Atom{}, false
}

// verify has the solver find solutions, and forbids each in turn. All that it exports
// must hold in those that are left.
func verify(k *sketch, tunables params.Values) (err error) {
	const mostSolutions = 40
	left, m := solutions(&k.Model), audited(&k.Model, tunables)
	exported := func(clause ...flat.Lit) {
		for _, values := range left {
			if !slices.ContainsFunc(clause, func(l flat.Lit) bool { return l.Holds(values) }) {
				err = fmt.Errorf("the exported clause %v loses %v", clause, values)
			}
		}
	}
	m.ExportClauses(100, func(clause []flat.Lit) { exported(clause...) })
	for range mostSolutions {
		if !m.Solver.Restart() || m.Solver.Search(lcg.Plan{Brancher: wanderer{m, k.random}, Conflicts: 1 << 40}) != lcg.Solved {
			if len(left) > 0 {
				return fmt.Errorf("missed %v", left[0])
			}
			return err
		}
		var found []int64
		var differs []flat.Lit
		for v := range k.Domains {
			value, _ := m.Bounds(flat.Var(v))
			found = append(found, value)
			differs = append(differs, flat.Lit{Var: flat.Var(v), Rel: flat.Le, Value: value - 1}, flat.Lit{Var: flat.Var(v), Rel: flat.Gt, Value: value})
		}
		m.Solver.Restart()
		m.ExportRoot(func(fact flat.Lit) { exported(fact) })
		at := slices.IndexFunc(left, func(values []int64) bool { return slices.Equal(values, found) })
		if at < 0 {
			return fmt.Errorf("found %v, which is no solution or an old one", found)
		}
		left = slices.Delete(left, at, at+1)
		m.Import(differs)
	}
	return err
}

func distinct(vars []flat.Var) *flat.AllDifferent {
	return &flat.AllDifferent{Vars: vars, Offsets: make([]int64, len(vars))}
}

func (k *sketch) tuples(arity, n int, hi int64, stars bool) *csp.Table {
	t := &csp.Table{Arity: arity}
	for range arity * n {
		cell := k.random.Int64N(hi + 1)
		if stars && k.random.IntN(6) == 0 {
			cell = csp.Star
		}
		t.Cells = append(t.Cells, cell)
	}
	return t
}

func (k *sketch) terms(vars []flat.Var) (terms []flat.Term) {
	for _, v := range slices.Compact(slices.Sorted(slices.Values(vars))) {
		terms = append(terms, flat.Term{Coeff: []int64{-3, -1, -1, 1, 1, 2}[k.random.IntN(6)], Var: v})
	}
	return terms
}

// kinds makes a random model around each kind of constraint.
var kinds = []struct {
	name string
	make func(k *sketch)
}{
	{"sum", func(k *sketch) {
		vars := slices.Concat(k.some(3, -4, 4, 5), k.vars(3, 0, 1))
		for range 3 {
			c := &flat.Linear{Terms: k.terms(vars[k.random.IntN(3):][:2+k.random.IntN(3)]), RHS: k.random.Int64N(5) - 2}
			c.Rel, c.If = flat.Rel(k.random.IntN(3)), flat.Lit{Var: vars[k.random.IntN(6)], Rel: flat.Rel(k.random.IntN(4))}
			k.add(c)
		}
	}},
	{"long sum", func(k *sketch) {
		k.add(&flat.Linear{Terms: k.terms(k.vars(6+8*(k.random.IntN(20)/19), 0, 1)), Rel: flat.Le, RHS: -4})
	}},
	{"allDifferent", func(k *sketch) {
		c := distinct(k.some(5, 0, 5, 5))
		c.Offsets[k.random.IntN(5)] = k.random.Int64N(3)
		if k.random.IntN(5) == 0 {
			c.Except = csp.Range(1, 2)
		}
		k.add(c)
	}},
	{"lists", func(k *sketch) {
		vars := k.some(6, 0, 2, 3)
		k.add(&flat.DistinctLists{Lists: [][]flat.Var{vars[:2], vars[2:4], vars[4:], {vars[1], vars[2]}}})
	}},
	{"circuit", func(k *sketch) {
		next := k.some(6, 1, 6, 4)
		k.add(distinct(next), &flat.Circuit{Next: next, Start: 1})
		k.add(&flat.Clause{Lits: []flat.Lit{{Var: next[0], Rel: flat.Ne, Value: 1}, {Var: next[1], Rel: flat.Ne, Value: 2}}})
	}},
	{"look-up", func(k *sketch) {
		index := k.some(1, 0, 7, 9)[0]
		results := k.some(2, -2, 6, 9)
		for _, result := range results {
			k.add(&flat.Element{List: k.some(8, -2, 6, 1), Index: index, Result: result})
		}
		k.add(&flat.Linear{Terms: k.terms(results), Rel: flat.Le, RHS: 2})
	}},
	{"element", func(k *sketch) {
		k.add(&flat.Element{List: k.some(3, 0, 8, 4), Index: k.some(1, 1, 3, 4)[0], Start: 1, Result: k.some(1, 0, 8, 6)[0]})
	}},
	{"extremum", func(k *sketch) {
		vars := k.some(4, -3, 4, 5)
		k.add(&flat.Extremum{Vars: vars[1:], Largest: k.random.IntN(2) == 0, Result: vars[0]})
	}},
	{"product", func(k *sketch) {
		vars := k.some(3, -4, 6, 8)
		k.add(&flat.Product{X: vars[0], Y: vars[1], Result: vars[2]}, &flat.Abs{X: vars[1], Result: k.some(1, 0, 5, 8)[0]})
	}},
	{"table", func(k *sketch) {
		vars, stars := k.vars(4, 0, 4), k.random.IntN(3) == 0
		shared := k.tuples(3, 40, 5, stars)
		k.add(&flat.Table{Vars: vars[:3], Tuples: shared}, &flat.Table{Vars: vars[1:], Tuples: shared})
		k.add(&flat.Table{Vars: []flat.Var{vars[3], vars[0]}, Tuples: k.tuples(2, 20, 5, stars), Conflicts: k.random.IntN(4) == 0})
	}},
	{"table on tiny domains", func(k *sketch) {
		vars := slices.Concat(k.vars(2, 0, 1), k.some(4, 0, 3, 3))
		shared := k.tuples(4, 60, 2, k.random.IntN(3) == 0)
		k.add(&flat.Table{Vars: vars[:4], Tuples: shared}, &flat.Table{Vars: vars[2:], Tuples: shared})
	}},
	{"table of ranges", func(k *sketch) {
		vars := []flat.Var{k.vars(1, -2, 23)[0], k.variable(csp.Union(csp.Interval{Min: 2, Max: 8}, csp.Interval{Min: 12, Max: 22}))}
		t := &csp.Table{Arity: 3}
		for range 4 {
			x, y, z := k.random.Int64N(20), k.random.Int64N(20), k.random.Int64N(3)
			for i := range 6 * k.random.Int64N(9) {
				t.Cells = append(t.Cells, x+i/6, y+i%6, z)
			}
		}
		if k.random.IntN(3) == 0 {
			t.Cells = append(t.Cells, csp.Star, 13, 1)
		}
		k.add(&flat.Table{Vars: append(vars, k.vars(1, 0, 2)...), Tuples: t})
		k.add(&flat.Linear{Terms: minus(vars[0], vars[1]), Rel: flat.Eq, RHS: k.random.Int64N(9) - 4})
	}},
	{"cumulative", func(k *sketch) {
		k.add(&flat.Cumulative{
			Starts: k.some(4, 0, 5, 4), Limit: k.some(1, 1, 4, 2)[0],
			Lengths: slices.Concat(k.some(1, 0, 4, 2), k.some(3, 1, 4, 1)),
			Heights: slices.Concat(k.some(1, 1, 3, 1), k.some(1, 0, 3, 2), k.some(2, 1, 2, 1)),
		})
	}},
	{"disjunctive", func(k *sketch) {
		k.add(&flat.Disjunctive{Starts: k.some(4, 0, 8, 5), Lengths: slices.Concat(k.some(2, 0, 3, 2), k.some(2, 1, 3, 1))})
	}},
	{"optional tasks", func(k *sketch) {
		c := &flat.Cumulative{Starts: k.some(4, 0, 6, 3), Limit: k.some(1, 1, 3, 1+k.random.IntN(2))[0]}
		for range c.Starts {
			length, height := 1+k.random.Int64N(4), 1+k.random.Int64N(2)
			c.Lengths = append(c.Lengths, k.variable(csp.Values(length, []int64{length, length, 0}[k.random.IntN(3)])))
			c.Heights = append(c.Heights, k.variable(csp.Values(height, []int64{height, height, 0}[k.random.IntN(3)])))
		}
		if k.random.IntN(4) == 0 {
			c.Heights[0] = []flat.Var{c.Heights[1], c.Lengths[0], c.Lengths[1]}[k.random.IntN(3)]
		}
		k.add(c)
	}},
	{"crowded machine", func(k *sketch) {
		lengths := slices.Concat(k.some(1, 1, 4, 2), k.some(4, 1, 4, 1))
		heights := slices.Concat(k.constants(1, 1, 1, 1), k.some(1, 0, 1, 3))
		k.add(&flat.Cumulative{Starts: k.some(5, 0, 11, 4), Lengths: lengths, Heights: heights, Limit: k.constants(1)[0]})
	}},
	{"crowded resource", func(k *sketch) {
		heights := slices.Concat(k.some(4, 1, 2, 1), k.some(1, 0, 2, 2))
		k.add(&flat.Cumulative{Starts: k.some(5, 0, 5, 4), Lengths: k.some(5, 2, 4, 1), Heights: heights, Limit: k.some(1, 2, 3, 1)[0]})
	}},
	{"alternatives before a makespan", func(k *sketch) {
		starts, chosen, end := k.some(3, 0, 5, 4), k.vars(2, 0, 1), k.some(1, 3, 9, 4)[0]
		lengths, taken := k.some(3, 1, 4, 1), k.some(1, 0, 4, 3)[0]
		k.add(&flat.Cumulative{Starts: starts, Lengths: lengths, Heights: append(k.constants(1), chosen...), Limit: k.constants(1)[0]})
		k.add(&flat.Clause{Lits: lits(is(chosen[1], 0), flat.Lit{Var: taken, Rel: flat.Rel(k.random.IntN(4)), Value: k.Domains.Min(lengths[2])})})
		for i, length := range []flat.Var{lengths[0], lengths[1], taken} {
			k.add(&flat.Linear{Terms: weighted([]flat.Var{starts[i], length, end}, 1, 1, -1), Rel: flat.Le, RHS: k.random.Int64N(3) - 1})
		}
		k.Objective = &flat.Objective{Terms: []flat.Term{end.Times(1)}}
	}},
	{"boxes", func(k *sketch) {
		k.add(&flat.Boxes{
			X: k.some(3, 0, 3, 3), Y: k.some(3, 0, 3, 3),
			Widths: slices.Concat(k.some(1, 1, 3, 2), k.some(2, 1, 3, 1)), Heights: slices.Concat(k.some(2, 2, 3, 1), k.some(1, 1, 3, 2)),
		})
	}},
}

// crossed puts each threshold on a random side of a small model.
func crossed(random *rand.Rand) (v params.Values) {
	for _, t := range []*params.Tunable{
		params.PairwiseAtMostOne.Tunable, params.FirstCycleCheck.Tunable, params.MaxLevelEvents.Tunable, params.ReduceInterval.Tunable,
		params.EagerDomain.Tunable, params.SmallDomain.Tunable, params.ChannelledDomain.Tunable, params.DistinctLiterals.Tunable,
		params.ElementPairs.Tunable, params.LookUpClauses.Tunable, params.TableDensity.Tunable, params.PairedTasks.Tunable,
		params.PairedBoxes.Tunable, params.HallIntervals.Tunable, params.MatchingEdges.Tunable,
		params.EnergyTasks.Tunable, params.ElementBounds.Tunable, params.BoxProjections.Tunable, params.HallPushes.Tunable,
		params.ProfileChanges.Tunable, params.TableRunLength.Tunable, params.WorkloadSums.Tunable,
	} {
		if random.IntN(5) < 2 {
			v = v.With(t, t.Min)
		}
	}
	return v
}

func TestAgreesWithEnumerationAcrossThresholds(t *testing.T) {
	for _, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			var seed uint64
			defer func() {
				if seed < *seeds {
					t.Logf("at seed %d", seed) // also after a panic of the audit
				}
			}()
			for ; seed < *seeds; seed++ {
				k := newSketch(seed)
				kind.make(k)
				if err := verify(k, crossed(k.random)); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}
