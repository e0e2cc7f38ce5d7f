package lower

import "github.com/tandem-csp/tandem/internal/model/flat"

// gate is the literal that names a node. Each direction of the equivalence is
// added once.
type gate struct {
	lit     Lit
	node    *node
	implies [2]bool // by negation: lit implies the node; its negation implies the node's
}

func (f formula) sign(l Lit) Lit {
	if f.negated {
		return l.Not()
	}
	return l
}

// equivalent returns a literal that holds exactly when f does.
func (b *builder) equivalent(f formula) Lit {
	b.enforce(f)
	b.enforce(f.not())
	return b.name(f)
}

func (b *builder) equivalents(parts []formula) []Lit {
	lits := make([]Lit, len(parts))
	for i, f := range parts {
		lits[i] = b.equivalent(f)
	}
	return lits
}

func (b *builder) name(f formula) Lit {
	if f.node == nil {
		return f.lit
	}
	if f.node.gate == nil && !b.findGate(f.node) {
		b.addGate(f.node, b.newVar(boolDomain).Eq(1))
	}
	return f.sign(f.node.gate.lit)
}

// adoptGate makes l the name of f and defines it, unless f has a name already.
func (b *builder) adoptGate(l Lit, f formula) bool {
	if f.node.gate != nil || b.findGate(f.node) {
		return false
	}
	b.addGate(f.node, f.sign(l))
	b.equivalent(f)
	return true
}

// findGate looks for an equal node, and leaves the node's key in b.key.
func (b *builder) findGate(n *node) bool {
	for _, part := range n.parts {
		b.name(part)
	}
	b.key = append(b.key[:0], byte(n.kind), byte(n.rel)).With(n.rhs, int64(n.member)).WithDomain(n.set).WithTerms(n.terms)
	for _, part := range n.parts {
		b.key = b.key.WithLit(b.name(part))
	}
	n.gate = b.gates[string(b.key)]
	return n.gate != nil
}

func (b *builder) addGate(n *node, l Lit) {
	n.gate = &gate{lit: l, node: n}
	if !b.NoSharing {
		b.gates[string(b.key)] = n.gate
	}
}

// enforce makes the name of f imply f.
func (b *builder) enforce(f formula) {
	if f.node == nil {
		return
	}
	l := b.name(f)
	g := f.node.gate
	done := &g.implies[0]
	if f.negated {
		done = &g.implies[1]
	}
	if *done {
		return
	}
	*done = true
	switch n := g.node; {
	case n.kind == orNode && f.negated:
		for _, part := range n.parts {
			b.clause([]Lit{l.Not(), b.equivalent(part.not())})
		}
	case n.kind == orNode:
		lits := []Lit{l.Not()}
		for _, part := range n.parts {
			lits = append(lits, b.equivalent(part))
		}
		b.clause(lits)
	case n.kind == xorNode && len(n.parts) > 2:
		g.implies = [2]bool{true, true}
		b.emit(&flat.Xor{Lits: append(b.equivalents(n.parts), g.lit.Not())})
	default:
		b.require(formula{node: n, negated: f.negated}, l.Not())
	}
}
