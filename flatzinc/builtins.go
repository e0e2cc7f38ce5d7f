package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// builtIns returns the integer and Boolean predicates of the FlatZinc standard. An
// equation has the variable that it defines on its left.
func builtIns() []predicate {
	return []predicate{
		{"int_eq", "ii", relation(csp.Eq)},
		{"int_ne", "ii", relation(csp.Ne)},
		{"int_le", "ii", relation(csp.Le)},
		{"int_lt", "ii", relation(csp.Lt)},
		{"int_ge", "ii", relation(csp.Ge)},
		{"int_gt", "ii", relation(csp.Gt)},
		{"bool2int", "bi", relation(csp.Eq)},
		{"bool_eq", "bb", relation(csp.Eq)},
		{"bool_xor bool_ne", "bb", relation(csp.Ne)},
		{"bool_le", "bb", relation(csp.Le)},
		{"bool_lt", "bb", relation(csp.Lt)},
		{"bool_and", "bb", relation(csp.And)},
		{"bool_or", "bb", relation(csp.Or)},
		{"bool_not", "bb", negation},
		{"bool_clause", "BB", clause},
		{"array_bool_and", "B", connective(csp.And, 1)},
		{"array_bool_or", "B", connective(csp.Or, 0)},
		{"array_bool_xor", "B", connective(csp.Xor, 0)},
		{"int_abs", "ii", function(csp.Abs, 1)},
		{"int_plus", "iii", function(csp.Add, 2)},
		{"int_times", "iii", function(csp.Mul, 2)},
		{"int_div", "iii", function(csp.Div, 2)},
		{"int_mod", "iii", function(csp.Mod, 2)},
		{"int_pow int_pow_fixed", "iii", function(csp.Pow, 2)},
		{"int_min", "iii", function(csp.Min, 2)},
		{"int_max", "iii", function(csp.Max, 2)},
		{"int_lin_eq bool_lin_eq", "CIi", weightedSum(csp.Eq)},
		{"int_lin_ne", "CIi", weightedSum(csp.Ne)},
		{"int_lin_le bool_lin_le", "CIi", weightedSum(csp.Le)},
		{"array_int_minimum", "iI", extremum(false)},
		{"array_int_maximum", "iI", extremum(true)},
		{"array_int_element array_bool_element array_var_int_element array_var_bool_element", "iIi", element},
		{"array_var_int_element_nonshifted array_var_bool_element_nonshifted", "iIi", element},
		{"set_in", "is", func(a call) csp.Constraint { return &csp.Unary{Term: a.arg[0].term, Set: a.arg[1].set} }},
	}
}

func holds(e csp.Expr) csp.Constraint { return &csp.Intension{Expr: e} }

func equals(e csp.Expr) csp.Condition { return csp.Condition{Op: csp.Eq, Operand: e} }

func relation(op csp.Op) func(call) csp.Constraint {
	return func(a call) csp.Constraint { return holds(op.Of(a.arg[0].term, a.arg[1].term)) }
}

// function has its result after its operands.
func function(op csp.Op, operands int) func(call) csp.Constraint {
	return func(a call) csp.Constraint {
		terms := make([]csp.Expr, operands)
		for i := range terms {
			terms[i] = a.arg[i].term
		}
		return holds(csp.Eq.Of(a.arg[operands].term, op.Of(terms...)))
	}
}

func negation(a call) csp.Constraint {
	x, y := a.arg[0].term, a.arg[1].term
	if a.defined == x {
		x, y = y, x
	}
	return holds(csp.Eq.Of(y, csp.Not.Of(x)))
}

func connective(op csp.Op, ifEmpty csp.Int) func(call) csp.Constraint {
	return func(a call) csp.Constraint { return holds(assemble.Connect(op, a.arg[0].terms, ifEmpty)) }
}

func clause(a call) csp.Constraint {
	literals := slices.Concat(a.arg[0].terms, a.arg[1].terms)
	for i := len(a.arg[0].terms); i < len(literals); i++ {
		literals[i] = csp.Not.Of(literals[i])
	}
	return &csp.Clause{List: literals}
}

func weightedSum(op csp.Op) func(call) csp.Constraint {
	return func(a call) csp.Constraint {
		a.sameLengths(0, 1)
		sum := &csp.Sum{Coeffs: a.arg[0].terms, List: a.arg[1].terms, Condition: csp.Condition{Op: op, Operand: a.arg[2].term}}
		if at := slices.Index(sum.List, a.defined); op == csp.Eq && at >= 0 {
			if coeff := sum.Coeffs[at].(csp.Int); coeff == 1 || coeff == -1 {
				return holds(csp.Eq.Of(a.defined, solvedFor(a.place, sum, at)))
			}
		}
		sum.Line = a.line
		if len(sum.List) == 0 {
			return holds(expressionOf(sum))
		}
		return sum
	}
}

// solvedFor solves an equation for the term at a position, whose coefficient is ±1.
func solvedFor(p place, sum *csp.Sum, at int) csp.Expr {
	rest, sign := linear{place: p}, int64(sum.Coeffs[at].(csp.Int))
	for i, term := range sum.List {
		if i != at {
			rest.add(term, -sign*int64(sum.Coeffs[i].(csp.Int)))
		}
	}
	rest.add(sum.Condition.Operand, sign)
	return rest.expression()
}

func extremum(largest bool) func(call) csp.Constraint {
	return func(a call) csp.Constraint {
		return &csp.Extremum{List: a.arg[1].terms, Largest: largest, Condition: equals(a.arg[0].term)}
	}
}

func element(a call) csp.Constraint {
	return &csp.Element{Index: a.arg[0].term, List: a.arg[1].terms, Start: 1, Condition: equals(a.arg[2].term)}
}

func (a call) sameLengths(positions ...int) {
	for _, i := range positions {
		if first := positions[0]; a.arg[i].length() != a.arg[first].length() {
			a.fail("arguments %d and %d of %s differ in length", first+1, i+1, a.name)
		}
	}
}

// expressionOf returns the truth of a constraint as an expression, or nil for a global.
func expressionOf(c csp.Constraint) csp.Expr {
	// Partial: the others are the globals.
	switch c := c.(type) {
	case *csp.Intension:
		return c.Expr
	case *csp.Clause:
		return assemble.Connect(csp.Or, c.List, 0)
	case *csp.Unary:
		return membership(c.Term, c.Set)
	case *csp.Sum:
		return differenceOf(c).comparison(c.Condition.Op)
	}
	return nil
}

func membership(x csp.Expr, set csp.Domain) csp.Expr {
	var ways []csp.Expr
	lone := []csp.Expr{x}
	for _, in := range set {
		if in.Min == in.Max {
			lone = append(lone, csp.Int(in.Min))
			continue
		}
		var limits []csp.Expr
		if in.Min > -infinity {
			limits = append(limits, csp.Ge.Of(x, csp.Int(in.Min)))
		}
		if in.Max < infinity {
			limits = append(limits, csp.Le.Of(x, csp.Int(in.Max)))
		}
		ways = append(ways, assemble.Connect(csp.And, limits, 1))
	}
	if len(lone) > 1 {
		ways = append(ways, csp.In.Of(lone...))
	}
	return assemble.Connect(csp.Or, ways, 0)
}
