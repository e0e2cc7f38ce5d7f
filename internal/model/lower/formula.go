package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// formula is a Boolean statement: a literal, or a node or its negation.
// Building one adds no constraint.
type formula struct {
	lit     Lit
	node    *node
	negated bool
}

type nodeKind byte

const (
	linearNode nodeKind = iota // terms rel rhs, where rel is flat.Eq or flat.Le
	memberNode                 // member's value is in set
	orNode
	xorNode
)

type node struct {
	kind   nodeKind
	terms  []Term
	rel    flat.Rel
	rhs    int64
	member Var
	set    csp.Domain
	parts  []formula
	gate   *gate
}

var (
	always = formula{lit: flat.True}
	never  = formula{lit: flat.False}
)

func truthOf(holds bool) formula {
	if holds {
		return always
	}
	return never
}

func (f formula) not() formula {
	if f.node == nil {
		return formula{lit: f.lit.Not()}
	}
	return formula{node: f.node, negated: !f.negated}
}

func negations(parts []formula) []formula {
	negated := make([]formula, len(parts))
	for i, f := range parts {
		negated[i] = f.not()
	}
	return negated
}

func or(parts ...formula) formula {
	if slices.Contains(parts, always) {
		return always
	}
	kept := make([]formula, 0, len(parts))
	for _, f := range parts {
		if f != never {
			kept = append(kept, f)
		}
	}
	switch len(kept) {
	case 0:
		return never
	case 1:
		return kept[0]
	}
	return formula{node: &node{kind: orNode, parts: kept}}
}

func and(parts ...formula) formula { return or(negations(parts)...).not() }

func implies(premise, conclusion formula) formula { return or(premise.not(), conclusion) }

func xor(parts ...formula) formula {
	var kept []formula
	flipped := false
	for _, f := range parts {
		if f == always {
			flipped = !flipped
		} else if f != never {
			kept = append(kept, f)
		}
	}
	result := never
	if len(kept) == 1 {
		result = kept[0]
	} else if len(kept) > 1 {
		result = formula{node: &node{kind: xorNode, parts: kept}}
	}
	if flipped {
		return result.not()
	}
	return result
}

func iff(x, y formula) formula { return xor(x, y.not()) }

func (b *builder) is(v Var, rel flat.Rel, value int64) formula {
	return formula{lit: b.lit(v, rel, value)}
}

// member states that v takes a value in set.
func (b *builder) member(v Var, set csp.Domain) formula {
	inside, outside := b.domain(v).Intersect(set), b.domain(v).Without(set)
	switch {
	case len(inside) == 0 || len(outside) == 0:
		return truthOf(len(outside) == 0)
	case inside.Size() == 1:
		return b.is(v, flat.Eq, inside.Min())
	case outside.Size() == 1:
		return b.is(v, flat.Ne, outside.Min())
	case inside.Max() < outside.Min():
		return b.is(v, flat.Le, inside.Max())
	case outside.Max() < inside.Min():
		return b.is(v, flat.Gt, outside.Max())
	}
	return formula{node: &node{kind: memberNode, member: v, set: inside}}
}

// compare states x op y, for one of the six comparisons.
func (b *builder) compare(x sum, op csp.Op, y sum) formula {
	difference := x.minus(y)
	switch op {
	case csp.Lt:
		return b.atom(difference.shifted(1), flat.Le)
	case csp.Le:
		return b.atom(difference, flat.Le)
	case csp.Gt:
		return b.atom(difference, flat.Le).not()
	case csp.Ge:
		return b.atom(difference.shifted(1), flat.Le).not()
	case csp.Eq:
		return b.atom(difference, flat.Eq)
	}
	return b.atom(difference, flat.Eq).not()
}

func (b *builder) compareVars(x Var, op csp.Op, y Var) formula {
	return b.compare(b.of(x), op, b.of(y))
}

// atom states s rel 0, where rel is Eq or Le.
func (b *builder) atom(s sum, rel flat.Rel) formula {
	s = b.normal(s)
	switch lo, hi := b.bounds(s); {
	case lo > 0, rel == flat.Eq && hi < 0:
		return never
	case lo == hi, rel == flat.Le && hi <= 0:
		return always
	}
	if s.terms[0].Coeff < 0 {
		if rel == flat.Eq {
			return b.atom(s.scaled(-1), flat.Eq)
		}
		return b.atom(number(1).minus(s), flat.Le).not()
	}
	var divisor int64
	for _, t := range s.terms {
		divisor = flat.GCD(divisor, t.Coeff)
	}
	if rel == flat.Eq && s.offset%divisor != 0 {
		return never
	}
	for i := range s.terms {
		s.terms[i].Coeff /= divisor
	}
	rhs := flat.FloorDiv(-s.offset, divisor)
	if len(s.terms) == 1 {
		return b.is(s.terms[0].Var, rel, rhs)
	}
	if f, ok := b.propositional(s.terms, rel, rhs); ok {
		return f
	}
	return formula{node: &node{kind: linearNode, terms: s.terms, rel: rel, rhs: rhs}}
}

// propositional recognises a comparison that only the least or the greatest
// value of a sum tells apart, and an equality between two Boolean choices.
func (b *builder) propositional(terms []Term, rel flat.Rel, rhs int64) (formula, bool) {
	lo, hi := b.bounds(sum{terms: terms})
	step := hi - lo
	for _, t := range terms {
		if b.twoValued(t.Var) {
			l, h := b.out.Domains.TermBounds(t)
			step = min(step, h-l)
		} else {
			step = min(step, max(t.Coeff, -t.Coeff))
		}
	}
	extremes := func(greatest bool) []formula {
		parts := make([]formula, len(terms))
		for i, t := range terms {
			if parts[i] = b.is(t.Var, flat.Le, b.min(t.Var)); (t.Coeff > 0) == greatest {
				parts[i] = b.is(t.Var, flat.Gt, b.max(t.Var)-1)
			}
		}
		return parts
	}
	switch {
	case rel == flat.Le && rhs < lo+step, rel == flat.Eq && rhs == lo:
		return and(extremes(false)...), true
	case rel == flat.Le && rhs >= hi-step:
		return and(extremes(true)...).not(), true
	case rel == flat.Eq && rhs == hi:
		return and(extremes(true)...), true
	case rel == flat.Eq && len(terms) == 2 && b.twoValued(terms[0].Var) && b.twoValued(terms[1].Var) && rhs == lo+step && rhs == hi-step:
		return xor(extremes(true)...), true
	}
	return formula{}, false
}

// condition states that s meets c.
func (b *builder) condition(s sum, c csp.Condition) formula {
	switch c.Op {
	case csp.In:
		return b.within(s, c.Set)
	case csp.NotIn:
		return b.within(s, c.Set).not()
	}
	return b.compare(s, c.Op, b.linear(c.Operand))
}

func (b *builder) within(s sum, set csp.Domain) formula {
	s = b.normal(s)
	set = set.Intersect(csp.Range(b.bounds(s)))
	switch {
	case len(set) == 0:
		return never
	case set.Size() == 1:
		return b.compare(s, csp.Eq, number(set.Min()))
	case len(set) == 1 && len(s.terms) > 1:
		return and(b.compare(s, csp.Ge, number(set.Min())), b.compare(s, csp.Le, number(set.Max())))
	}
	return b.member(b.variable(s), set)
}
