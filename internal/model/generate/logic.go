package generate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// logicMakers lists the meta-constraints, which are beyond XCSP3-core.
func logicMakers() (forms []maker) {
	for _, op := range []csp.Op{csp.And, csp.Or, csp.Not, csp.Xor, csp.Iff, csp.Imp, csp.If} {
		kind := (&csp.Logic{Op: op}).Kind()
		forms = append(forms, maker{kind, func(b *builder) csp.Constraint { return b.logic(op, 1) }})
	}
	return forms
}

// operandsOf draws a number of operands that a connective takes.
func (b *builder) operandsOf(op csp.Op) int {
	n := b.arity()
	switch op {
	case csp.Not:
		return 1
	case csp.Imp:
		return 2
	case csp.If:
		return 3
	case csp.Iff:
		return max(n, 2)
	}
	return n
}

// logic joins constraints of every form, and nests up to depth more connectives.
func (b *builder) logic(op csp.Op, depth int) csp.Constraint {
	c := &csp.Logic{Op: op}
	n := b.operandsOf(op)
	planted := b.faithful
	for range n {
		// A part that can be either true or false tests more than one that cannot.
		b.faithful = b.chance(70)
		c.Parts = append(c.Parts, b.part(depth))
	}
	b.faithful = planted
	if n == 2 && (op == csp.Iff || op == csp.Imp) && b.chance(60) {
		c.Parts[b.IntN(n)] = &csp.Intension{Expr: b.flag()} // a reification
	}
	return c
}

func (b *builder) part(depth int) csp.Constraint {
	if depth > 0 && b.chance(20) {
		return b.logic(pick(b.dice, csp.And, csp.Or, csp.Not, csp.Xor, csp.Iff, csp.Imp, csp.If), depth-1)
	}
	forms := coreMakers()
	named := slices.DeleteFunc(slices.Clone(forms), func(m maker) bool { return !slices.Contains(b.Kinds, m.kind) })
	if len(named) > 0 {
		forms = named
	}
	return pick(b.dice, forms...).make(b)
}
