package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// linear translates an expression, and adds to b.defined what it needs in
// order to have a value. Where it has none, the result is arbitrary but
// determined.
func (b *builder) linear(e csp.Expr) sum {
	switch e := e.(type) {
	case csp.Int:
		return number(int64(e))
	case *csp.Var:
		return b.of(b.declared[e.Index])
	}
	call := e.(*csp.Call)
	switch {
	case b.isTruthValue(call):
		return b.countOf(b.boolean(call))
	case call.Op.IsBoolean():
		return b.wideConnective(call)
	}
	return b.arithmetic(call, anyVar)
}

func (b *builder) linears(list []csp.Expr) []sum {
	sums := make([]sum, len(list))
	for i, e := range list {
		sums[i] = b.linear(e)
	}
	return sums
}

func (b *builder) term(e csp.Expr) Var {
	if v, ok := e.(*csp.Var); ok {
		return b.declared[v.Index]
	}
	return b.variable(b.linear(e))
}

func (b *builder) terms(list []csp.Expr) []Var {
	vars := make([]Var, len(list))
	for i, e := range list {
		vars[i] = b.term(e)
	}
	b.spend(workPerCell * int64(len(list)))
	return vars
}

func (b *builder) termRows(rows [][]csp.Expr) [][]Var {
	vars := make([][]Var, len(rows))
	for i, row := range rows {
		vars[i] = b.terms(row)
	}
	return vars
}

// countOf returns how many of the formulas hold.
func (b *builder) countOf(parts ...formula) sum {
	var total sum
	for _, f := range parts {
		total.add(1, b.indicator(b.equivalent(f)))
	}
	return total
}

// wideConnective translates not, and or or on operands other than 0 and 1.
func (b *builder) wideConnective(call *csp.Call) sum {
	mark := len(b.defined)
	args := b.terms(call.Args)
	value := number(1).minus(b.of(args[0]))
	if call.Op != csp.Not {
		value = b.of(b.extremum(args, call.Op == csp.Or, anyVar))
	}
	return b.choice(b.takeDefined(mark), value, number(0), anyVar)
}

// arithmetic translates a call that is not Boolean. The result may be target.
func (b *builder) arithmetic(call *csp.Call, target Var) sum {
	switch call.Op {
	case csp.Neg:
		return b.linear(call.Args[0]).scaled(-1)
	case csp.Sub:
		return b.linear(call.Args[0]).minus(b.linear(call.Args[1]))
	case csp.Add:
		return b.weighted(call.Args, nil)
	}
	if v, ok := b.tabulateFunction(call, target); ok {
		return b.of(v)
	}
	if call.Op == csp.If {
		return b.conditional(call.Args, target)
	}
	if call.Op == csp.Min || call.Op == csp.Max {
		return b.of(b.extremum(b.terms(call.Args), call.Op == csp.Max, target))
	}
	args := b.linears(call.Args)
	switch call.Op {
	case csp.Abs:
		return b.absolute(args[0], target)
	case csp.Dist:
		return b.absolute(args[0].minus(args[1]), target)
	case csp.Sqr:
		return b.product(args[0], args[0], target)
	case csp.Pow:
		return b.power(args[0], args[1])
	case csp.Div:
		quotient, _ := b.divide(args[0], args[1])
		return quotient
	case csp.Mod:
		_, remainder := b.divide(args[0], args[1])
		return remainder
	}
	return b.productOf(args, target)
}

// weighted returns the sum of the terms, each times its coefficient if there are any.
func (b *builder) weighted(list, coeffs []csp.Expr) sum {
	var total sum
	for i := range list {
		total.add(1, b.weightedTerm(list, coeffs, i))
	}
	return total
}

func (b *builder) weightedTerm(list, coeffs []csp.Expr, i int) sum {
	if coeffs == nil {
		return b.linear(list[i])
	}
	return b.product(b.linear(list[i]), b.linear(coeffs[i]), anyVar)
}

// conditional translates if(test,then,else), which needs only the branch that
// it takes to have a value.
func (b *builder) conditional(args []csp.Expr, target Var) sum {
	test := b.isOne(args[0])
	branch := func(taken formula, e csp.Expr) sum {
		mark := len(b.defined)
		value := b.linear(e)
		if needed := implies(taken, b.takeDefined(mark)); needed != always {
			b.defined = append(b.defined, needed)
		}
		return value
	}
	return b.choice(test, branch(test, args[1]), branch(test.not(), args[2]), target)
}

func (b *builder) choice(test formula, then, otherwise sum, target Var) sum {
	switch {
	case test == always:
		return then
	case test == never:
		return otherwise
	case len(then.terms) == 0 && len(otherwise.terms) == 0 && max(then.offset, -then.offset, otherwise.offset, -otherwise.offset) < 1<<32:
		return b.countOf(test).scaled(then.offset - otherwise.offset).shifted(otherwise.offset)
	}
	index := b.variable(b.countOf(test))
	list := []Var{b.variable(otherwise), b.variable(then)}
	return b.of(b.function(keyOf('?', index, list[0], list[1]), b.union(list), target, func(result Var) {
		b.emit(&flat.Element{List: list, Index: index, Result: result})
	}))
}

func (b *builder) absolute(s sum, target Var) sum {
	lo, hi := b.bounds(b.normal(s))
	if lo >= 0 {
		return s
	} else if hi <= 0 {
		return s.scaled(-1)
	}
	x := b.variable(s)
	return b.of(b.function(keyOf('|', x), csp.Range(0, max(-lo, hi)), target, func(result Var) {
		b.emit(&flat.Abs{X: x, Result: result})
	}))
}

func (b *builder) productOf(factors []sum, target Var) sum {
	// Constants go last, so that they scale the product and need no variable.
	slices.SortStableFunc(factors, func(x, y sum) int { return min(len(y.terms), 1) - min(len(x.terms), 1) })
	result := number(1)
	for i, factor := range factors {
		if i+1 < len(factors) {
			result = b.product(result, factor, anyVar)
		} else {
			result = b.product(result, factor, target)
		}
	}
	return result
}

func (b *builder) product(left, right sum, target Var) sum {
	if len(right.terms) == 0 {
		return left.scaled(right.offset)
	} else if len(left.terms) == 0 {
		return right.scaled(left.offset)
	}
	x, y := b.variable(left), b.variable(right)
	x, y = min(x, y), max(x, y)
	if b.fixed(x) || b.fixed(y) {
		return b.product(b.of(x), b.of(y), target)
	}
	if b.min(x) == 0 && b.max(x) == 1 && b.min(y) == 0 && b.max(y) == 1 {
		return b.countOf(and(b.is(x, flat.Eq, 1), b.is(y, flat.Eq, 1)))
	}
	return b.of(b.function(keyOf('*', x, y), b.productRange(x, y), target, func(result Var) {
		b.emit(&flat.Product{X: x, Y: y, Result: result})
	}))
}

func (b *builder) productRange(x, y Var) csp.Domain {
	if b.magnitude(x) > (1<<62+1<<61)/max(b.magnitude(y), 1) {
		b.refuse("an intermediate product could overflow")
	}
	lo, hi := b.out.Domains.ProductRange(x, y)
	return csp.Range(max(lo, -csp.MaxValue), min(hi, csp.MaxValue))
}
