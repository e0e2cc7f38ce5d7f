package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// maxDistributed is the longest clause prefix that is copied into each part of
// a conjunction. Past it, naming the conjunction is smaller.
const maxDistributed = 3

// require adds constraints that make f hold, unless one of the literals does.
func (b *builder) require(f formula, unless ...Lit) {
	n := f.node
	switch {
	case n == nil:
		b.clause(append(slices.Clip(unless), f.lit))
	case n.kind == orNode && !f.negated:
		b.requireAny(n.parts, unless)
	case n.kind == orNode && len(unless) <= maxDistributed:
		for _, part := range n.parts {
			b.require(part.not(), unless...)
		}
	case n.kind == linearNode && len(unless) == 0:
		b.requireLinear(f, flat.True)
	case n.kind == linearNode && len(unless) == 1:
		b.requireLinear(f, unless[0].Not())
	case n.kind == memberNode && len(unless) <= maxDistributed:
		b.requireMember(f, unless)
	case n.kind == xorNode && len(unless) <= maxDistributed:
		b.requireParity(f, unless)
	default:
		b.clause(append(slices.Clip(unless), b.equivalent(f)))
	}
}

// requireDefined requires that the terms flattened so far have values.
func (b *builder) requireDefined() {
	b.require(b.takeDefined(0))
}

func (b *builder) takeDefined(mark int) formula {
	if len(b.defined) == mark {
		return always
	}
	all := and(b.defined[mark:]...)
	b.defined = b.defined[:mark]
	return all
}

func (b *builder) clause(lits []Lit) {
	if len(lits) == 1 && lits[0] == flat.True {
		return
	}
	switch kept, satisfied := b.undecided(lits); {
	case satisfied:
	case len(kept) == 0:
		b.refute()
	case len(kept) == 1:
		b.restrict(kept[0].Var, kept[0].Allowed())
	default:
		b.emit(&flat.Clause{Lits: kept})
	}
}

// undecided returns a clause's literals that may still hold.
func (b *builder) undecided(lits []Lit) (kept []Lit, satisfied bool) {
	kept = make([]Lit, 0, len(lits))
	for _, l := range lits {
		if l = b.lit(l.Var, l.Rel, l.Value); l == flat.True {
			return nil, true
		} else if l != flat.False {
			kept = append(kept, l)
		}
	}
	return kept, false
}

func (b *builder) requireAny(parts []formula, unless []Lit) {
	lits, nodes := disjuncts(parts, slices.Clone(unless), nil)
	switch {
	case len(nodes) == 1:
		b.require(nodes[0], lits...)
	case len(nodes) == 2 && len(lits) == 0 && opposed(nodes[0], nodes[1]):
		first := b.newVar(boolDomain).Eq(1)
		b.require(nodes[0], first.Not())
		b.require(nodes[1], first)
	default:
		for _, f := range nodes {
			lits = append(lits, b.equivalent(f))
		}
		b.clause(lits)
	}
}

// disjuncts opens nested disjunctions, and sorts literals from the rest.
func disjuncts(parts []formula, lits []Lit, nodes []formula) ([]Lit, []formula) {
	for _, f := range parts {
		switch {
		case f.node == nil:
			lits = append(lits, f.lit)
		case f.node.kind == orNode && !f.negated && f.node.gate == nil:
			lits, nodes = disjuncts(f.node.parts, lits, nodes)
		default:
			nodes = append(nodes, f)
		}
	}
	return lits, nodes
}

// opposed reports whether two formulas bound one sum from opposite sides, so
// that they cannot both hold.
func opposed(below, above formula) bool {
	if below.negated {
		below, above = above, below
	}
	x, y := below.node, above.node
	return x.kind == linearNode && y.kind == linearNode && x.rel == flat.Le && y.rel == flat.Le &&
		!below.negated && above.negated && x.rhs <= y.rhs && slices.Equal(x.terms, y.terms)
}

func (b *builder) requireLinear(f formula, when Lit) {
	n := f.node
	c := &flat.Linear{Terms: n.terms, Rel: n.rel, RHS: n.rhs, If: when}
	if f.negated && n.rel == flat.Eq {
		c.Rel = flat.Ne
	} else if f.negated {
		c.Terms, c.RHS = flat.Negated(n.terms), -n.rhs-1
	}
	b.emitLinear(c)
}

func (b *builder) requireMember(f formula, unless []Lit) {
	v, d := f.node.member, b.domain(f.node.member)
	inside, outside := d.Intersect(f.node.set), d.Without(f.node.set)
	if f.negated {
		inside, outside = outside, inside
	}
	if len(unless) == 0 {
		b.restrict(v, inside)
		return
	}
	emit := func(lits ...Lit) { b.clause(slices.Concat(unless, lits)) }
	// Engines give small domains a literal for each value anyway, and shorter clauses propagate sooner.
	const fewValues = 64
	if d.Size() <= fewValues {
		for value := range outside.All() {
			emit(v.Ne(value))
		}
		return
	}
	for _, gap := range outside {
		if gap.Min == gap.Max {
			emit(v.Ne(gap.Min))
		} else {
			emit(v.Le(gap.Min-1), v.Gt(gap.Max))
		}
	}
}

func (b *builder) requireParity(f formula, unless []Lit) {
	parts := slices.Clone(f.node.parts)
	if f.negated {
		parts[0] = parts[0].not()
	}
	if len(parts) == 2 {
		if parts[0].node != nil {
			parts[0], parts[1] = parts[1], parts[0]
		}
		first := b.equivalent(parts[0])
		if len(unless) == 0 {
			b.equate(first.Not(), parts[1])
			return
		}
		second := b.equivalent(parts[1])
		b.clause(slices.Concat(unless, []Lit{first, second}))
		b.clause(slices.Concat(unless, []Lit{first.Not(), second.Not()}))
		return
	}
	if len(unless) > 0 {
		b.clause(append(slices.Clip(unless), b.equivalent(f)))
		return
	}
	b.emit(&flat.Xor{Lits: b.equivalents(parts)})
}

// equate requires that l holds exactly when f does.
func (b *builder) equate(l Lit, f formula) {
	if f.node != nil && f.node.kind == linearNode && b.adoptGate(l, f) {
		return
	}
	b.require(f, l.Not())
	b.require(f.not(), l)
}

// quantity returns a variable in d that meets c, for a constraint to define.
func (b *builder) quantity(d csp.Domain, c csp.Condition) Var {
	if c.Op == csp.Eq {
		v := b.term(c.Operand)
		b.restrict(v, d)
		return v
	}
	v := b.newVar(d)
	b.require(b.condition(b.of(v), c))
	return v
}
