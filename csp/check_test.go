package csp_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
)

type n = csp.Int

func TestEval(t *testing.T) {
	byZero := csp.Div.Of(n(1), n(0))
	for _, c := range []struct {
		expr csp.Expr
		want int64
	}{
		{csp.Div.Of(n(-7), n(2)), -3},
		{csp.Mod.Of(n(-7), n(2)), -1},
		{csp.Mod.Of(n(7), n(-2)), 1},
		{csp.Pow.Of(n(0), n(0)), 1},
		{csp.Pow.Of(n(-2), n(3)), -8},
		{csp.Pow.Of(n(2), n(-1)), 0},
		{csp.Pow.Of(n(-1), n(-3)), -1},
		{csp.Eq.Of(byZero, n(0)), 0},
		{csp.Ne.Of(byZero, n(5)), 0},
		{csp.Not.Of(csp.Eq.Of(byZero, n(0))), 1},
		{csp.If.Of(n(0), byZero, n(4)), 4},
		{csp.Iff.Of(n(0), n(0), n(1)), 0},
		{csp.Xor.Of(n(1), n(1), n(1)), 1},
		{csp.Ne.Of(n(1), n(2), n(1)), 0},
		{csp.Lt.Of(n(1), n(2), n(2)), 0},
		{csp.Or.Of(n(2), n(1)), 2},
		{csp.NotIn.Of(n(3), n(1), n(2)), 1},
	} {
		if got, defined := csp.Eval(c.expr, nil); got != c.want || !defined {
			t.Errorf("%v = %d (defined: %v), want %d", c.expr, got, defined, c.want)
		}
	}
	for _, e := range []csp.Expr{csp.Add.Of(byZero, n(1)), csp.Pow.Of(n(0), n(-1)), csp.If.Of(n(1), byZero, n(4))} {
		if _, defined := csp.Eval(e, nil); defined {
			t.Errorf("%v is defined", e)
		}
	}
}

func TestCorners(t *testing.T) {
	atLeastOne := csp.Condition{Op: csp.Ge, Operand: n(1)}
	for name, c := range map[string]struct {
		constraint csp.Constraint
		want       bool
	}{
		"undefined term":        {&csp.AllDifferent{List: []csp.Expr{csp.Mod.Of(n(1), n(0)), n(5)}}, false},
		"all excepted":          {&csp.AllEqual{List: csp.Ints(0, 0), Except: csp.Values(0)}, false},
		"idle at the last end":  {&csp.Cumulative{Origins: csp.Ints(0), Lengths: csp.Ints(2), Heights: csp.Ints(1), Condition: atLeastOne}, false},
		"empty bins are free":   {&csp.BinPacking{List: csp.Ints(0, 2), Sizes: []int64{1, 1}, Condition: atLeastOne}, true},
		"bin beyond the limits": {&csp.BinPacking{List: csp.Ints(1), Sizes: []int64{9}, Limits: csp.Ints(1)}, true},
		"only self-loops":       {&csp.Circuit{List: csp.Ints(0, 1)}, false},
		"two cycles":            {&csp.Circuit{List: csp.Ints(1, 0, 3, 2)}, false},
		"longer first list":     {&csp.Channel{List: csp.Ints(0, 0), Inverse: csp.Ints(0)}, false},
		"flat box is exempt": {&csp.NoOverlap{
			Origins: [][]csp.Expr{csp.Ints(0, 0), csp.Ints(1, 1)}, Lengths: [][]csp.Expr{csp.Ints(3, 3), csp.Ints(0, 1)},
		}, true},
	} {
		if got := csp.Holds(c.constraint, nil); got != c.want {
			t.Errorf("%s: holds is %v", name, got)
		}
	}
}

func TestValidateRefuses(t *testing.T) {
	var other csp.Model
	foreign := other.NewVar("foreign", csp.Range(0, 1))
	for want, constraint := range map[string]func(x csp.Expr) csp.Constraint{
		"could exceed the limit": func(x csp.Expr) csp.Constraint {
			return &csp.Intension{Expr: csp.Gt.Of(csp.Mul.Of(x, x), n(0))}
		},
		"sum: its value could exceed": func(x csp.Expr) csp.Constraint {
			return &csp.Sum{List: []csp.Expr{x}, Coeffs: csp.Ints(1 << 30), Condition: csp.Condition{Op: csp.Le, Operand: n(0)}}
		},
		"sub cannot take 1 operands": func(x csp.Expr) csp.Constraint { return &csp.Intension{Expr: csp.Sub.Of(x)} },
		"does not belong":            func(csp.Expr) csp.Constraint { return &csp.Intension{Expr: foreign} },
		"a term is missing":          func(csp.Expr) csp.Constraint { return &csp.Intension{} },
		"list's length of 1": func(x csp.Expr) csp.Constraint {
			return &csp.Extension{List: []csp.Expr{x}, Table: csp.NewTable(2)}
		},
		"rows of lengths 1 and 0": func(x csp.Expr) csp.Constraint { return &csp.Lex{Lists: [][]csp.Expr{{x}, {}}, Op: csp.Le} },
	} {
		var m csp.Model
		c := constraint(m.NewVar("x", csp.Range(0, 1<<40)))
		c.Where().Line = 7
		m.Add(c)
		err, ok := errors.AsType[*csp.Error](m.Validate())
		if !ok || err.Line != 7 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q at line 7", err, want)
		}
	}
}

func TestDomain(t *testing.T) {
	d := csp.Union(csp.Interval{Min: 5, Max: 9}, csp.Interval{Min: -1, Max: 0}, csp.Interval{Min: 10, Max: 10})
	for _, c := range []struct {
		got  csp.Domain
		want string
	}{
		{d, "-1 0 5..10"},
		{d.Intersect(csp.Range(0, 5)), "0 5"},
		{d.Without(csp.Values(7, -1)), "0 5 6 8..10"},
		{d.Without(csp.Range(math.MinInt64, math.MaxInt64)), ""},
	} {
		if c.got.String() != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
	if values := slices.Collect(d.All()); int64(len(values)) != d.Size() || d.Contains(1) || !d.Contains(10) {
		t.Errorf("%v lists %v", d, values)
	}
}

func TestMapLeavesTheOriginal(t *testing.T) {
	var m csp.Model
	x := m.NewArray("x", csp.Range(0, 3), 2)
	c := &csp.Cardinality{List: csp.Terms(x[0], x[0]), Values: csp.Ints(1), Occurs: []csp.Condition{{Op: csp.Eq, Operand: x[1]}}}
	mapped := csp.Map(c, func(csp.Expr) csp.Expr { return n(2) })
	if !slices.Equal(csp.Scope(c), x) || len(csp.Scope(mapped)) != 0 {
		t.Errorf("scopes are %v and %v", csp.Scope(c), csp.Scope(mapped))
	}
}
