package kernel

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Expr returns a term that equals e wherever e has a value.
func (g *Graph) Expr(e csp.Expr) Term {
	value, _ := g.partial(e)
	return value
}

func (g *Graph) exprs(list []csp.Expr) []Term { return each(list, g.Expr) }

// partial returns the term of e, and the 0/1 terms that all hold just where e has a value.
func (g *Graph) partial(e csp.Expr) (value Term, needs []Term) {
	switch e := e.(type) {
	case csp.Int:
		return g.Constant(int64(e)), nil
	case *csp.Var:
		return Term(e.Index), nil
	}
	call := e.(*csp.Call)
	args, argNeeds := make([]Term, len(call.Args)), make([][]Term, len(call.Args))
	for i, arg := range call.Args {
		args[i], argNeeds[i] = g.partial(arg)
	}
	needs = slices.Concat(argNeeds...)
	switch {
	case call.Op.IsBoolean() && len(needs) == 0:
		return g.boolean(call.Op, args), nil
	case call.Op.IsBoolean():
		return g.choose(g.And(needs...), g.boolean(call.Op, args), g.Constant(0)), nil
	case call.Op == csp.If && len(needs) > 0:
		// Only the branch that is taken needs a value.
		branch := g.choose(g.is(args[0], 1), g.And(argNeeds[1]...), g.And(argNeeds[2]...))
		needs = slices.Concat(argNeeds[0], []Term{branch})
	case call.Op == csp.Div || call.Op == csp.Mod:
		needs = append(needs, g.Not(g.is(args[1], 0)))
	case call.Op == csp.Pow:
		needs = append(needs, g.implies(g.is(args[0], 0), g.In(args[1], csp.Range(0, Limit))))
	}
	return g.arithmetic(call.Op, args), needs
}

var sameOps = map[csp.Op]Op{
	csp.Abs: Abs, csp.Div: Quotient, csp.Mod: Remainder, csp.Pow: Power, csp.Min: Min, csp.Max: Max, csp.And: Min, csp.Or: Max,
}

func (g *Graph) arithmetic(op csp.Op, args []Term) Term {
	switch op {
	case csp.Neg:
		return g.Linear(args, []int64{-1}, 0)
	case csp.Add:
		return g.sum(args...)
	case csp.Sub:
		return g.minus(args[0], args[1])
	case csp.Dist:
		return g.Apply(Abs, g.minus(args[0], args[1]))
	case csp.Sqr:
		return g.Apply(Product, args[0], args[0])
	case csp.If:
		return g.choose(g.is(args[0], 1), args[1], args[2])
	case csp.Mul:
		product := args[0]
		for _, factor := range args[1:] {
			product = g.Apply(Product, product, factor)
		}
		return product
	}
	return g.Apply(sameOps[op], args...)
}

func (g *Graph) boolean(op csp.Op, args []Term) Term {
	switch op {
	case csp.Not:
		return g.Not(args[0])
	case csp.And, csp.Or:
		return g.Apply(sameOps[op], args...)
	case csp.Imp:
		return g.Or(g.is(args[0], 0), g.is(args[1], 1))
	case csp.In:
		return g.among(args[0], args[1:])
	case csp.NotIn:
		return g.Not(g.among(args[0], args[1:]))
	case csp.Xor:
		var odd csp.Domain
		for v := int64(1); v <= int64(len(args)); v += 2 {
			odd = append(odd, csp.Interval{Min: v, Max: v})
		}
		return g.In(g.sum(g.areEqualTo(args, 1)...), odd)
	case csp.Ne:
		return g.allPairs(len(args), func(i, j int) Term { return g.Compare(args[i], csp.Ne, args[j]) })
	case csp.Iff:
		op = csp.Eq
	}
	return g.all(len(args)-1, func(i int) Term { return g.Compare(args[i], op, args[i+1]) })
}

// among says whether t equals one of the values.
func (g *Graph) among(t Term, values []Term) Term {
	var constants []int64
	var matches []Term
	for _, value := range values {
		if v, ok := g.fixed(value); ok {
			constants = append(constants, v)
		} else {
			matches = append(matches, g.Compare(t, csp.Eq, value))
		}
	}
	return g.Or(append(matches, g.In(t, csp.Values(constants...)))...)
}

func (g *Graph) areEqualTo(list []Term, v int64) []Term {
	return each(list, func(t Term) Term { return g.is(t, v) })
}

// upTo returns f of each number below n.
func upTo(n int, f func(i int) Term) []Term {
	var terms []Term
	for i := range n {
		terms = append(terms, f(i))
	}
	return terms
}

// all says whether f holds of each number below n, and allPairs of each i < j < n.
func (g *Graph) all(n int, f func(i int) Term) Term { return g.And(upTo(n, f)...) }

func (g *Graph) allPairs(n int, f func(i, j int) Term) Term {
	return g.all(n, func(j int) Term { return g.all(j, func(i int) Term { return f(i, j) }) })
}
