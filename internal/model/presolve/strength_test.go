package presolve

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// summary spells the declared domains, with a dash for a variable that is gone and an
// equals sign for one that is merged, and then the types of the constraints.
func summary(m *flat.Model) string {
	var words, types []string
	for i, v := range m.Declared {
		switch {
		case v == flat.Zero:
			words = append(words, "-")
		case slices.Contains(m.Declared[:i], v):
			words = append(words, "=")
		default:
			words = append(words, m.Domains[v].String())
		}
	}
	for _, c := range m.Constraints {
		name := strings.TrimPrefix(fmt.Sprintf("%T", c), "*flat.")
		switch c := c.(type) {
		case *flat.Linear:
			name += fmt.Sprintf("(%s%d)", map[flat.Rel]string{flat.Eq: "=", flat.Ne: "!=", flat.Le: "<="}[c.Rel], c.RHS)
		case *flat.Cumulative:
			if len(slices.Compact(slices.Sorted(slices.Values(c.Starts)))) < len(c.Starts) {
				name += fmt.Sprint(c.Starts)
			}
		case *flat.Table:
			name += fmt.Sprintf("(%dx%d)", c.Tuples.Len(), len(c.Vars))
		}
		types = append(types, name)
	}
	return strings.TrimSpace(strings.Join(words, ", ") + " | " + strings.Join(types, " "))
}

// example is a model on variables with one domain, and what a pass alone must make of it.
type example struct {
	pass, about string
	vars        int
	domain      csp.Domain
	build       func(g *maker, x []csp.Expr)
	want        string
}

func integer(value int64) csp.Expr { return csp.Int(value) }

func examples() []example {
	type g = *maker
	type list = []csp.Expr
	one := integer(1)
	oneOf := func(g g, op csp.Op, x ...csp.Expr) { g.sum(x, nil, op, one) }
	return []example{
		{"domains", "bounds run along a chain in any order", 4, csp.Range(0, 4), func(g g, x list) {
			g.Require(csp.Lt.Of(x[1], x[2]))
			g.Require(csp.Lt.Of(x[2], x[3]))
			g.Require(csp.Lt.Of(x[0], x[1]))
		}, "0 1, 1 2, 2 3, 3 4 | Linear(<=-1) Linear(<=-1) Linear(<=-1)"},
		{"domains", "values pass through a table, an element and an allDifferent", 4, csp.Range(0, 3), func(g g, x list) {
			g.Add(&csp.AllDifferent{List: x[1:]})
			g.Add(&csp.Element{List: csp.Ints(3, 2, 2, 0), Index: x[0], Condition: csp.Condition{Op: csp.Eq, Operand: x[1]}})
			g.Add(&csp.Extension{List: list{x[0], x[2]}, Table: csp.NewTable(2, []int64{1, 0}, []int64{2, 1}, []int64{2, 2})})
		}, "1 2, 2, 0 1, 0 1 3 | AllDifferent Element Table(3x2)"},
		{"simplify", "a product with a constant is a sum", 3, csp.Range(0, 9), func(g g, x list) {
			g.Require(csp.Eq.Of(x[2], csp.Mul.Of(x[0], x[1])))
			g.Require(csp.Eq.Of(csp.Add.Of(x[0], one), integer(4)))
		}, "3, 0..9, 0..9 | Linear(=0)"},
		{"simplify", "fixed tasks that no open one can meet", 3, csp.Range(0, 9), func(g g, x list) {
			g.Add(&csp.Cumulative{
				Origins: list{x[0], x[1], integer(10), integer(11)}, Lengths: csp.Ints(2, 2, 2, 2), Heights: csp.Ints(1, 1, 1, 1),
				Condition: csp.Condition{Op: csp.Le, Operand: integer(3)},
			})
		}, "0..9, 0..9, 0..9 |"},
		{"cliques", "inequalities", 4, csp.Range(0, 3), func(g g, x list) {
			allPairs(g, x, func(a, b csp.Expr) csp.Expr { return csp.Ne.Of(a, b) })
		}, "0..3, 0..3, 0..3, 0..3 | AllDifferent"},
		{"cliques", "exclusions of values", 5, csp.Range(0, 2), func(g g, x list) {
			allPairs(g, x, func(a, b csp.Expr) csp.Expr { return csp.Or.Of(csp.Ne.Of(a, one), csp.Ne.Of(b, one)) })
		}, "0..2, 0..2, 0..2, 0..2, 0..2 | Bind Bind Bind Bind Bind Linear(<=1)"},
		{"symmetry", "colours, of which one is special", 4, csp.Range(0, 3), func(g g, x list) {
			g.Add(&csp.AllDifferent{List: x[1:]})
			g.Require(csp.Or.Of(csp.Eq.Of(x[0], x[1]), csp.Eq.Of(x[0], integer(0))))
		}, "0..3, 0 1, 0..2, 0..3 | AllDifferent Linear(=0)"},
		{"starts", "only the optional start of an optional task gives way", 3, csp.Range(0, 1), func(g g, x list) {
			start, present, optional := g.NewVar("s", csp.Range(0, 5)), x[0], g.NewVar("o", csp.Range(0, 5))
			g.Require(csp.Imp.Of(present, csp.Eq.Of(optional, start)))
			g.Require(csp.Or.Of(present, csp.Eq.Of(optional, integer(0))))
			g.Add(&csp.Cumulative{
				Origins: list{optional, start, optional}, Lengths: csp.Ints(2, 2, 2), Heights: list{present, present, x[1]},
				Condition: csp.Condition{Op: csp.Le, Operand: integer(2)},
			})
		}, "0 1, 0 1, 0 1, 0..5, 0..5 | Linear(=0) Clause Cumulative[4 4 5]"},
		{"disjunctives", "pairs and tall tasks make one machine", 4, csp.Range(0, 40), func(g g, x list) {
			lengths := csp.Ints(2, 3, 4, 5)
			g.Add(&csp.Cumulative{Origins: x[:3], Lengths: lengths[:3], Heights: csp.Ints(2, 3, 3), Condition: csp.Condition{Op: csp.Le, Operand: integer(4)}})
			for i := range 3 {
				g.Require(csp.Or.Of(csp.Le.Of(csp.Add.Of(x[i], lengths[i]), x[3]), csp.Le.Of(csp.Add.Of(x[3], lengths[3]), x[i])))
			}
		}, "0..40, 0..40, 0..40, 0..40 | Disjunctive"},
		{"workloads", "a machine's load between a head and a tail", 5, csp.Range(0, 40), func(g g, x list) {
			ends := func(i int, length int64) csp.Expr { return csp.Add.Of(x[i], integer(length)) }
			g.Add(&csp.NoOverlap{Origins: []list{x[:1], x[1:2], x[2:3]}, Lengths: []list{csp.Ints(3), csp.Ints(4), csp.Ints(5)}})
			for i, length := range []int64{3, 4, 5} {
				g.Require(csp.Ge.Of(x[i], one))
				g.Require(csp.Le.Of(ends(i, length), x[3]))
			}
			g.Require(csp.Le.Of(ends(3, 2), x[4]))
			g.Minimize(x[4])
		}, "1..40, 1..40, 1..40, 0..40, 15..40 | Disjunctive Linear(<=-3) Linear(<=-4) Linear(<=-5) Linear(<=-2)"},
		{"parity", "two odd sums that differ in one variable", 4, boolean, func(g g, x list) {
			for _, terms := range []list{x[:3], x} {
				g.Add(&csp.Sum{List: terms, Condition: csp.Condition{Op: csp.In, Set: csp.Values(1, 3)}})
			}
		}, "0 1, 0 1, 0 1, 0 | Linear(=0) Linear(=0)"},
		{"parity", "the same as clauses", 4, boolean, func(g g, x list) {
			g.oddAsClauses(x[:3])
			g.oddAsClauses(x)
		}, "0 1, 0 1, 0 1, 0 |" + strings.Repeat(" Clause", 12)},
		{"primes", "two sums modulo 3 that differ in one variable", 4, csp.Range(0, 2), func(g g, x list) {
			g.Add(&csp.Sum{List: x[:3], Condition: csp.Condition{Op: csp.In, Set: csp.Values(0, 3, 6)}})
			g.Add(&csp.Sum{List: x, Condition: csp.Condition{Op: csp.In, Set: csp.Values(1, 4, 7)}})
		}, "0..2, 0..2, 0..2, 1 | Linear(=0) Linear(=0)"},
		{"strides", "two remainders make one", 1, csp.Range(0, 1e9), func(g g, x list) {
			g.Require(csp.Eq.Of(csp.Mod.Of(x[0], integer(7)), integer(2)))
			g.Require(csp.Eq.Of(csp.Mod.Of(x[0], integer(9)), integer(4)))
		}, "58..999999940 | Clause Linear(=0) Clause Linear(=0) Linear(=58)"},
		{"lattice", "two rows that add up to 0 = 2 modulo 3", 4, csp.Range(0, 1000), func(g g, x list) {
			g.sum(x[:3], csp.Ints(1, 2, -3), csp.Eq, one)
			g.sum(list{x[0], x[1], x[3]}, csp.Ints(2, 1, -3), csp.Eq, one)
		}, "0, 0, 0, 0 | Clause"},
		{"tables", "stars, and a column that does not matter", 3, csp.Range(0, 3), func(g g, x list) {
			table := &csp.Table{Arity: 3}
			for k := range int64(16) {
				table.Cells = append(table.Cells, k%4, k/4, k%4)
			}
			g.Add(&csp.Extension{List: x, Table: table})
		}, "0..3, 0..3, 0..3 | Table(4x2)"},
		{"tables", "a clause", 2, csp.Range(0, 3), func(g g, x list) {
			g.Add(&csp.Extension{List: x, Table: csp.NewTable(2, []int64{1, csp.Star}, []int64{csp.Star, 2})})
		}, "0..3, 0..3 | Clause"},
		{"affine", "a multiple with an offset", 3, csp.Range(0, 9), func(g g, x list) {
			g.sum(x[:2], csp.Ints(2, -1), csp.Eq, integer(-3))
			g.Require(csp.Le.Of(x[1], x[2]))
		}, "0..3, -, 0..9 | Linear(<=-3)"},
		{"literals", "a cycle of implications", 3, boolean, func(g g, x list) {
			for i := range x {
				g.Require(csp.Imp.Of(x[i], x[(i+1)%3]))
			}
		}, "0 1, =, = |"},
		{"objective", "a total", 3, csp.Range(0, 9), func(g g, x list) {
			g.sum(x[:2], csp.Ints(1, 2), csp.Eq, x[2])
			g.Minimize(x[2])
		}, "0..9, 0..9, - | Linear(<=9)"},
		{"definitions", "a chain that nothing reads", 4, csp.Range(0, 9), func(g g, x list) {
			g.Require(csp.Eq.Of(x[2], csp.Max.Of(x[0], x[1])))
			g.Require(csp.Eq.Of(x[3], csp.Min.Of(x[0], x[2])))
		}, "0..9, 0..9, -, - |"},
		{"subsums", "a sum that has a name", 3, csp.Range(0, 9), func(g g, x list) {
			g.Require(csp.Eq.Of(x[2], csp.Add.Of(x[0], x[1], one)))
			g.Require(csp.Or.Of(csp.Eq.Of(x[0], one), csp.Le.Of(csp.Add.Of(x[0], x[1], x[2]), integer(12))))
		}, "0..9, 0..9, 0..9 | Linear(=-1) Clause"},
		{"indices", "a cell of a matrix", 4, csp.Range(0, 3), func(g g, x list) {
			cells := csp.Ints(0, 1, 2, 3, 3, 2, 1, 0, 1, 1, 2, 2, 0, 0, 3, 3)
			g.Add(&csp.Element{List: cells, Index: csp.Add.Of(csp.Mul.Of(x[0], integer(4)), x[1]), Condition: csp.Condition{Op: csp.Eq, Operand: x[2]}})
		}, "0..3, 0..3, 0..3, 0..3 | Table(16x3) Element"},
		{"coefficients", "a coefficient that is too large", 4, boolean, func(g g, x list) {
			g.sum(x, csp.Ints(9, 2, 2, 2), csp.Le, integer(11))
		}, "0 1, 0 1, 0 1, 0 1 | Linear(<=3)"},
		{"duplicates", "three bounds on one sum", 3, csp.Range(0, 9), func(g g, x list) {
			g.sum(x, nil, csp.Le, integer(12))
			g.sum(x, nil, csp.Le, integer(10))
			g.sum(x, nil, csp.Ge, integer(10))
		}, "0..9, 0..9, 0..9 | Linear(=-10)"},
		{"subsumption", "a partition within another", 4, boolean, func(g g, x list) {
			oneOf(g, csp.Eq, x...)
			oneOf(g, csp.Eq, x[:3]...)
			oneOf(g, csp.Ge, x...)
		}, "0 1, 0 1, 0 1, 0 | Linear(=1)"},
		{"counting", "four pigeons in three holes", 12, boolean, func(g g, x list) {
			for i := range 4 {
				oneOf(g, csp.Ge, x[3*i:3*i+3]...)
			}
			for j := range 3 {
				oneOf(g, csp.Le, x[j], x[3+j], x[6+j], x[9+j])
			}
		}, "0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 | Clause"},
		{"dual", "only the cost pulls against the sum", 3, csp.Range(0, 9), func(g g, x list) {
			g.sum(x, csp.Ints(1, -1, 1), csp.Le, integer(3))
			g.Maximize(x[2])
		}, "0, 9, 0..9 | Linear(<=3)"},
		{"probing", "a value that fails, and a bound that follows either way", 4, boolean, func(g g, x list) {
			g.Require(csp.Imp.Of(x[0], x[1]))
			g.Require(csp.Imp.Of(x[0], csp.Not.Of(x[1])))
			g.Require(csp.Imp.Of(x[2], x[3]))
			g.Require(csp.Or.Of(x[2], x[3]))
		}, "0, 0 1, 0 1, 1 | Clause Clause Clause Clause"},
	}
}

func allPairs(g *maker, list []csp.Expr, relation func(a, b csp.Expr) csp.Expr) {
	for i, a := range list {
		for _, b := range list[:i] {
			g.Require(relation(a, b))
		}
	}
}

func TestEachPassMakesItsReductions(t *testing.T) {
	shown := map[string]bool{}
	for _, e := range examples() {
		g := &maker{}
		e.build(g, csp.Terms(g.NewArray("x", e.domain, e.vars)...))
		f, err := lower.Lower(&g.Model, lower.Options{Keep: flat.AllGlobals}, &work.Meter{})
		if err != nil {
			t.Fatal(err)
		}
		before := summary(f)
		r, _ := Run(f, Options{Source: &g.Model, Params: only(e.pass)}, &work.Meter{})
		if got := summary(r.Model); got != e.want || got == before {
			t.Errorf("%s, %s:\nfrom %s\n got %s\nwant %s", e.pass, e.about, before, got, e.want)
		}
		shown[e.pass] = true
	}
	for _, s := range passes() {
		if !shown[s.name] {
			t.Errorf("%s has no example", s.name)
		}
	}
}

// chain has a constraint for each of n variables, which feeds every pass that looks at sums.
func chain(t *testing.T, n int) *flat.Model {
	g := &maker{}
	x := csp.Terms(g.NewArray("x", csp.Range(0, 1<<40), n)...)
	for i := range x {
		g.Require(csp.Lt.Of(x[i], x[(i+1)%n]))
	}
	f, err := lower.Lower(&g.Model, lower.Options{}, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// Bounds would go round this cycle 2^40 times.
func TestSlowConvergenceTakesLinearWork(t *testing.T) {
	const n, workPerConstraint = 1000, 60_000
	meter := &work.Meter{}
	if _, err := Run(chain(t, n), Options{}, meter); err != nil || meter.Total() > n*workPerConstraint {
		t.Errorf("%d units of work, and the error %v", meter.Total(), err)
	}
}
