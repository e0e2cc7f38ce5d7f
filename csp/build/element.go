package build

import (
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
)

// Element requires that result is the item at an index, which counts from 0.
func Element[T Operand](m *Model, items []T, index, result Expr) {
	c := &csp.Element{Index: index.CSP(), Condition: csp.Condition{Op: csp.Eq, Operand: result.CSP()}}
	for _, item := range items {
		c.List = append(c.List, Of(item).CSP())
	}
	m.CSP.Add(c)
}

// At returns the item at an index, which counts from 0. It declares a variable for
// that, and requires that the index is in range, wherever the result is used.
func At[T Operand](m *Model, items []T, index Expr) Expr {
	ranges := make([]csp.Interval, len(items))
	for i, item := range items {
		ranges[i] = bounds(Of(item).CSP())
	}
	name, values := "element_"+strconv.Itoa(len(m.CSP.Vars)), hull(ranges)
	result := FromCSP(m.CSP.NewVar(m.freeName(name), csp.Range(values.Min, values.Max)))
	Element(m, items, index, result)
	return result
}

// bounds returns an interval that holds every value of an expression.
func bounds(e csp.Expr) csp.Interval {
	switch e := e.(type) {
	case csp.Int:
		return csp.Interval{Min: int64(e), Max: int64(e)}
	case *csp.Var:
		return hull(e.Domain)
	case *csp.Call:
		args := make([]csp.Interval, len(e.Args))
		for i, arg := range e.Args {
			args[i] = bounds(arg)
		}
		return callBounds(e.Op, args)
	}
	return unbounded
}

var unbounded = csp.Interval{Min: -csp.MaxValue, Max: csp.MaxValue}

// callBounds knows the operators that this package writes.
func callBounds(op csp.Op, args []csp.Interval) csp.Interval {
	all := hull(args)
	switch {
	case op >= csp.Lt && op <= csp.Imp:
		return csp.Interval{Min: 0, Max: 1}
	case op == csp.Min || op == csp.Max || op == csp.If:
		return all
	case op == csp.Abs:
		return csp.Interval{Min: 0, Max: max(-all.Min, all.Max)}
	case op == csp.Add:
		var sum csp.Interval
		for _, a := range args {
			sum = csp.Interval{Min: clamp(sum.Min + a.Min), Max: clamp(sum.Max + a.Max)}
		}
		return sum
	case op == csp.Mul && len(args) == 2:
		a, b := args[0], args[1]
		corners := []int64{times(a.Min, b.Min), times(a.Min, b.Max), times(a.Max, b.Min), times(a.Max, b.Max)}
		return csp.Interval{Min: slices.Min(corners), Max: slices.Max(corners)}
	}
	return unbounded
}

// clamp loses nothing, since validation refuses an expression that could pass the limit.
func clamp(n int64) int64 { return min(max(n, -csp.MaxValue), csp.MaxValue) }

func times(a, b int64) int64 {
	if a != 0 && a*b/a != b {
		return csp.MaxValue
	}
	return clamp(a * b)
}

// hull returns the least interval around some, and 0 for none.
func hull(intervals []csp.Interval) (around csp.Interval) {
	for i, in := range intervals {
		if i == 0 {
			around = in
		}
		around = csp.Interval{Min: min(around.Min, in.Min), Max: max(around.Max, in.Max)}
	}
	return around
}
