package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// resultOf returns the variable that a constraint makes a function of its other terms, or nil.
func resultOf(c csp.Constraint) *csp.Var {
	var result csp.Expr
	// Partial: the others are taken to define nothing, which is always safe.
	switch c := c.(type) {
	case *csp.Intension:
		v, _ := equationIn(c)
		return v
	case *csp.Sum:
		if c.Condition.Op == csp.Eq {
			result = c.Condition.Operand
		}
	case *csp.Element:
		result = c.Condition.Operand
	case *csp.ElementMatrix:
		result = c.Condition.Operand
	case *csp.Extremum:
		if result = c.Index; result == nil {
			result = c.Condition.Operand
		}
	case *csp.Count:
		result = c.Condition.Operand
	case *csp.NValues:
		result = c.Condition.Operand
	case *csp.Logic:
		if c.Op == csp.Iff {
			result = expressionOf(c.Parts[0])
		}
	}
	v, _ := result.(*csp.Var)
	return v
}

// definedVariables marks the variables that are the result of some constraint.
func definedVariables(m *csp.Model) []bool {
	defined := make([]bool, len(m.Vars))
	for _, c := range m.Constraints {
		if v := resultOf(c); v != nil {
			defined[v.Index] = true
		}
	}
	return defined
}

// Shown returns the positions of the output variables, which tell solutions apart. It
// returns nil if they are seen to determine all others, so that no projection is needed.
func (f *File) Shown() []int {
	if f.Outputs+len(f.definitions()) == len(f.Model.Vars) {
		return nil
	}
	shown := make([]int, f.Outputs)
	for i := range shown {
		shown[i] = i
	}
	return shown
}

// definitions returns a constraint for each other variable that follows from the
// outputs, in an order in which they can be computed.
func (f *File) definitions() (order []csp.Constraint) {
	m := f.Model
	// waiting counts the operands of each constraint that are not computed yet.
	waiting, readers := make([]int, len(m.Constraints)), make([][]int, len(m.Vars))
	var ready []int
	for i, c := range m.Constraints {
		result := resultOf(c)
		if result == nil || result.Index < f.Outputs {
			continue
		}
		for _, v := range operandsOf(c, result) {
			if v.Index >= f.Outputs {
				waiting[i], readers[v.Index] = waiting[i]+1, append(readers[v.Index], i)
			}
		}
		if waiting[i] == 0 {
			ready = append(ready, i)
		}
	}
	computed := make([]bool, len(m.Vars))
	for next := 0; next < len(ready); next++ {
		c := m.Constraints[ready[next]]
		if at := resultOf(c).Index; !computed[at] {
			computed[at], order = true, append(order, c)
			for _, i := range readers[at] {
				if waiting[i]--; waiting[i] == 0 {
					ready = append(ready, i)
				}
			}
		}
	}
	return order
}

// operandsOf returns the variables of c but for one occurrence of its result, so that
// a result that is an operand too waits for itself.
func operandsOf(c csp.Constraint, result *csp.Var) (operands []*csp.Var) {
	var visit func(e csp.Expr) csp.Expr
	visit = func(e csp.Expr) csp.Expr {
		if call, ok := e.(*csp.Call); ok {
			for _, arg := range call.Args {
				visit(arg)
			}
		} else if v, ok := e.(*csp.Var); ok {
			operands = append(operands, v)
		}
		return e
	}
	csp.Map(c, visit)
	at := slices.Index(operands, result)
	return slices.Delete(operands, at, at+1)
}

// resultIn returns the value of a definition's result. Where there is none, as for an
// index outside its list, any value violates the definition.
func resultIn(c csp.Constraint, values []int64) int64 {
	result := resultOf(c)
	of := func(e csp.Expr) int64 {
		value, _ := csp.Eval(e, values)
		return value
	}
	pick := func(list []csp.Expr, i int64) int64 {
		if i < 0 || i >= int64(len(list)) {
			return result.Domain.Min()
		}
		return of(list[i])
	}
	try := func(first int64, n int) int64 {
		for values[result.Index] = first; values[result.Index] < first+int64(n) && !csp.Holds(c, values); {
			values[result.Index]++
		}
		return values[result.Index]
	}
	// Partial: resultOf knows no others.
	switch c := c.(type) {
	case *csp.Intension:
		_, rhs := equationIn(c)
		return of(rhs)
	case *csp.Sum:
		return (&csp.Objective{List: c.List, Coeffs: c.Coeffs}).Cost(values)[0]
	case *csp.Element:
		return pick(c.List, of(c.Index)-c.Start)
	case *csp.ElementMatrix:
		row := max(0, min(of(c.Row)-c.RowStart, int64(len(c.Rows)-1)))
		return pick(c.Rows[row], of(c.Col)-c.ColStart)
	case *csp.Extremum:
		if c.Index == nil {
			return of(extremeOf(c))
		}
		return try(c.Start, len(c.List))
	case *csp.Count:
		return try(0, len(c.List))
	case *csp.NValues:
		return try(0, len(c.List))
	}
	return try(0, 1)
}

func extremeOf(c *csp.Extremum) csp.Expr {
	if c.Largest {
		return csp.Max.Of(c.List...)
	}
	return csp.Min.Of(c.List...)
}

// complete computes the variables that follow from a solution's outputs, if it has all
// of those. It stops at a value outside its domain, after which sums could overflow.
func (f *File) complete(values []int64, definitions []csp.Constraint) {
	for i, v := range f.Model.Vars[:f.Outputs] {
		if !v.Domain.Contains(values[i]) {
			return
		}
	}
	for _, c := range definitions {
		v := resultOf(c)
		if values[v.Index] = resultIn(c, values); !v.Domain.Contains(values[v.Index]) {
			return
		}
	}
}
