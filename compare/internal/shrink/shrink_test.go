package shrink

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

func TestListIsMinimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 200 {
		items := random.Perm(n % 30)
		needed := func(item int) bool { return item < n%4 }
		want := slices.DeleteFunc(slices.Clone(items), func(item int) bool { return !needed(item) })
		got := List(t.Context(), items, func(rest []int) bool {
			return !slices.ContainsFunc(want, func(item int) bool { return !slices.Contains(rest, item) })
		})
		if !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", items, got, want)
		}
	}
}

func TestModelShrinksAndLeavesTheOriginal(t *testing.T) {
	for seed := range uint64(400) {
		m := generate.Model(seed, generate.Options{Corners: seed%2 == 0, Large: seed%20 == 0})
		before, kind := oracle.Describe(m), m.Constraints[0].Kind()
		small := Model(t.Context(), m, func(candidate *csp.Model) bool {
			return slices.ContainsFunc(candidate.Constraints, func(c csp.Constraint) bool { return c.Kind() == kind && len(csp.Scope(c)) > 0 })
		})
		if oracle.Describe(m) != before {
			t.Fatalf("seed %d: the original changed", seed)
		}
		if len(csp.Scope(m.Constraints[0])) > 0 && (len(small.Constraints) != 1 || small.Objective != nil || oracle.Space(small) != 1) {
			t.Fatalf("seed %d:\n%s", seed, oracle.Describe(small))
		}
	}
}

func TestLogicShrinksToThePartThatMatters(t *testing.T) {
	m := &csp.Model{}
	x := csp.Terms(m.NewArray("x", csp.Range(0, 1), 4)...)
	equal := &csp.Logic{Op: csp.Xor, Parts: []csp.Constraint{&csp.AllEqual{List: x}, &csp.Intension{Expr: x[0]}}}
	m.Add(&csp.Logic{Op: csp.If, Parts: []csp.Constraint{&csp.AllDifferent{List: x}, equal, &csp.Clause{List: x}}})
	small := Model(t.Context(), m, func(candidate *csp.Model) bool {
		text := oracle.Describe(candidate)
		return strings.Contains(text, "Logic") && strings.Contains(text, "AllEqual")
	})
	if got := oracle.Describe(small); !strings.HasSuffix(got, "  Logic Op=not Parts={AllEqual List=[x[2] x[3]]}\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestTermsKeepTheirDirections(t *testing.T) {
	o := &csp.Objective{Aggregate: csp.LexOf, List: csp.Ints(1, 2, 3), Reversed: []bool{false, true, false}}
	if rest := withoutTerm(o, 0); !rest.Maximizes(0) || rest.Maximizes(1) || rest.Reversed[0] {
		t.Errorf("got %+v", rest)
	}
}

func TestTruthValuesAndDivisorsStay(t *testing.T) {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(0, 5)), m.NewVar("y", csp.Range(0, 5))
	e := csp.Not.Of(csp.Lt.Of(csp.Div.Of(x, csp.Add.Of(y, csp.Int(1))), y))
	var got []string
	for _, simpler := range simplerExprs(e, true) {
		got = append(got, simpler.String())
	}
	if want := []string{"lt(div(x,add(y,1)),y)", "not(lt(x,y))", "not(lt(add(y,1),y))"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestCNF(t *testing.T) {
	f := Formula(9, [][]dimacs.Lit{{1, 2}, {3, -9, -7, 4}, {5}})
	small := CNF(t.Context(), f, func(candidate *dimacs.CNF) bool {
		for _, clause := range candidate.Clauses() {
			if slices.ContainsFunc(clause, func(l dimacs.Lit) bool { return l < 0 }) {
				return true
			}
		}
		return false
	})
	if small.Vars != 1 || small.Len() != 1 || !slices.Equal(small.Clause(0), []dimacs.Lit{-1}) {
		t.Errorf("got %+v", small)
	}
}
