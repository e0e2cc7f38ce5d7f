package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// exprOf returns a plain expression that says the same as a constraint, or nil.
func (r *reader) exprOf(c csp.Constraint) csp.Expr {
	// Partial: the others are asked through csp.Holds, or left to the rest.
	switch c := c.(type) {
	case *csp.Intension:
		return c.Expr
	case *csp.Clause:
		return joined(csp.Or, c.List)
	case *csp.Unary:
		if c.Conflicts {
			return csp.Not.Of(withinExpr(c.Term, c.Set))
		}
		return withinExpr(c.Term, c.Set)
	case *csp.Sum:
		r.meter.Charge(6 * workPerTerm * int64(len(c.List)))
		return conditionExpr(joined(csp.Add, weighted(c.List, c.Coeffs)), c.Condition)
	case *csp.Count:
		if len(c.Values) == 1 {
			return conditionExpr(joined(csp.Add, each(len(c.List), func(i int) csp.Expr { return csp.Eq.Of(c.List[i], c.Values[0]) })), c.Condition)
		}
	case *csp.Extremum:
		if c.Index == nil && c.Largest {
			return conditionExpr(csp.Max.Of(c.List...), c.Condition)
		} else if c.Index == nil {
			return conditionExpr(csp.Min.Of(c.List...), c.Condition)
		}
	case *csp.Instantiation:
		return joined(csp.And, each(len(c.List), func(i int) csp.Expr { return csp.Eq.Of(c.List[i], csp.Int(c.Values[i])) }))
	case *csp.Ordered:
		return joined(csp.And, each(len(c.List)-1, func(i int) csp.Expr {
			if c.Lengths == nil {
				return c.Op.Of(c.List[i], c.List[i+1])
			}
			return c.Op.Of(csp.Add.Of(c.List[i], c.Lengths[i]), c.List[i+1])
		}))
	case *csp.Logic:
		if parts := each(len(c.Parts), func(i int) csp.Expr { return r.exprOf(c.Parts[i]) }); !slices.Contains(parts, nil) {
			return joined(c.Op, parts)
		}
	}
	return nil
}

func each(n int, term func(i int) csp.Expr) []csp.Expr {
	list := make([]csp.Expr, max(n, 0))
	for i := range list {
		list[i] = term(i)
	}
	return list
}

// joined applies an operator to a list that may be empty.
func joined(op csp.Op, list []csp.Expr) csp.Expr {
	if len(list) == 0 {
		return csp.Int(truth(op == csp.And))
	}
	return op.Of(list...)
}

func weighted(list, coeffs []csp.Expr) []csp.Expr {
	if coeffs == nil {
		return list
	}
	return each(len(list), func(i int) csp.Expr { return csp.Mul.Of(coeffs[i], list[i]) })
}

func shifted(e csp.Expr, by int64) csp.Expr {
	if by == 0 {
		return e
	}
	return csp.Add.Of(e, csp.Int(by))
}

func withinExpr(e csp.Expr, set csp.Domain) csp.Expr {
	if len(set) == 1 {
		return csp.And.Of(csp.Ge.Of(e, csp.Int(set.Min())), csp.Le.Of(e, csp.Int(set.Max())))
	}
	return joined(csp.Or, each(len(set), func(i int) csp.Expr { return withinExpr(e, set[i:i+1]) }))
}

func conditionExpr(e csp.Expr, c csp.Condition) csp.Expr {
	switch c.Op {
	case csp.In:
		return withinExpr(e, c.Set)
	case csp.NotIn:
		return csp.Not.Of(withinExpr(e, c.Set))
	}
	return c.Op.Of(e, c.Operand)
}

// objectiveExpr returns what is to be minimised, or nil for a number of values.
func objectiveExpr(o *csp.Objective) csp.Expr {
	terms := weighted(o.List, o.Coeffs)
	var e csp.Expr
	switch o.Aggregate {
	case csp.NValuesOf:
		return nil
	case csp.SumOf:
		e = csp.Add.Of(terms...)
	case csp.ProductOf:
		e = csp.Mul.Of(terms...)
	case csp.MinimumOf:
		e = csp.Min.Of(terms...)
	case csp.MaximumOf:
		e = csp.Max.Of(terms...)
	case csp.LexOf:
		e = terms[0]
	}
	if o.Maximize {
		return csp.Neg.Of(e)
	}
	return e
}

// tableOf returns a lookup without its index, or nil unless all items are constants. Many
// constraints may share one list.
func (r *reader) tableOf(rows ...[]csp.Expr) *csp.Call {
	if len(rows[0]) == 0 {
		return nil
	}
	table, known := r.tables[&rows[0][0]]
	if known && (table == nil || len(table.Args[1].(*csp.Call).Args) == len(rows)*len(rows[0])) {
		return table
	}
	r.tables[&rows[0][0]] = nil
	items := rows[0]
	if len(rows) > 1 {
		items = slices.Concat(rows...)
	}
	r.meter.Charge(3 * int64(len(items)))
	least, greatest := csp.Int(csp.MaxValue), csp.Int(-csp.MaxValue)
	for _, e := range items {
		value, ok := e.(csp.Int)
		if !ok {
			return nil
		}
		least, greatest = min(least, value), max(greatest, value)
	}
	table = &csp.Call{Op: lookup, Args: []csp.Expr{nil, &csp.Call{Args: items}, least, greatest}}
	r.tables[&rows[0][0]] = table
	return table
}

func indexed(table *csp.Call, index csp.Expr) csp.Expr {
	return lookup.Of(append([]csp.Expr{index}, table.Args[1:]...)...)
}

func (r *reader) itemExpr(index csp.Expr, items []csp.Expr) csp.Expr {
	if table := r.tableOf(items); table != nil {
		return indexed(table, index)
	}
	r.meter.Charge(workPerTerm * int64(len(items)))
	return pick.Of(append([]csp.Expr{index}, items...)...)
}

// cellExpr returns the cell of a matrix of constants, or nil.
func (r *reader) cellExpr(c *csp.ElementMatrix) csp.Expr {
	width := int64(len(c.Rows[0]))
	table := r.tableOf(c.Rows...)
	if table == nil {
		return nil
	}
	if col, ok := c.Col.(*csp.Var); ok {
		r.narrow(col, csp.Range(c.ColStart, c.ColStart+width-1))
	}
	return indexed(table, csp.Add.Of(csp.Mul.Of(shifted(c.Row, -c.RowStart), csp.Int(width)), shifted(c.Col, -c.ColStart)))
}
