package csp_test

import (
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
)

func TestLogicTruthTables(t *testing.T) {
	m := &csp.Model{}
	var parts []csp.Constraint
	for _, v := range m.NewArray("p", csp.Range(0, 1), 3) {
		parts = append(parts, &csp.Instantiation{List: csp.Terms(v), Values: []int64{1}})
	}
	// The table has a digit for p = 000, 001 and so on.
	for _, test := range []struct {
		op    csp.Op
		arity int
		table string
	}{
		{csp.Not, 1, "11110000"}, {csp.Imp, 2, "11110011"}, {csp.If, 3, "01010011"},
		{csp.And, 3, "00000001"}, {csp.Or, 3, "01111111"}, {csp.Xor, 3, "01101001"}, {csp.Iff, 3, "10000001"},
		{csp.And, 0, "11111111"}, {csp.Or, 0, "00000000"}, {csp.Xor, 0, "00000000"},
	} {
		c := &csp.Logic{Op: test.op, Parts: parts[:test.arity]}
		for bits := range int64(8) {
			if got := csp.Holds(c, []int64{bits >> 2, bits >> 1 & 1, bits & 1}); got != (test.table[bits] == '1') {
				t.Errorf("%s of %d parts at %03b: got %v", c.Kind(), test.arity, bits, got)
			}
		}
	}
}

func TestZeroDivisorFalsifiesOnlyItsPart(t *testing.T) {
	x := (&csp.Model{}).NewVar("x", csp.Range(0, 1))
	undefined := &csp.AllEqual{List: []csp.Expr{csp.Div.Of(x, x)}}
	if !csp.Holds(&csp.Logic{Op: csp.Not, Parts: []csp.Constraint{undefined}}, []int64{0}) {
		t.Error("the negation of a false constraint is false")
	}
}

func TestMapLeavesThePartsOfTheOriginal(t *testing.T) {
	m := &csp.Model{}
	x, y := m.NewVar("x", csp.Range(0, 1)), m.NewVar("y", csp.Range(0, 1))
	c := &csp.Logic{Op: csp.Not, Parts: []csp.Constraint{&csp.Intension{Expr: x}}}
	mapped := csp.Map(c, func(csp.Expr) csp.Expr { return y })
	if csp.Scope(c)[0] != x || csp.Scope(mapped)[0] != y {
		t.Errorf("got the scopes %v and %v", csp.Scope(c), csp.Scope(mapped))
	}
}

func TestMalformedLogic(t *testing.T) {
	for want, c := range map[string]*csp.Logic{
		"ifThen: it cannot join 0":        {Op: csp.Imp},
		"add does not join":               {Op: csp.Add},
		"part 0 is missing":               {Op: csp.Or, Parts: []csp.Constraint{nil}},
		"or: allEqual: the list is empty": {Op: csp.Or, Parts: []csp.Constraint{&csp.AllEqual{}}},
	} {
		if err := (&csp.Model{Constraints: []csp.Constraint{c}}).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReversedTerms(t *testing.T) {
	o := &csp.Objective{Aggregate: csp.LexOf, Reversed: []bool{false, true}}
	best := []int64{1, 5}
	for _, worse := range [][]int64{{1, 4}, {2, 9}} {
		if !o.Better(best, worse) || o.Better(worse, best) || o.Better(worse, worse) {
			t.Errorf("%v must beat %v", best, worse)
		}
	}
}
