package veripb

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/sat/cdcl"
)

// literal is twice a variable, plus 1 if negated. Variables count from 1, as a kernel keeps 0.
type literal = cdcl.Literal

func not(l literal) literal { return l ^ 1 }

func variable(l literal) int { return int(l >> 1) }

func positive(v int) literal { return literal(v << 1) }

type term struct {
	coeff int64
	lit   literal
}

// inequality says that its terms add up to at least its degree. It is in normal form:
// the coefficients are positive, and no variable occurs twice.
type inequality struct {
	terms  []term
	degree int64
}

// normalized returns the normal form of a sum, and the constant that is left over. It reuses terms.
func normalized(terms []term) (normal []term, constant int64) {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.lit, b.lit) })
	normal = terms[:0]
	for at := 0; at < len(terms); {
		x, coeff := positive(variable(terms[at].lit)), int64(0)
		for ; at < len(terms) && variable(terms[at].lit) == variable(x); at++ {
			if t := terms[at]; t.lit == x {
				coeff += t.coeff
			} else {
				coeff, constant = coeff-t.coeff, constant+t.coeff
			}
		}
		if coeff > 0 {
			normal = append(normal, term{coeff, x})
		} else if coeff < 0 {
			normal, constant = append(normal, term{-coeff, not(x)}), constant+coeff
		}
	}
	return normal, constant
}

// atLeast says that so many of some literals are true.
func atLeast(count int, lits []literal) inequality {
	c := inequality{make([]term, len(lits)), int64(count)}
	for i, l := range lits {
		c.terms[i] = term{1, l}
	}
	return c
}

func (c inequality) total() (sum int64) {
	for _, t := range c.terms {
		sum += t.coeff
	}
	return sum
}

func (c inequality) literals() []literal {
	lits := make([]literal, len(c.terms))
	for i, t := range c.terms {
		lits[i] = t.lit
	}
	return lits
}

// isClause reports whether each literal is enough by itself.
func (c inequality) isClause() bool {
	return !slices.ContainsFunc(c.terms, func(t term) bool { return t.coeff < c.degree })
}

// negation holds exactly where c does not.
func (c inequality) negation() inequality {
	opposite := inequality{make([]term, len(c.terms)), c.total() - c.degree + 1}
	for i, t := range c.terms {
		opposite.terms[i] = term{t.coeff, not(t.lit)}
	}
	return opposite
}

// unless says that c holds or a further literal is true. The degree must be positive.
func (c inequality) unless(l literal) inequality {
	return inequality{append(slices.Clip(c.terms), term{c.degree, l}), c.degree}
}
