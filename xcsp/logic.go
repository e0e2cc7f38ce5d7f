package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// connective returns the operator of a meta-constraint, and 0 for another element.
func connective(name string) csp.Op {
	switch name {
	case "and", "block":
		return csp.And
	case "or":
		return csp.Or
	case "not":
		return csp.Not
	case "xor":
		return csp.Xor
	case "iff":
		return csp.Iff
	case "ifThen":
		return csp.Imp
	case "ifThenElse":
		return csp.If
	}
	return 0
}

func (r *reader) logic(n *node, line int) csp.Constraint {
	c := &csp.Logic{Op: connective(n.name)}
	if len(n.kids) == 0 && n.name != "block" {
		r.fail("<%s> holds no constraint", n.name)
	}
	for _, kid := range n.kids {
		kid.used = true
		if r.member == nil {
			line = kid.line
		}
		first := len(r.model.Constraints)
		r.add(kid, line)
		c.Parts = append(c.Parts, r.takeSince(first, line))
	}
	return c
}

// takeSince removes the constraints from position first on, which one element
// stands for, and returns them as one.
func (r *reader) takeSince(first, line int) csp.Constraint {
	parts := slices.Clone(r.model.Constraints[first:])
	r.model.Constraints = r.model.Constraints[:first]
	if len(parts) == 1 {
		return parts[0]
	}
	return &csp.Logic{Source: r.source(line), Op: csp.And, Parts: parts}
}

// The attributes that tie a constraint to a 0/1 variable b.
const (
	reifiedBy    = "reifiedBy"    // b is 1 exactly when the constraint holds
	hreifiedFrom = "hreifiedFrom" // if b is 1, the constraint holds
	hreifiedTo   = "hreifiedTo"   // if the constraint holds, b is 1
)

// reification returns the name of n's first such attribute, or "".
func reification(n *node) string {
	for _, a := range n.attrs {
		if a.name == reifiedBy || a.name == hreifiedFrom || a.name == hreifiedTo {
			return a.name
		}
	}
	return ""
}

// reify adds the constraint c of element n, tied to the variable that the attribute names.
func (r *reader) reify(n *node, attribute string, c csp.Constraint, line int) {
	s := r.scanText(n.attr(attribute, ""), line)
	truth := s.expr(0)
	s.end()
	if v, ok := truth.(*csp.Var); !ok || v.Domain.Min() < 0 || v.Domain.Max() > 1 {
		r.post(line, &csp.Unary{Term: truth, Set: csp.Range(0, 1)})
	}
	flag := &csp.Intension{Source: r.source(line), Expr: truth}
	switch attribute {
	case reifiedBy:
		r.post(line, &csp.Logic{Op: csp.Iff, Parts: []csp.Constraint{flag, c}})
	case hreifiedFrom:
		r.post(line, &csp.Logic{Op: csp.Imp, Parts: []csp.Constraint{flag, c}})
	default:
		r.post(line, &csp.Logic{Op: csp.Imp, Parts: []csp.Constraint{c, flag}})
	}
}
