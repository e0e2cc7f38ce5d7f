package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// rewrite is csp.Map, but changes the commonest constraints in place. Constraints share
// the lists of named arrays, so f must leave alone what it has returned before.
func rewrite(c csp.Constraint, f func(csp.Expr) csp.Expr) csp.Constraint {
	// Partial: Map takes the others.
	switch c := c.(type) {
	case *csp.Intension:
		c.Expr = f(c.Expr)
	case *csp.Clause:
		apply(c.List, f)
	case *csp.Sum:
		apply(c.List, f)
		c.Condition.Operand = f(c.Condition.Operand)
	case *csp.Element:
		apply(c.List, f)
		c.Index, c.Condition.Operand = f(c.Index), f(c.Condition.Operand)
	default:
		return csp.Map(c, f)
	}
	return c
}

func apply(list []csp.Expr, f func(csp.Expr) csp.Expr) {
	for i, e := range list {
		if !isConstant(e) {
			list[i] = f(e)
		}
	}
}

// callOf returns e if it applies the operator, and otherwise nil.
func callOf(e csp.Expr, op csp.Op) *csp.Call {
	if call, ok := e.(*csp.Call); ok && call.Op == op {
		return call
	}
	return nil
}

// flatten joins nested uses of an associative operator, and drops a double negation.
func flatten(call *csp.Call) csp.Expr {
	if !slices.ContainsFunc(call.Args, func(arg csp.Expr) bool { return callOf(arg, call.Op) != nil }) {
		return call
	}
	switch call.Op {
	case csp.Not:
		return call.Args[0].(*csp.Call).Args[0]
	case csp.Add, csp.And, csp.Or, csp.Min, csp.Max:
		var operands []csp.Expr
		for _, arg := range call.Args {
			if inner := callOf(arg, call.Op); inner != nil {
				operands = append(operands, inner.Args...)
			} else {
				operands = append(operands, arg)
			}
		}
		return call.Op.Of(operands...)
	}
	return call
}

// maxSpeltAddends is the most addends that read better as an expression than as a sum.
const maxSpeltAddends = 3

// restate gives a folded constraint the form in which a modeller would have written it.
func restate(c csp.Constraint) csp.Constraint {
	// Partial: the others take any expressions as they are.
	switch c := c.(type) {
	case *csp.Clause:
		if !all(c.List, isLiteral) {
			return &csp.Intension{Source: c.Source, Expr: flattenClause(c.List)}
		}
	case *csp.Sum:
		if slices.ContainsFunc(c.List, isLinearCall) {
			if l := differenceOf(c); len(l.terms) > 0 {
				c.List, c.Coeffs, c.Condition.Operand = l.terms, csp.Ints(l.coeffs...), csp.Int(-l.constant)
			}
		}
	case *csp.Element:
		return restateElement(c)
	case *csp.Intension:
		v, rhs := equationIn(c)
		if sum := callOf(rhs, csp.Add); v != nil && sum != nil && len(sum.Args) > maxSpeltAddends {
			terms, coeffs := linearOf(place{c.Line}, sum).lists()
			return &csp.Sum{Source: c.Source, List: terms, Coeffs: coeffs, Condition: equals(v)}
		}
	}
	return c
}

func flattenClause(list []csp.Expr) csp.Expr {
	if len(list) == 1 {
		return list[0]
	}
	return flatten(&csp.Call{Op: csp.Or, Args: list})
}

func isLiteral(e csp.Expr) bool {
	if not := callOf(e, csp.Not); not != nil {
		e = not.Args[0]
	}
	_, ok := e.(*csp.Var)
	return ok
}

func isLinearCall(e csp.Expr) bool { return callOf(e, csp.Add) != nil || callOf(e, csp.Mul) != nil }

// restateElement indexes a list by a bare variable, or a matrix by two.
func restateElement(c *csp.Element) csp.Constraint {
	if callOf(c.Index, csp.Add) == nil {
		return c
	}
	index := linearOf(place{c.Line}, c.Index)
	start := index.finite(c.Start - index.constant)
	if len(index.terms) == 1 && index.coeffs[0] == 1 {
		c.Index, c.Start = index.terms[0], start
		// The list may be a whole matrix, of which this constraint reads one row.
		span := spanOf(c.Index, nil)
		if from, to := max(span.lo-start, 0), min(span.hi-start+1, int64(len(c.List))); span.bounded() && from < to {
			c.List, c.Start = c.List[from:to], start+from
		}
		return c
	}
	row, col, width := cellOf(index)
	if row == nil || len(c.List) == 0 || int64(len(c.List))%width != 0 {
		return c
	}
	// The cell's position is width*row + col - start, so a row begins where col - start
	// is a multiple of width. All values of col must lie in one row.
	span := hullOf(col.Domain)
	firstCol := span.lo - ((span.lo-start)%width+width)%width
	if !span.bounded() || span.hi >= firstCol+width {
		return c
	}
	return &csp.ElementMatrix{
		Source: c.Source, Rows: rowsOf(c.List, int(width)), Condition: c.Condition,
		Row: row, RowStart: (start - firstCol) / width, Col: col, ColStart: firstCol,
	}
}

// cellOf returns the parts of "width*row + col + constant", or nil.
func cellOf(index *linear) (row, col *csp.Var, width int64) {
	at := slices.Index(index.coeffs, 1)
	if len(index.terms) != 2 || at < 0 {
		return nil, nil, 0
	}
	row, _ = index.terms[1-at].(*csp.Var)
	col, _ = index.terms[at].(*csp.Var)
	if width = index.coeffs[1-at]; col == nil || width < 2 {
		return nil, nil, 0
	}
	return row, col, width
}

func isCellIndex(e csp.Expr) bool {
	row, _, _ := cellOf(linearOf(place{}, e))
	return row != nil
}
