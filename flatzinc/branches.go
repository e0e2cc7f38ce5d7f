package flatzinc

import "github.com/tandem-csp/tandem/csp"

// eitherBranch returns "A or B" for the constraints "c or A" and "not c or B", which is what
// a conditional compiles to. Neither bounds a variable alone, but that does. It pairs only
// branches on a variable that lacks a bound, and for each condition only the first two.
func eitherBranch(constraints []csp.Constraint, ranges []interval) (implied []csp.Constraint) {
	type branch struct {
		// condition is compared by identity, as folding puts one expression in all places of a variable.
		condition csp.Expr
		negated   bool
		variable  *csp.Var
	}
	bodies := map[branch]csp.Expr{}
	for _, c := range constraints {
		in, ok := c.(*csp.Intension)
		if !ok {
			continue
		}
		either := callOf(in.Expr, csp.Or)
		if either == nil || len(either.Args) != 2 {
			continue
		}
		for side, body := range either.Args {
			b := branch{condition: either.Args[1-side]}
			if not := callOf(b.condition, csp.Not); not != nil {
				b.condition, b.negated = not.Args[0], true
			}
			for _, b.variable = range csp.VarsOf(body) {
				if ranges[b.variable.Index].bounded() || bodies[b] != nil {
					continue
				}
				bodies[b] = body
				if other := bodies[branch{b.condition, !b.negated, b.variable}]; other != nil {
					implied = append(implied, holds(csp.Or.Of(other, body)))
				}
			}
		}
	}
	return implied
}
