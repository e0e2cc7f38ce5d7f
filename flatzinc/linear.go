package flatzinc

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// linear is a constant plus a weighted sum of terms that are not sums themselves.
type linear struct {
	place
	terms    []csp.Expr
	coeffs   []int64
	constant int64
}

func linearOf(p place, e csp.Expr) *linear {
	l := &linear{place: p}
	l.add(e, 1)
	return l
}

// differenceOf returns a sum less the operand of its condition.
func differenceOf(sum *csp.Sum) *linear {
	l := &linear{place: place{sum.Line}}
	for i, term := range sum.List {
		l.add(term, int64(sum.Coeffs[i].(csp.Int)))
	}
	l.add(sum.Condition.Operand, -1)
	return l
}

func (l *linear) add(e csp.Expr, coeff int64) {
	call, _ := e.(*csp.Call)
	switch n, constant := e.(csp.Int); {
	case coeff == 0:
	case constant:
		l.constant = l.finite(l.constant + l.finite(times(coeff, int64(n))))
	case call != nil && call.Op == csp.Add:
		for _, arg := range call.Args {
			l.add(arg, coeff)
		}
	case call != nil && call.Op == csp.Mul && isConstant(call.Args[1]):
		l.add(call.Args[0], l.finite(times(coeff, int64(call.Args[1].(csp.Int)))))
	default:
		l.terms, l.coeffs = append(l.terms, e), append(l.coeffs, coeff)
	}
}

func scaled(e csp.Expr, coeff int64) csp.Expr {
	if coeff == 1 {
		return e
	}
	return csp.Mul.Of(e, csp.Int(coeff))
}

func (l *linear) expression() csp.Expr {
	addends := make([]csp.Expr, len(l.terms), len(l.terms)+1)
	for i, term := range l.terms {
		addends[i] = scaled(term, l.coeffs[i])
	}
	if l.constant != 0 {
		addends = append(addends, csp.Int(l.constant))
	}
	return assemble.Connect(csp.Add, addends, 0)
}

// comparison states "l op 0" as a modeller would: x - y + 3 <= 0 is x + 3 <= y.
func (l *linear) comparison(op csp.Op) csp.Expr {
	var left, right []csp.Expr
	for i, term := range l.terms {
		if coeff := l.coeffs[i]; coeff > 0 {
			left = append(left, scaled(term, coeff))
		} else {
			right = append(right, scaled(term, -coeff))
		}
	}
	switch {
	case l.constant == 0:
	case left == nil || right != nil && l.constant > 0:
		left = append(left, csp.Int(l.constant))
	default:
		right = append(right, csp.Int(-l.constant))
	}
	return op.Of(assemble.Connect(csp.Add, left, 0), assemble.Connect(csp.Add, right, 0))
}

// lists returns the terms and their coefficients, with the constant as a last term.
func (l *linear) lists() (terms, coeffs []csp.Expr) {
	terms, coeffs = l.terms, csp.Ints(l.coeffs...)
	if l.constant != 0 || len(terms) == 0 {
		return append(terms, csp.Int(l.constant)), append(coeffs, csp.Int(1))
	}
	return terms, coeffs
}
