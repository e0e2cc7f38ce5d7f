package tasks

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// The spellings are tested with their search, in local/internal/schedule.

func randomExpr(random *rand.Rand, x csp.Expr, depth int, boolean bool) csp.Expr {
	number := func() csp.Expr { return randomExpr(random, x, depth-1, false) }
	condition := func() csp.Expr { return randomExpr(random, x, depth-1, true) }
	oneOf := func(ops ...csp.Op) csp.Op { return ops[random.IntN(len(ops))] }
	switch dice := random.IntN(8); {
	case boolean && (depth <= 0 || dice < 4):
		return oneOf(csp.Lt, csp.Le, csp.Ge, csp.Gt, csp.Eq, csp.Ne, csp.In, csp.NotIn).Of([]csp.Expr{number(), number(), number()}[:2+dice%2]...)
	case boolean && dice == 4:
		return csp.Not.Of(condition())
	case boolean:
		return oneOf(csp.And, csp.Or, csp.Xor, csp.Iff, csp.Imp).Of(condition(), condition())
	case depth <= 0 && dice < 4:
		return csp.Int(random.IntN(21) - 10)
	case depth <= 0:
		return x
	case dice == 0:
		return oneOf(csp.Neg, csp.Abs, csp.Sqr).Of(number())
	case dice == 1:
		return csp.If.Of(condition(), number(), number())
	case dice == 2:
		return oneOf(csp.Div, csp.Mod).Of(number(), csp.Int(1+random.IntN(9)))
	}
	return oneOf(csp.Add, csp.Sub, csp.Mul, csp.Dist, csp.Min, csp.Max).Of(number(), number())
}

func TestSweepAgreesWithEachValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	x := new(csp.Model).NewVar("x", csp.Range(-30, 30))
	v := newEvaluator(make([]csp.Expr, 1), make([]int64, 1), new(work.Meter))
	for range 3000 {
		e := randomExpr(random, x, 3, true)
		set, _ := v.where(e, x, hull(x.Domain), 100)
		for value := range x.Domain.All() {
			if want, _ := csp.Eval(e, []int64{value}); set.Contains(value) != (want == 1) {
				t.Fatalf("%v holds in %v, but is %d at %d", e, set, want, value)
			}
		}
	}
}

func TestSweepTakesAPieceAtOnce(t *testing.T) {
	x := new(csp.Model).NewVar("x", csp.Range(0, 2999))
	v := newEvaluator(make([]csp.Expr, 1), make([]int64, 1), new(work.Meter))
	day := func(e csp.Expr) csp.Expr { return csp.Div.Of(e, csp.Int(1000)) }
	set, ok := v.where(csp.Eq.Of(day(x), day(shifted(x, 100))), x, hull(x.Domain), 6)
	if want := "0..899 1000..1899 2000..2899"; !ok || set.String() != want {
		t.Errorf("the set is %v (complete: %t), want %s", set, ok, want)
	}
}

func TestReadsModesAsNumbers(t *testing.T) {
	m := new(csp.Model)
	start, end, fast := m.NewVar("start", csp.Range(0, 50)), m.NewVar("end", csp.Range(0, 40)), m.NewVar("fast", csp.Range(0, 1))
	other, length := m.NewVar("other", csp.Range(0, 50)), csp.Sub.Of(csp.Int(9), csp.Mul.Of(csp.Int(5), fast))
	m.Require(csp.Eq.Of(end, csp.Add.Of(start, length)))
	m.Require(csp.Imp.Of(fast, csp.Ge.Of(start, csp.Int(3))))
	m.Add(&csp.Cumulative{
		Origins: []csp.Expr{start, other, csp.Int(7)}, Lengths: []csp.Expr{length, csp.Int(2), csp.Int(1)},
		Heights: []csp.Expr{shifted(fast, 1), csp.Int(1), csp.Int(1)}, Condition: csp.Condition{Op: csp.Lt, Operand: csp.Int(3)},
	})
	m.Minimize(csp.Add.Of(csp.Mul.Of(csp.Int(4), csp.Max.Of(csp.Int(0), shifted(end, -20))), csp.Mul.Of(csp.Int(6), fast)))
	s := Find(m, new(work.Meter))[0]
	modes := []Mode{
		{Values: []int64{0}, Offsets: []int64{0}, Window: csp.Range(0, 31), Uses: []Use{{Length: 9, Height: 1}}},
		{Values: []int64{1}, Offsets: []int64{0}, Window: csp.Range(3, 36), Uses: []Use{{Length: 4, Height: 2}}, Cost: 6},
	}
	costs := []Cost{{Weight: 4, Ends: []End{{0, []int64{-11, -16}}}}}
	resources := []Resource{{Capacity: 2, Fixed: []Use{{Offset: 7, Length: 1, Height: 1}}}}
	if !reflect.DeepEqual(s.Tasks[0].Modes, modes) || !reflect.DeepEqual(s.Costs, costs) || !reflect.DeepEqual(s.Resources, resources) || s.Rest.Model != nil {
		t.Errorf("read %+v", s)
	}
}

// A tour by arcs and ranks has pairs of big M, as a machine has, but each pair may be in any order.
func TestLosesLittleOnALookAlike(t *testing.T) {
	const n = 60
	m := new(csp.Model)
	rank, arcs := m.NewArray("rank", csp.Range(0, n-1), n), m.NewArray("arc", csp.Range(0, 1), n, n)
	for i, arc := range arcs {
		if i/n != i%n {
			m.Add(&csp.Sum{List: csp.Terms(rank[i/n], rank[i%n], arc), Coeffs: csp.Ints(1, -1, n), Condition: csp.Condition{Op: csp.Lt, Operand: csp.Int(n)}})
		}
	}
	meter := new(work.Meter)
	if found := Find(m, meter); found != nil || meter.Total() > 6000*int64(len(m.Constraints)) {
		t.Errorf("found %v with %d work", found, meter.Total())
	}
}

// Random models are full of things that only look like schedules.
func TestNoSolutionBreaksAPrecedence(t *testing.T) {
	checked := 0
	for seed := range uint64(1500) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0})
		for _, s := range Find(m, new(work.Meter)) {
			for values := range oracle.Solutions(m) {
				checked++
				for _, p := range s.Precedences {
					before, first := s.Tasks[p.Before].ModeIn(values)
					after, second := s.Tasks[p.After].ModeIn(values)
					if before >= 0 && after >= 0 && first+p.Lag(before, after) > second {
						t.Fatalf("seed %d: %v breaks %+v\n%s", seed, values, p, oracle.Describe(m))
					}
				}
				break
			}
		}
	}
	if checked < 10 {
		t.Errorf("only %d schedules were found", checked)
	}
}
