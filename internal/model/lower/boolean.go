package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// isTruthValue reports whether e is sure to be 0 or 1.
func (b *builder) isTruthValue(e csp.Expr) bool {
	switch e := e.(type) {
	case *csp.Var:
		v := b.declared[e.Index]
		return b.min(v) >= 0 && b.max(v) <= 1
	case *csp.Call:
		if e.Op == csp.Not || e.Op == csp.And || e.Op == csp.Or {
			return b.areTruthValues(e.Args)
		}
		return e.Op.IsBoolean()
	}
	return e == csp.Int(0) || e == csp.Int(1)
}

func (b *builder) areTruthValues(list []csp.Expr) bool {
	return !slices.ContainsFunc(list, func(e csp.Expr) bool { return !b.isTruthValue(e) })
}

// isOne states that e equals 1.
func (b *builder) isOne(e csp.Expr) formula {
	if call, ok := e.(*csp.Call); ok && b.isTruthValue(call) {
		return b.boolean(call)
	}
	if v, ok := e.(*csp.Var); ok {
		return b.is(b.declared[v.Index], flat.Eq, 1)
	}
	return b.compare(b.linear(e), csp.Eq, number(1))
}

func (b *builder) areOne(list []csp.Expr) []formula {
	parts := make([]formula, len(list))
	for i, e := range list {
		parts[i] = b.isOne(e)
	}
	return parts
}

// boolean translates a call whose value is 0 or 1. An argument without a value
// makes it false.
func (b *builder) boolean(call *csp.Call) formula {
	if f, ok := b.tabulateBoolean(call); ok {
		return f
	}
	mark := len(b.defined)
	f := b.connective(call)
	if len(b.defined) == mark {
		return f
	}
	return and(b.takeDefined(mark), f)
}

func (b *builder) connective(call *csp.Call) formula {
	args := call.Args
	switch call.Op {
	case csp.Not:
		return b.isOne(args[0]).not()
	case csp.And:
		return and(b.areOne(args)...)
	case csp.Or:
		return or(b.areOne(args)...)
	case csp.Xor:
		return xor(b.areOne(args)...)
	case csp.Imp:
		if b.isTruthValue(args[0]) {
			return implies(b.isOne(args[0]), b.isOne(args[1]))
		}
		return or(b.compare(b.linear(args[0]), csp.Eq, number(0)), b.isOne(args[1]))
	case csp.In:
		return b.among(b.linear(args[0]), b.linears(args[1:]))
	case csp.NotIn:
		return b.among(b.linear(args[0]), b.linears(args[1:])).not()
	case csp.Iff:
		return b.comparison(csp.Eq, args)
	}
	return b.comparison(call.Op, args)
}

func (b *builder) comparison(op csp.Op, args []csp.Expr) formula {
	if len(args) == 2 {
		if (op == csp.Eq || op == csp.Ne) && b.areTruthValues(args) {
			return xor(b.isOne(args[0]), b.isOne(args[1]), truthOf(op == csp.Eq))
		}
		if f, ok := b.distanceComparison(op, args[0], args[1]); ok {
			return f
		}
		return b.compare(b.linear(args[0]), op, b.linear(args[1]))
	}
	sums := b.linears(args)
	var parts []formula
	for i := 1; i < len(sums); i++ {
		parts = append(parts, b.compare(sums[i-1], op, sums[i]))
		for j := 0; op == csp.Ne && j < i-1; j++ {
			parts = append(parts, b.compare(sums[j], op, sums[i]))
		}
	}
	return and(parts...)
}

// distanceComparison states dist(x,y) op limit by the two signs of x - y, which
// propagate better than a variable for the distance.
func (b *builder) distanceComparison(op csp.Op, left, limit csp.Expr) (formula, bool) {
	call, ok := left.(*csp.Call)
	if !ok || call.Op != csp.Dist {
		return formula{}, false
	}
	n, constant := limit.(csp.Int)
	if (op == csp.Eq || op == csp.Ne) && (!constant || n < 0) {
		return formula{}, false
	}
	difference, bound := b.linear(call.Args[0]).minus(b.linear(call.Args[1])), b.linear(limit)
	up, down := b.compare(difference, op, bound), b.compare(difference.scaled(-1), op, bound)
	if op == csp.Lt || op == csp.Le || op == csp.Ne {
		return and(up, down), true
	}
	return or(up, down), true
}

// among states that s equals one of the candidates.
func (b *builder) among(s sum, candidates []sum) formula {
	var values []int64
	var parts []formula
	for _, candidate := range candidates {
		if len(candidate.terms) == 0 {
			values = append(values, candidate.offset)
		} else {
			parts = append(parts, b.compare(s, csp.Eq, candidate))
		}
	}
	return or(append(parts, b.within(s, csp.Values(values...)))...)
}

// intension requires e to equal 1.
func (b *builder) intension(e csp.Expr) {
	call, ok := e.(*csp.Call)
	switch {
	case !ok:
		b.require(b.isOne(e))
	case call.Op == csp.And && b.areTruthValues(call.Args):
		for _, arg := range call.Args {
			b.intension(arg)
		}
	case b.definition(call), b.tabulateConstraint(call):
	case call.Op == csp.Ne && len(call.Args) > 2:
		b.allDifferent(call.Args, nil)
	default:
		b.require(b.isOne(call))
	}
}

// definition takes x = f(...), where x can be the function's own result.
func (b *builder) definition(call *csp.Call) bool {
	if call.Op != csp.Eq || len(call.Args) != 2 {
		return false
	}
	for side, arg := range call.Args {
		declared, isVar := arg.(*csp.Var)
		function, isCall := call.Args[1-side].(*csp.Call)
		if !isVar || !isCall || function.Op.IsBoolean() || function.Op == csp.Add || function.Op == csp.Sub {
			continue
		}
		if target := b.declared[declared.Index]; !b.fixed(target) {
			b.require(b.compare(b.arithmetic(function, target), csp.Eq, b.of(target)))
			return true
		}
	}
	return false
}
