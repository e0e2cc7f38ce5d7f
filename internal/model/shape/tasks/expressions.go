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

// addend is a term of a sum that is no sum itself.
type addend struct {
	atom  csp.Expr
	coeff int64
}

// sum is a linear form.
type sum struct {
	addends []addend
	offset  int64
}

// resolved returns what an expression stands for, as far as it is a defined variable.
func (r *reader) resolved(e csp.Expr) csp.Expr {
	for {
		v, ok := e.(*csp.Var)
		if !ok || r.definitions[v.Index] == nil {
			return e
		}
		e = r.definitions[v.Index]
	}
}

// add adds a multiple of an expression to a form. It looks through definitions that are
// linear, and keeps any other defined variable as an atom.
func (r *reader) add(s *sum, e csp.Expr, coeff int64) {
	r.meter.Charge(3 * workPerTerm)
	switch meant := r.resolved(e).(type) {
	case csp.Int:
		s.offset += coeff * int64(meant)
		return
	case *csp.Var:
		e = meant
	case *csp.Call:
		if r.addCall(s, meant, coeff) {
			return
		}
	}
	if coeff != 0 {
		s.addends = append(s.addends, addend{e, coeff})
	}
}

func (r *reader) addCall(s *sum, call *csp.Call, coeff int64) bool {
	switch args := call.Args; {
	case call.Op == csp.Add, len(args) == 1 && (call.Op == csp.Max || call.Op == csp.Min):
		for _, arg := range args {
			r.add(s, arg, coeff)
		}
		return true
	case call.Op == csp.Sub:
		r.add(s, args[0], coeff)
		fallthrough
	case call.Op == csp.Neg:
		r.add(s, args[len(args)-1], -coeff)
		return true
	case call.Op == csp.Mul && len(args) == 2:
		for i, arg := range args {
			if factor, ok := arg.(csp.Int); ok {
				r.add(s, args[1-i], coeff*int64(factor))
				return true
			}
		}
	}
	return false
}

// difference returns the left side of a comparison less its right side.
func (r *reader) difference(comparison *csp.Call) (s sum) {
	r.add(&s, comparison.Args[0], 1)
	r.add(&s, comparison.Args[1], -1)
	return s
}

// without returns a multiple of the form without one addend, as an expression.
func (s sum) without(skipped int, factor int64) csp.Expr {
	terms := []csp.Expr{csp.Int(s.offset * factor)}
	for i, a := range s.addends {
		if i != skipped && a.coeff*factor == 1 {
			terms = append(terms, a.atom)
		} else if i != skipped {
			terms = append(terms, csp.Mul.Of(csp.Int(a.coeff*factor), a.atom))
		}
	}
	return csp.Add.Of(terms...)
}

// bounds returns a range that holds the values of an expression. It takes a defined variable
// at its domain's word.
func (r *reader) bounds(e csp.Expr) (lo, hi int64) {
	r.meter.Add(workPerTerm)
	switch e := e.(type) {
	case csp.Int:
		return int64(e), int64(e)
	case *csp.Var:
		return r.domains[e.Index].Min(), r.domains[e.Index].Max()
	}
	call := e.(*csp.Call)
	args := call.Args
	switch {
	case isBoolean(call.Op):
		return 0, 1
	case call.Op == lookup:
		return int64(args[2].(csp.Int)), int64(args[3].(csp.Int))
	case call.Op == pick || call.Op == csp.If:
		args = args[1:]
	}
	lo, hi = r.bounds(args[0])
	switch call.Op {
	case csp.Neg:
		return -hi, -lo
	case csp.Abs:
		return 0, max(-lo, hi)
	case csp.Sqr, csp.Pow:
		return -csp.MaxValue, csp.MaxValue
	}
	for _, arg := range args[1:] {
		switch least, most := r.bounds(arg); call.Op {
		case csp.Add:
			lo, hi = lo+least, hi+most
		case csp.Sub:
			lo, hi = lo-most, hi-least
		case csp.Mul:
			lo, hi = min(lo*least, lo*most, hi*least, hi*most), max(lo*least, lo*most, hi*least, hi*most)
		case csp.Dist:
			lo, hi = 0, max(hi-least, most-lo)
		case csp.Max:
			lo, hi = max(lo, least), max(hi, most)
		case csp.Min:
			lo, hi = min(lo, least), min(hi, most)
		case csp.Div, csp.Mod:
			if lo, hi = min(lo, 0), max(hi, 0); least < 0 {
				lo, hi = min(lo, -hi), max(hi, -lo)
			}
		default:
			lo, hi = min(lo, least), max(hi, most)
		}
	}
	return lo, hi
}
