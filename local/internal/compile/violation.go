package compile

import (
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// widestCategory is the widest range whose values are taken for names rather than
// amounts: colour 3 is no nearer to colour 4 than to colour 9.
const widestCategory = 100

func isComparison(op csp.Op) bool { return op >= csp.Lt && op <= csp.Ne }

// accepted returns the differences that a comparison accepts, or that Ne rejects.
func accepted(op csp.Op) (lo, hi int64) {
	switch op {
	case csp.Lt:
		return -network.Infinity, -1
	case csp.Le:
		return -network.Infinity, 0
	case csp.Ge:
		return 0, network.Infinity
	case csp.Gt:
		return 1, network.Infinity
	}
	return 0, 0
}

func negated(op csp.Op) csp.Op {
	return [...]csp.Op{csp.Ge, csp.Gt, csp.Lt, csp.Le, csp.Ne, csp.Eq}[op-csp.Lt]
}

// violation returns the degree of "difference op 0".
func (c *compiler) violation(difference Node, op csp.Op) Node {
	if op == csp.Ne {
		return c.net.Is(difference, 0)
	}
	if op == csp.Eq && c.isCategory(difference) {
		return c.net.Not(c.net.Is(difference, 0))
	}
	lo, hi := accepted(op)
	return c.net.Gap(difference, lo, hi)
}

// isCategory reports whether a difference is between values that are mere names.
func (c *compiler) isCategory(difference Node) bool {
	parts := []Node{difference}
	if c.net.Op(difference) == network.Sum {
		parts = c.net.Args(difference)
	}
	return len(parts) <= 2 && !slices.ContainsFunc(parts, func(x Node) bool {
		lo, hi := c.net.Bounds(x)
		op := c.net.Op(x)
		return hi-lo <= 1 || hi-lo > widestCategory || op != network.Input && op != network.Element
	})
}

// unequal returns the degree of x = y.
func (c *compiler) unequal(x, y Node) Node {
	if c.net.Op(y) == network.Clamp && c.net.Args(y)[0] == x {
		// The variable y is computed from x, and its domain has a penalty already.
		return c.net.Constant(0)
	}
	return c.violation(c.net.Minus(x, y), csp.Eq)
}

// outside returns the distance of x from a set.
func (c *compiler) outside(x Node, set csp.Domain) Node {
	lo, hi := c.net.Bounds(x)
	c.meter.Charge(workPerTerm * int64(len(set)))
	if len(set) > 0 && (set.Min() < lo || set.Max() > hi) {
		set = set.Intersect(csp.Range(lo, hi))
	}
	switch len(set) {
	case 0:
		return c.net.Constant(1)
	case 1:
		return c.net.Gap(x, set.Min(), set.Max())
	}
	farthest := int64(1)
	if c.net.Op(x) != network.Input {
		farthest = min(hi-lo, network.MaxDegree)
	}
	distance := func(args []int64) (int64, int64) {
		value, least := args[0], farthest
		next := sort.Search(len(set), func(i int) bool { return set[i].Max >= value })
		if next < len(set) {
			least = min(least, max(set[next].Min-value, 0))
		}
		if next > 0 {
			least = min(least, value-set[next-1].Max)
		}
		return least, 2 * workPerTerm
	}
	return c.net.Function(distance, 0, farthest, x)
}

// inside returns a degree that is positive while x is in a set.
func (c *compiler) inside(x Node, set csp.Domain) Node {
	return c.outside(x, csp.Range(c.net.Bounds(x)).Without(set))
}

// unmet returns the degree of a condition on a quantity, whose terms it may overwrite.
func (c *compiler) unmet(quantity network.Form, condition csp.Condition) Node {
	switch condition.Op {
	case csp.In:
		return c.outside(c.net.Sum(quantity), condition.Set)
	case csp.NotIn:
		return c.inside(c.net.Sum(quantity), condition.Set)
	}
	c.addTerm(&quantity, condition.Operand, -1)
	return c.violation(c.net.Sum(quantity), condition.Op)
}

func formOf(x Node) network.Form { return network.Form{Terms: []network.Term{{Node: x, Coeff: 1}}} }

// all returns the degree of a conjunction.
func (c *compiler) all(degrees ...Node) Node {
	if len(degrees) == 1 {
		return degrees[0]
	}
	return c.net.Clamp(c.net.Total(degrees...), 0, network.MaxDegree*1024)
}

// any returns the degree of a disjunction. Over degrees that are 0 or 1 it is
// linear, as a clause is.
func (c *compiler) any(degrees ...Node) Node {
	if len(degrees) == 1 {
		return degrees[0]
	}
	for _, d := range degrees {
		if _, hi := c.net.Bounds(d); hi > 1 {
			return c.net.Extreme(network.Min, degrees...)
		}
	}
	if len(degrees) <= longestUncounted && slices.ContainsFunc(degrees, c.isPairwise) {
		return c.conjunction(degrees)
	}
	return c.net.Gap(c.net.Total(degrees...), 0, int64(len(degrees))-1)
}

// isPairwise reports whether a degree is that of x = y or x != y, which no linear form can hold.
func (c *compiler) isPairwise(degree Node) bool {
	if c.net.Op(degree) == network.Sum && len(c.net.Args(degree)) == 1 {
		degree = c.net.Args(degree)[0]
	}
	return c.net.Op(degree) == network.Same
}

// require demands that e is 1, with a demand for each part of a conjunction.
func (c *compiler) require(e csp.Expr) {
	if call, ok := e.(*csp.Call); ok && call.Op == csp.And && c.areTruths(call.Args) {
		for _, arg := range call.Args {
			c.require(arg)
		}
	} else if c.isTruth(e) {
		c.demand(c.degree(e, true))
	} else {
		c.demand(c.net.Gap(c.term(e), 1, 1))
	}
}

// degree measures how far a truth value is from being the wanted one.
func (c *compiler) degree(e csp.Expr, want bool) Node {
	call, ok := e.(*csp.Call)
	switch {
	case !ok:
	case isComparison(call.Op) && len(call.Args) == 2:
		return c.comparisonDegree(call, want)
	case call.Op == csp.Not:
		return c.degree(call.Args[0], !want)
	case call.Op == csp.And, call.Op == csp.Or, call.Op == csp.Imp && c.areTruths(call.Args):
		degrees := make([]Node, len(call.Args))
		for i, arg := range call.Args {
			premise := call.Op == csp.Imp && i == 0
			degrees[i] = c.degree(arg, want != premise)
		}
		if (call.Op == csp.And) == want {
			return c.all(degrees...)
		}
		return c.any(degrees...)
	}
	value := c.term(e)
	if !want {
		return value
	}
	// A variable that stands for a comparison has the comparison's degree.
	if c.net.Op(value) == network.Is {
		inner := c.net.Args(value)[0]
		if watched, _ := c.net.Params(value); watched == 0 && c.net.Op(inner) == network.Gap {
			return inner
		}
	}
	return c.net.Not(value)
}

func (c *compiler) comparisonDegree(call *csp.Call, want bool) Node {
	mark, op := len(c.demands), call.Op
	if !want {
		op = negated(op)
	}
	degree := c.violation(c.difference(call.Args[0], call.Args[1]), op)
	if len(c.demands) == mark {
		return degree
	}
	undefined := c.withdraw(mark)
	if want {
		return c.all(degree, undefined)
	}
	return c.any(degree, c.net.Is(undefined, 0))
}

// logic returns the degree of a connective over constraints.
func (c *compiler) logic(l *csp.Logic) Node {
	net := c.net
	degrees, holds := make([]Node, len(l.Parts)), make([]Node, len(l.Parts))
	c.nesting++
	for i, part := range l.Parts {
		degrees[i] = c.collect(func() { c.post(part) })
		holds[i] = net.Is(degrees[i], 0)
	}
	c.nesting--
	switch l.Op {
	case csp.Not:
		return holds[0]
	case csp.And:
		return c.all(degrees...)
	case csp.Or:
		return c.any(degrees...)
	case csp.Xor:
		return net.Not(net.Mod(net.Total(holds...), net.Constant(2)))
	case csp.Imp:
		return c.any(holds[0], degrees[1])
	case csp.If:
		return net.Element(holds[0], degrees[2], degrees[1])
	}
	return c.any(c.all(degrees...), net.Total(holds...))
}

// opaque returns a degree of 0 or 1 for any constraint, by asking csp.
func (c *compiler) opaque(constraint csp.Constraint) Node {
	scope, scratch := csp.Scope(constraint), c.scratch
	work := checkWork(constraint, 4*int64(len(scope)))
	violated := func(args []int64) (int64, int64) {
		for i, v := range scope {
			scratch[v.Index] = args[i]
		}
		if csp.Holds(constraint, scratch) {
			return 0, work
		}
		return 1, work
	}
	return c.net.Function(violated, 0, 1, c.terms(csp.Terms(scope...))...)
}
