package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// term returns the value of an expression, and demands that it is defined.
func (c *compiler) term(e csp.Expr) Node {
	switch e := e.(type) {
	case *csp.Var:
		return c.Vars[e.Index]
	case csp.Int:
		return c.net.Constant(int64(e))
	}
	call := e.(*csp.Call)
	switch call.Op {
	case csp.Neg, csp.Add, csp.Sub:
		var f network.Form
		c.addTerm(&f, call, 1)
		return c.net.Sum(f)
	case csp.If:
		return c.branch(call.Args)
	}
	if call.Op.IsBoolean() {
		return c.truth(call)
	}
	return c.arithmetic(call.Op, c.terms(call.Args))
}

func (c *compiler) terms(list []csp.Expr) []Node {
	c.meter.Charge(workPerTerm * int64(len(list)))
	nodes := make([]Node, len(list))
	for i, e := range list {
		nodes[i] = c.term(e)
	}
	return nodes
}

func (c *compiler) rows(rows [][]csp.Expr) [][]Node {
	nodes := make([][]Node, len(rows))
	for i, row := range rows {
		nodes[i] = c.terms(row)
	}
	return nodes
}

// eachAddend splits a multiple of e into multiples of parts that are no sums.
func eachAddend(e csp.Expr, coeff int64, visit func(part csp.Expr, coeff int64)) {
	call, ok := e.(*csp.Call)
	switch {
	case !ok:
	case call.Op == csp.Add:
		for _, arg := range call.Args {
			eachAddend(arg, coeff, visit)
		}
		return
	case call.Op == csp.Neg:
		eachAddend(call.Args[0], -coeff, visit)
		return
	case call.Op == csp.Sub:
		eachAddend(call.Args[0], coeff, visit)
		eachAddend(call.Args[1], -coeff, visit)
		return
	case call.Op == csp.Mul && len(call.Args) == 2:
		for i, arg := range call.Args {
			if factor, ok := arg.(csp.Int); ok {
				eachAddend(call.Args[1-i], coeff*int64(factor), visit)
				return
			}
		}
	}
	visit(e, coeff)
}

// eachWeighted is eachAddend for a list with coefficients, which may be nil.
func eachWeighted(list, coeffs []csp.Expr, visit func(part csp.Expr, coeff int64)) {
	for i, e := range list {
		if coeffs == nil {
			eachAddend(e, 1, visit)
		} else if coeff, ok := coeffs[i].(csp.Int); ok {
			eachAddend(e, int64(coeff), visit)
		} else {
			visit(csp.Mul.Of(e, coeffs[i]), 1)
		}
	}
}

func (c *compiler) addPart(f *network.Form, part csp.Expr, coeff int64) {
	if value, ok := part.(csp.Int); ok {
		f.Offset += coeff * int64(value)
	} else {
		f.Add(c.term(part), coeff)
	}
}

func (c *compiler) addTerm(f *network.Form, e csp.Expr, coeff int64) {
	eachAddend(e, coeff, func(part csp.Expr, coeff int64) { c.addPart(f, part, coeff) })
}

func (c *compiler) weighted(list, coeffs []csp.Expr) network.Form {
	f := network.Form{Terms: make([]network.Term, 0, len(list)+1)}
	eachWeighted(list, coeffs, func(part csp.Expr, coeff int64) { c.addPart(&f, part, coeff) })
	return f
}

// difference returns left - right as one sum.
func (c *compiler) difference(left, right csp.Expr) Node {
	var f network.Form
	c.addTerm(&f, left, 1)
	c.addTerm(&f, right, -1)
	return c.net.Sum(f)
}

func (c *compiler) arithmetic(op csp.Op, args []Node) Node {
	net, x := c.net, args[0]
	switch op {
	case csp.Abs:
		return net.Abs(x)
	case csp.Sqr:
		return net.Mul(x, x)
	case csp.Dist:
		return net.Abs(net.Minus(x, args[1]))
	case csp.Min:
		return net.Extreme(network.Min, args...)
	case csp.Max:
		return net.Extreme(network.Max, args...)
	case csp.Div:
		c.demand(net.Is(args[1], 0))
		return net.Div(x, args[1])
	case csp.Mod:
		c.demand(net.Is(args[1], 0))
		return net.Mod(x, args[1])
	case csp.Pow:
		return c.power(x, args[1])
	}
	for _, factor := range args[1:] {
		x = net.Mul(x, factor)
	}
	return x
}

func (c *compiler) power(base, exponent Node) Node {
	net := c.net
	c.demand(net.Mul(net.Is(base, 0), net.Not(net.Is(net.Gap(exponent, 0, network.Infinity), 0))))
	x, y := &csp.Var{Index: 0}, &csp.Var{Index: 1}
	power := csp.Pow.Of(x, y)
	raise := func(args []int64) (int64, int64) {
		value, _ := csp.Eval(power, args)
		return value, 3 * workPerTerm
	}
	lo, hi := net.Bounds(base)
	_, highest := net.Bounds(exponent)
	largest, _ := raise([]int64{max(-lo, hi, 1), max(highest, 0)})
	return net.Function(raise, -largest, largest, base, exponent)
}

// branch compiles if(test, then, else), where only the branch taken need be defined.
func (c *compiler) branch(args []csp.Expr) Node {
	test := c.net.Is(c.term(args[0]), 1)
	var values, undefined [2]Node
	for taken, e := range []csp.Expr{args[2], args[1]} {
		undefined[taken] = c.collect(func() { values[taken] = c.term(e) })
	}
	c.demand(c.net.Element(test, undefined[:]...))
	return c.net.Element(test, values[:]...)
}

// isTruth reports whether e is sure to be defined, and to be 0 or 1.
func (c *compiler) isTruth(e csp.Expr) bool {
	switch e := e.(type) {
	case csp.Int:
		return e == 0 || e == 1
	case *csp.Var:
		return c.isBinary(e)
	}
	call := e.(*csp.Call)
	if call.Op == csp.Not || call.Op == csp.And || call.Op == csp.Or {
		return c.areTruths(call.Args)
	}
	return call.Op.IsBoolean()
}

func (c *compiler) areTruths(list []csp.Expr) bool {
	c.meter.Charge(int64(len(list)))
	return !slices.ContainsFunc(list, func(e csp.Expr) bool { return !c.isTruth(e) })
}

// truth returns the value of a Boolean call, which is 0 if an argument is not defined.
func (c *compiler) truth(call *csp.Call) Node {
	mark := len(c.demands)
	value := c.definedTruth(call)
	if len(c.demands) == mark {
		return value
	}
	return c.net.Mul(value, c.net.Is(c.withdraw(mark), 0))
}

func (c *compiler) definedTruth(call *csp.Call) Node {
	net := c.net
	if isComparison(call.Op) && len(call.Args) == 2 {
		return c.compared(c.difference(call.Args[0], call.Args[1]), call.Op)
	}
	args := c.terms(call.Args)
	var parts []Node
	switch call.Op {
	case csp.Not:
		return net.Not(args[0])
	case csp.And:
		if c.areTruths(call.Args) {
			return c.conjunction(args)
		}
		return net.Extreme(network.Min, args...)
	case csp.Or:
		if c.areTruths(call.Args) {
			return net.Not(net.Is(net.Total(args...), 0))
		}
		return net.Extreme(network.Max, args...)
	case csp.Imp:
		return net.Not(net.Is(net.Total(net.Is(args[0], 0), net.Is(args[1], 1)), 0))
	case csp.Xor:
		return net.Mod(c.occurrences(args, net.Constant(1)), net.Constant(2))
	case csp.In:
		return c.among(args[0], args[1:])
	case csp.NotIn:
		return net.Not(c.among(args[0], args[1:]))
	case csp.Ne:
		return net.Is(c.repeats(args, nil), 0)
	}
	op := call.Op
	if op == csp.Iff {
		op = csp.Eq
	}
	for i, next := range args[1:] {
		parts = append(parts, c.compared(net.Minus(args[i], next), op))
	}
	return net.Is(net.Total(parts...), int64(len(parts)))
}

// longestUncounted is the length up to which a conjunction keeps no count.
const longestUncounted = 4

// conjunction returns 1 while some truth values are all 1. A long one keeps count of them. A short
// one is faster without, since most changes then need not reach it.
func (c *compiler) conjunction(truths []Node) Node {
	if len(truths) <= longestUncounted {
		return c.net.Extreme(network.All, truths...)
	}
	return c.net.Is(c.net.Total(truths...), int64(len(truths)))
}

// compared returns 1 while "difference op 0" holds, and otherwise 0.
func (c *compiler) compared(difference Node, op csp.Op) Node {
	switch op {
	case csp.Eq:
		return c.net.Is(difference, 0)
	case csp.Ne:
		return c.net.Not(c.net.Is(difference, 0))
	}
	return c.net.Is(c.violation(difference, op), 0)
}

func (c *compiler) equals(x, y Node) Node {
	if c.net.Op(y) == network.Constant {
		return c.net.Is(x, c.net.Value(y))
	}
	return c.net.Is(c.net.Minus(x, y), 0)
}

func (c *compiler) occurrences(list []Node, value Node) Node {
	hits := make([]Node, len(list))
	for i, x := range list {
		hits[i] = c.equals(x, value)
	}
	return c.net.Total(hits...)
}

// among returns 1 while x equals one of the options, and otherwise 0.
func (c *compiler) among(x Node, options []Node) Node {
	if len(options) == 1 {
		return c.equals(x, options[0])
	}
	values := make([]int64, len(options))
	for i, option := range options {
		if c.net.Op(option) != network.Constant {
			return c.net.Not(c.net.Is(c.occurrences(options, x), 0))
		}
		values[i] = c.net.Value(option)
	}
	return c.net.Is(c.outside(x, csp.Values(values...)), 0)
}
