package build

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Expr is an integer expression. A condition is one that is 1 where it holds, and
// otherwise 0. The zero Expr is the constant 0.
type Expr struct {
	// The expression is constant plus the sum of coeffs[i] * terms[i].
	terms    []csp.Expr
	coeffs   []int64
	constant int64
}

// Operand lets the functions of this package take integers as well as expressions.
type Operand interface{ Expr | int | int64 }

// Of returns an integer as an expression, and an expression as it is.
func Of[T Operand](operand T) Expr {
	switch operand := any(operand).(type) {
	case int:
		return Expr{constant: int64(operand)}
	case int64:
		return Expr{constant: operand}
	}
	return any(operand).(Expr)
}

// FromCSP wraps an expression of package csp, for an operator that this one lacks.
func FromCSP(e csp.Expr) Expr { return Expr{terms: []csp.Expr{e}, coeffs: []int64{1}} }

// CSP returns the expression as package csp has it.
func (e Expr) CSP() csp.Expr {
	var parts []csp.Expr
	for i, term := range e.terms {
		if e.coeffs[i] != 1 {
			term = csp.Mul.Of(csp.Int(e.coeffs[i]), term)
		}
		parts = append(parts, term)
	}
	if e.constant != 0 || parts == nil {
		parts = append(parts, csp.Int(e.constant))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return csp.Add.Of(parts...)
}

// In returns the expression's value in a solution, such as solve.Solution.Values.
// It panics if the solution lacks a variable of the expression, as the nil Values
// of a solve that found no solution do.
func (e Expr) In(solution []int64) int64 {
	for _, v := range csp.VarsOf(e.terms...) {
		switch {
		case len(solution) == 0:
			panic(fmt.Sprintf("build.Expr.In: there is no solution to read %s from; check the result's Status first", v.Name))
		case v.Index >= len(solution):
			panic(fmt.Sprintf("build.Expr.In: %s was declared after this solution was found, or in another model", v.Name))
		}
	}
	cost := (&csp.Objective{List: []csp.Expr{e.CSP()}}).Cost(solution)
	if cost == nil {
		// It divides by zero, which only FromCSP can bring about.
		return 0
	}
	return cost[0]
}

// Is pairs a variable with a value, as an element of Hint or Assume in solve.Options:
//
//	options.Hint = append(options.Hint, x.Is(3))
//
// It panics unless e is a variable, perhaps plus a constant.
func (e Expr) Is(value int) struct {
	Var   int
	Value int64
} {
	return assignment{e.variable().Index, int64(value) - e.constant}
}

// assignment has no name of its own, so that it is assignable to solve.Assignment,
// which this package may not import.
type assignment = struct {
	Var   int
	Value int64
}

// variable returns the variable that e is, apart from its constant.
func (e Expr) variable() *csp.Var {
	if len(e.terms) == 1 && e.coeffs[0] == 1 {
		if v, ok := e.terms[0].(*csp.Var); ok {
			return v
		}
	}
	panic(fmt.Sprintf("build: %v is not a variable", e.CSP()))
}

// small reports whether sums and products of such numbers stay within range. Larger
// ones are left to csp, whose validation refuses what could overflow.
func small(n int64) bool { return -1<<30 < n && n < 1<<30 }

// Sum returns the sum of its operands.
func Sum(operands ...Expr) (sum Expr) {
	for _, e := range operands {
		if !small(sum.constant) || !small(e.constant) {
			e = FromCSP(e.CSP())
		}
		sum.terms, sum.coeffs = append(sum.terms, e.terms...), append(sum.coeffs, e.coeffs...)
		sum.constant += e.constant
	}
	return sum
}

// Dot returns the sum of each weight times the expression at its position. It panics
// if the lengths differ.
func Dot[W Operand](weights []W, operands []Expr) Expr {
	if len(weights) != len(operands) {
		panic("build.Dot: the weights and the expressions differ in number")
	}
	products := make([]Expr, len(operands))
	for i, e := range operands {
		products[i] = Mul(weights[i], e)
	}
	return Sum(products...)
}

// Add returns a + b.
func Add[A, B Operand](a A, b B) Expr { return Sum(Of(a), Of(b)) }

// Sub returns a - b.
func Sub[A, B Operand](a A, b B) Expr { return Add(a, Mul(-1, b)) }

// Mul returns a * b.
func Mul[A, B Operand](a A, b B) Expr {
	factor, e := Of(a), Of(b)
	if factor.terms != nil {
		factor, e = e, factor
	}
	large := func(n int64) bool { return !small(n) }
	if factor.terms != nil || large(factor.constant) || large(e.constant) || slices.ContainsFunc(e.coeffs, large) {
		return apply(csp.Mul, factor, e)
	}
	product := Expr{terms: e.terms, constant: factor.constant * e.constant}
	for _, coeff := range e.coeffs {
		product.coeffs = append(product.coeffs, factor.constant*coeff)
	}
	return product
}

func apply(op csp.Op, operands ...Expr) Expr { return FromCSP(op.Of(list(operands)...)) }

func list(operands []Expr) []csp.Expr {
	terms := make([]csp.Expr, len(operands))
	for i, e := range operands {
		terms[i] = e.CSP()
	}
	return terms
}

// Abs returns |e|.
func Abs(e Expr) Expr { return apply(csp.Abs, e) }

// Min returns the least of its operands.
func Min(operands ...Expr) Expr { return apply(csp.Min, operands...) }

// Max returns the greatest of its operands.
func Max(operands ...Expr) Expr { return apply(csp.Max, operands...) }

// If is a where a condition holds, and otherwise b.
func If[A, B Operand](condition Expr, a A, b B) Expr { return apply(csp.If, condition, Of(a), Of(b)) }

// Eq is the condition a = b.
func Eq[A, B Operand](a A, b B) Expr { return apply(csp.Eq, Of(a), Of(b)) }

// Ne is the condition a ≠ b.
func Ne[A, B Operand](a A, b B) Expr { return apply(csp.Ne, Of(a), Of(b)) }

// Le is the condition a ≤ b.
func Le[A, B Operand](a A, b B) Expr { return apply(csp.Le, Of(a), Of(b)) }

// Lt is the condition a < b.
func Lt[A, B Operand](a A, b B) Expr { return apply(csp.Lt, Of(a), Of(b)) }

// Ge is the condition a ≥ b.
func Ge[A, B Operand](a A, b B) Expr { return apply(csp.Ge, Of(a), Of(b)) }

// Gt is the condition a > b.
func Gt[A, B Operand](a A, b B) Expr { return apply(csp.Gt, Of(a), Of(b)) }

// Not is the opposite of a condition.
func Not(condition Expr) Expr { return apply(csp.Not, condition) }

// And holds where all of its conditions do.
func And(conditions ...Expr) Expr {
	if len(conditions) == 0 {
		return Of(1)
	}
	return apply(csp.And, conditions...)
}

// Or holds where one of its conditions does.
func Or(conditions ...Expr) Expr {
	if len(conditions) == 0 {
		return Of(0)
	}
	return apply(csp.Or, conditions...)
}

// Implies holds unless its premise does and its conclusion does not.
func Implies(premise, conclusion Expr) Expr { return apply(csp.Imp, premise, conclusion) }
