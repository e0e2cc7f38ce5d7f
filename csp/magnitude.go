package csp

// tooLarge stands for every magnitude above MaxValue.
const tooLarge = MaxValue + 1

// magnitude bounds the absolute value of e. A sum counts as the sum of its
// terms' magnitudes, so that solvers may add them in any order. The result is
// tooLarge if any subexpression's is.
func magnitude(e Expr) int64 {
	switch e := e.(type) {
	case Int:
		if e < -MaxValue || e > MaxValue {
			return tooLarge
		}
		return int64(max(e, -e))
	case *Var:
		return max(-e.Domain.Min(), e.Domain.Max())
	}
	call := e.(*Call)
	var buffer [4]int64
	args := buffer[:0]
	var largest int64
	for _, arg := range call.Args {
		m := magnitude(arg)
		args, largest = append(args, m), max(largest, m)
	}
	if largest == tooLarge {
		return tooLarge
	}
	switch call.Op {
	case Neg, Abs, Min, Max, And, Or:
		return largest
	case Not:
		if isTruthValue(call.Args[0]) {
			return 1
		}
		return cappedAdd(largest, 1)
	case If:
		return max(args[1], args[2])
	case Div:
		if divisor, ok := call.Args[1].(Int); ok && divisor != 0 {
			return args[0] / args[1]
		}
		return args[0]
	case Mod:
		return min(args[0], args[1])
	case Sqr:
		return cappedMul(largest, largest)
	case Pow:
		return cappedPower(args[0], args[1])
	case Add, Sub, Dist:
		var sum int64
		for _, m := range args {
			sum = cappedAdd(sum, m)
		}
		return sum
	case Mul:
		product := int64(1)
		for _, m := range args {
			product = cappedMul(product, max(m, 1))
		}
		return product
	}
	return 1
}

// isTruthValue reports whether e is sure to be 0 or 1.
func isTruthValue(e Expr) bool {
	switch e := e.(type) {
	case Int:
		return e == 0 || e == 1
	case *Var:
		return e.Domain.Min() >= 0 && e.Domain.Max() <= 1
	case *Call:
		if e.Op != Not && e.Op != And && e.Op != Or {
			return e.Op.IsBoolean()
		}
		for _, arg := range e.Args {
			if !isTruthValue(arg) {
				return false
			}
		}
	}
	return true
}

func weightedMagnitude(list, coeffs []Expr, i int) int64 {
	if coeffs == nil {
		return magnitude(list[i])
	}
	return cappedMul(magnitude(list[i]), magnitude(coeffs[i]))
}

func cappedAdd(a, b int64) int64 { return min(a+b, tooLarge) }

func cappedMul(a, b int64) int64 {
	if a != 0 && b > MaxValue/a {
		return tooLarge
	}
	return a * b
}

func cappedPower(base, exponent int64) int64 {
	result := int64(1)
	for ; base > 1 && exponent > 0 && result < tooLarge; exponent-- {
		result = cappedMul(result, base)
	}
	return result
}
