package relax

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// The nodes of a fleet are its customers, and then the depot or its copies.
const customers, vehicles = 5, 3

// fleet spells a vehicle routing problem.
type fleet struct {
	*csp.Model
	demands  []int64
	capacity int64
	cost     func(from, to int) int64
	loads    []csp.Expr
	// leg returns the variable of a leg between customers, and its value if the leg is driven.
	leg func(from, to int) (*csp.Var, int64)
}

func (f *fleet) variable(lo, hi int64) *csp.Var {
	return f.NewVar(fmt.Sprint("v", len(f.Vars)), csp.Range(lo, hi))
}

func (f *fleet) at(list []csp.Expr, index csp.Expr) csp.Expr {
	item := f.variable(0, 99)
	f.Add(&csp.Element{List: list, Index: index, Condition: csp.Condition{Op: csp.Eq, Operand: item}})
	return item
}

// bySuccessors has each customer's successor related to it by a function.
func bySuccessors(relate func(f *fleet, i int, next csp.Expr)) func(*fleet) {
	return func(f *fleet) {
		const nodes = customers + vehicles
		next := f.NewArray("next", csp.Range(0, nodes-1), nodes)
		f.Add(&csp.Circuit{List: csp.Terms(next...)})
		for i, v := range next {
			var costs []int64
			for j := range next {
				costs = append(costs, f.cost(i, j))
			}
			f.Require(csp.Ne.Of(v, csp.Int(i)))
			if f.Objective.List = append(f.Objective.List, f.at(csp.Ints(costs...), v)); i < customers {
				relate(f, i, v)
			}
		}
		f.leg = func(from, to int) (*csp.Var, int64) { return next[from], int64(to) }
	}
}

// byArcs has each pair of customers related by a function of the arcs there and back.
func byArcs(relate func(f *fleet, i, j int, there, back csp.Expr)) func(*fleet) {
	return func(f *fleet) {
		const nodes = customers + 1
		x := f.NewArray("x", csp.Range(0, 1), nodes, nodes)
		f.leg = func(from, to int) (*csp.Var, int64) { return x[nodes*from+to], 1 }
		for i := range nodes {
			var out, in []csp.Expr
			for j := range nodes {
				there, back := x[nodes*i+j], x[nodes*j+i]
				out, in = append(out, there), append(in, back)
				if f.Objective.List = append(f.Objective.List, csp.Mul.Of(csp.Int(f.cost(i, j)), there)); i != j && max(i, j) < customers {
					relate(f, i, j, there, back)
				}
			}
			degree := csp.Condition{Op: csp.Eq, Operand: csp.Int(1)}
			if i == customers {
				degree = csp.Condition{Op: csp.Le, Operand: csp.Int(vehicles)}
			}
			f.Require(csp.Eq.Of(out[i], csp.Int(0)))
			f.Add(&csp.Sum{List: out, Condition: degree}, &csp.Sum{List: in, Condition: degree})
		}
	}
}

func (f *fleet) rises(i, j int) csp.Expr {
	return csp.Ge.Of(f.loads[j], csp.Add.Of(f.loads[i], csp.Int(f.demands[j])))
}

func atDepots(list []csp.Expr, value int64) []csp.Expr {
	return slices.Concat(list, slices.Repeat(csp.Ints(value), vehicles))
}

var fleetSpellings = map[string]func(*fleet){
	"what is still to deliver": bySuccessors(func(f *fleet, i int, next csp.Expr) {
		f.Require(csp.Eq.Of(f.loads[i], csp.Add.Of(f.at(atDepots(f.loads, 0), next), csp.Int(f.demands[i]))))
	}),
	"what has been collected, by an element": bySuccessors(func(f *fleet, i int, next csp.Expr) {
		f.Require(csp.Le.Of(csp.Add.Of(f.loads[i], f.at(atDepots(csp.Ints(f.demands...), 0), next)), f.at(atDepots(f.loads, 99), next)))
	}),
	"a condition on each successor": bySuccessors(func(f *fleet, i int, next csp.Expr) {
		for j := range customers {
			if j != i {
				f.Require(csp.Imp.Of(csp.Eq.Of(next, csp.Int(j)), f.rises(i, j)))
			}
		}
	}),
	"a condition on each arc": byArcs(func(f *fleet, i, j int, there, _ csp.Expr) { f.Require(csp.Imp.Of(there, f.rises(i, j))) }),
	"a lifted big M": byArcs(func(f *fleet, i, j int, there, back csp.Expr) {
		f.Add(&csp.Sum{
			List: []csp.Expr{f.loads[i], f.loads[j], there, back}, Coeffs: csp.Ints(1, -1, f.capacity, max(f.capacity-f.demands[i]-f.demands[j], 0)),
			Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(f.capacity - f.demands[j])},
		})
	}),
}

func newFleet(spell func(*fleet), demands []int64, capacity int64, cost func(from, to int) int64) *fleet {
	f := &fleet{Model: &csp.Model{Objective: &csp.Objective{}}, demands: demands, capacity: capacity, cost: cost}
	for _, demand := range demands {
		f.loads = append(f.loads, f.variable(demand, capacity))
	}
	spell(f)
	return f
}

func lowered(t *testing.T, m *csp.Model, o pipeline.Options) *flat.Model {
	t.Helper()
	problem, err := pipeline.Prepare(m, o, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	f, err := problem.For(post.Needs, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestCapacityCutsCountTheVehicles(t *testing.T) {
	for name, spell := range fleetSpellings {
		// Five customers need three trips, and each way to or from the depot costs 10.
		source := newFleet(spell, []int64{4, 4, 4, 4, 4}, 9, func(from, to int) int64 {
			if (from < customers) != (to < customers) {
				return 10
			}
			return 0
		}).Model
		f := lowered(t, source, pipeline.Options{})
		bound := func(cuts ...params.Switch) int64 {
			m := build(f, only(cuts...), true)
			attachTo(m, shape.NewFinder(source).In(f), 20)
			return f.Objective.Cost(m.Scale * m.Solver.Min(m.Cost))
		}
		if before, after := bound(params.StructuralCuts), bound(params.StructuralCuts, params.CapacityCuts); before >= 60 || after != 60 {
			t.Errorf("%s: the bound rises from %d to %d, want from less to 60", name, before, after)
		}
	}
}

// damaged returns a model that only looks like the fleet: it lacks some constraints, and the range
// of one load is another.
func (f *fleet) damaged(random *rand.Rand) *csp.Model {
	m := *f.Model
	m.Constraints = slices.DeleteFunc(slices.Clone(m.Constraints), func(c csp.Constraint) bool {
		// Without a degree, the arcs in a set need not be paths.
		sum, isSum := c.(*csp.Sum)
		return random.IntN(30) == 0 || isSum && sum.Coeffs == nil && random.IntN(5) == 0
	})
	f.Vars[0].Domain = csp.Range(random.Int64N(5), 5+random.Int64N(9))
	return &m
}

// eachChoice visits every way to give each customer another one, or itself for none, but for
// pairs that choose each other.
func eachChoice(others []int, visit func(others []int)) {
	if len(others) == customers {
		visit(others)
		return
	}
	for other := range customers {
		if other >= len(others) || others[other] != len(others) {
			eachChoice(append(others, other), visit)
		}
	}
}

// The shape is that of the whole fleet, and so is wrong for the model that is cut.
func TestCapacityCutsKeepEverySolutionUnderAWrongShape(t *testing.T) {
	for name, spell := range fleetSpellings {
		separated := 0
		for seed := range *seeds / 40 {
			random := rand.New(rand.NewPCG(seed, 6))
			demands := make([]int64, customers)
			for i := range demands {
				demands[i] = 3 + random.Int64N(2)
			}
			source := newFleet(spell, demands, 8+random.Int64N(2), func(from, to int) int64 { return random.Int64N(9) + 20*int64(min(max(from, to)/customers, 1)) })
			finder := shape.NewFinder(source.Model)
			finder.Shape(&work.Meter{})
			f := lowered(t, source.damaged(random), pipeline.Options{NoPresolve: true})
			plain, m := build(f, only(), false), build(f, only(params.StructuralCuts, params.CapacityCuts), false)
			r, cuts := attachTo(m, finder.In(f), 10)
			if cuts == 0 || !slices.ContainsFunc(r.cutter.structural, func(s separator) bool { _, ok := s.(*capacities); return ok }) {
				continue
			}
			separated++
			backward := seed%2 == 1
			eachChoice(nil, func(others []int) {
				if source.drives(plain, others, backward) {
					if !source.drives(m, others, backward) {
						t.Fatalf("%s, seed %d: the legs %v are lost", name, seed, others)
					}
					r.AuditRows()
				}
			})
		}
		if separated == 0 {
			t.Errorf("%s: no model was cut", name)
		}
	}
}

// drives reports whether a model has a solution in which each customer is followed, or preceded,
// by just the given one.
func (f *fleet) drives(m *post.Model, others []int, backward bool) bool {
	if !m.Solver.Restart() {
		return false
	}
	var assumptions []lcg.Atom
	for i, other := range others {
		for j := range customers {
			v, value := f.leg(i, j)
			if backward {
				v, value = f.leg(j, i)
			}
			if leg := m.Lit(m.Flat.Declared[v.Index].Eq(value)); j != other && j != i {
				assumptions = append(assumptions, leg.Not().Atom())
			} else if j != i {
				assumptions = append(assumptions, leg.Atom())
			}
		}
	}
	return m.Solver.Search(lcg.Plan{Assume: assumptions, Conflicts: 1 << 40}) == lcg.Solved
}
