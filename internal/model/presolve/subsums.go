package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// maxSearchedTerms bounds the comparisons in which pairs are sought, of which a longer one
// has too many, and gains little from one term less.
const maxSearchedTerms = 5

// termPair is two terms, in the order of their variables, with the factor that they have in common taken out.
type termPair [2]flat.Term

func pairOf(x, y flat.Term) (pair termPair, factor int64) {
	if x.Var > y.Var {
		x, y = y, x
	}
	factor = flat.GCD(x.Coeff, y.Coeff)
	if x.Coeff < 0 {
		factor = -factor
	}
	return termPair{x.Var.Times(x.Coeff / factor), y.Var.Times(y.Coeff / factor)}, factor
}

// pairValue says that factor times a pair equals total minus rest.
type pairValue struct {
	factor, total int64
	rest          flat.Term
}

// reuseSubsums shortens conditional comparisons by the equations of three variables. Given
// t = x + d, "b implies x + d = z" becomes "b implies t = z". That knows what else is known
// of t, and engines link two variables value by value. Compilers such as MiniZinc's expand
// every sum, and so lose t.
func (p *presolver) reuseSubsums() {
	known := map[termPair]pairValue{}
	for _, c := range p.constraints {
		c, ok := c.(*flat.Linear)
		if !ok || c.Rel != flat.Eq || c.If != flat.True || len(c.Terms) != 3 || !p.hasHeadroom(c.Terms, c.RHS) {
			continue
		}
		p.charge(3 * workPerRewrite)
		for k, rest := range c.Terms {
			pair, factor := pairOf(c.Terms[(k+1)%3], c.Terms[(k+2)%3])
			known[pair] = pairValue{factor, c.RHS, rest}
		}
	}
	if len(known) == 0 {
		return
	}
	for i, c := range p.constraints {
		for !p.stopped() {
			shorter, found := p.shortened(c, known)
			if !found {
				break
			}
			c, p.readers = shorter, nil
			p.replace(i, c)
		}
	}
}

// shortened replaces one pair of terms, if it finds one.
func (p *presolver) shortened(constraint flat.Constraint, known map[termPair]pairValue) (flat.Constraint, bool) {
	c, ok := constraint.(*flat.Linear)
	if !ok || c.If == flat.True || len(c.Terms) < 3 || len(c.Terms) > maxSearchedTerms || !p.hasHeadroom(c.Terms, c.RHS) {
		return nil, false
	}
	for k, x := range c.Terms {
		for _, y := range c.Terms[:k] {
			p.charge(workPerLookup)
			pair, factor := pairOf(x, y)
			value, found := known[pair]
			if !found || factor%value.factor != 0 || abs(factor/value.factor) > maxFactor {
				continue
			}
			times := factor / value.factor
			terms := slices.DeleteFunc(slices.Clone(c.Terms), func(t flat.Term) bool { return t == x || t == y })
			return p.linear(append(terms, value.rest.Var.Times(-times*value.rest.Coeff)), c.Rel, c.RHS-times*value.total, c.If), true
		}
	}
	return nil, false
}
