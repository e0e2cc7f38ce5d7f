package csp

import "slices"

// Eval returns the value of e under an assignment. It is not defined when a
// zero divisor occurs outside every Boolean subexpression.
func Eval(e Expr, values []int64) (value int64, defined bool) {
	return e.eval(values)
}

type assignment []int64

// of evaluates an expression that is known to be defined.
func (a assignment) of(e Expr) int64 {
	value, _ := e.eval(a)
	return value
}

func (a assignment) list(terms []Expr) []int64 {
	values := make([]int64, len(terms))
	for i, e := range terms {
		values[i] = a.of(e)
	}
	return values
}

func (a assignment) lists(lists [][]Expr) [][]int64 {
	rows := make([][]int64, len(lists))
	for i, list := range lists {
		rows[i] = a.list(list)
	}
	return rows
}

func (v *Var) eval(a assignment) (int64, bool) { return a[v.Index], true }

func (n Int) eval(assignment) (int64, bool) { return int64(n), true }

func (c *Call) eval(a assignment) (int64, bool) {
	if c.Op == If {
		switch test, defined := c.Args[0].eval(a); {
		case !defined:
			return 0, false
		case test == 1:
			return c.Args[1].eval(a)
		default:
			return c.Args[2].eval(a)
		}
	}
	var buffer [4]int64
	args := buffer[:0]
	for _, arg := range c.Args {
		value, defined := arg.eval(a)
		if !defined {
			return 0, c.Op.IsBoolean()
		}
		args = append(args, value)
	}
	if c.Op.IsBoolean() {
		return logic(c.Op, args), true
	}
	return arithmetic(c.Op, args)
}

func arithmetic(op Op, args []int64) (int64, bool) {
	x := args[0]
	switch op {
	case Neg:
		return -x, true
	case Abs:
		return max(x, -x), true
	case Sqr:
		return x * x, true
	case Sub:
		return x - args[1], true
	case Dist:
		return max(x-args[1], args[1]-x), true
	case Min:
		return slices.Min(args), true
	case Max:
		return slices.Max(args), true
	case Pow:
		return power(x, args[1])
	case Div, Mod:
		if args[1] == 0 {
			return 0, false
		}
		if op == Div {
			return x / args[1], true
		}
		return x % args[1], true
	case Add:
		for _, y := range args[1:] {
			x += y
		}
	case Mul:
		for _, y := range args[1:] {
			x *= y
		}
	}
	return x, true
}

// power truncates the real power, so a negative exponent divides.
func power(base, exponent int64) (int64, bool) {
	switch {
	case exponent == 0 || base == 1:
		return 1, true
	case base == -1:
		return 1 - 2*(exponent&1), true
	case base == 0:
		return 0, exponent > 0
	case exponent < 0:
		return 0, true
	}
	result := base
	for range exponent - 1 {
		result *= base
	}
	return result, true
}

// logic reads operands other than 0 and 1 as the reference checker does:
// "and" is the minimum, "or" the maximum, and "not" is 1 - x.
func logic(op Op, args []int64) int64 {
	switch op {
	case Not:
		return 1 - args[0]
	case And:
		return slices.Min(args)
	case Or:
		return slices.Max(args)
	case Xor:
		return occurrences(args, 1) % 2
	case Imp:
		return truth(args[0] == 0 || args[1] == 1)
	case In, NotIn:
		return truth(slices.Contains(args[1:], args[0]) == (op == In))
	case Ne:
		for i, x := range args {
			if slices.Contains(args[:i], x) {
				return 0
			}
		}
		return 1
	case Iff:
		op = Eq
	}
	for i, y := range args[1:] {
		if !compare(args[i], op, y) {
			return 0
		}
	}
	return 1
}

func compare(x int64, op Op, y int64) bool {
	switch op {
	case Lt:
		return x < y
	case Le:
		return x <= y
	case Ge:
		return x >= y
	case Gt:
		return x > y
	case Eq:
		return x == y
	default:
		return x != y
	}
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func occurrences(list []int64, value int64) int64 {
	var n int64
	for _, x := range list {
		n += truth(x == value)
	}
	return n
}
