package translate

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// alias says that a variable is sign * of + offset.
type alias struct {
	of           flat.Var
	sign, offset int64
}

// aliases is a union-find forest. A root is its own alias.
type aliases []alias

func (a aliases) root(v flat.Var) alias {
	if link := a[v]; link.of != v {
		up := a.root(link.of)
		a[v] = alias{up.of, link.sign * up.sign, link.sign*up.offset + link.offset}
	}
	return a[v]
}

// declare makes the terms. Variables that are tied by x = ±y + c share their
// literals, and the result marks the constraints that this makes needless.
func (t *Translation) declare() (absorbed []bool) {
	domains := slices.Clone(t.model.Domains)
	forest := make(aliases, len(domains))
	for v := range forest {
		forest[v] = alias{flat.Var(v), 1, 0}
	}
	absorbed = make([]bool, len(t.model.Constraints))
	for i, c := range t.model.Constraints {
		if c, ok := c.(*flat.Linear); ok && c.Rel == flat.Eq && c.If == flat.True && len(c.Terms) == 2 {
			absorbed[i] = forest.join(c, domains)
		}
	}
	t.terms = make([]term, len(domains))
	for v := range t.terms {
		if forest[v].of == flat.Var(v) {
			t.terms[v] = t.newInteger(domains[v])
		}
	}
	for v := range t.terms {
		root := forest.root(flat.Var(v))
		t.terms[v] = t.terms[root.of].times(root.sign).plus(root.offset)
	}
	return absorbed
}

func (a aliases) join(c *flat.Linear, domains []csp.Domain) bool {
	const largest = 1 << 40 // far from overflow, however aliases add up
	p, q := c.Terms[0], c.Terms[1]
	x, y := a.root(p.Var), a.root(q.Var)
	if max(p.Coeff, -p.Coeff, q.Coeff, -q.Coeff) != 1 || x.of == y.of || max(c.RHS, -c.RHS) > largest {
		return false
	}
	sign := q.Coeff * y.sign
	link := alias{x.of, -sign * p.Coeff * x.sign, sign * (c.RHS - p.Coeff*x.offset - q.Coeff*y.offset)}
	common := domains[x.of].Intersect(mapped(domains[y.of], link.sign, -link.sign*link.offset))
	if len(common) == 0 {
		return false
	}
	a[y.of], domains[x.of] = link, common
	return true
}

// mapped returns the domain of sign * x + offset.
func mapped(d csp.Domain, sign, offset int64) csp.Domain {
	out := make(csp.Domain, len(d))
	for i, in := range d {
		if sign > 0 {
			out[i] = csp.Interval{Min: in.Min + offset, Max: in.Max + offset}
		} else {
			out[len(d)-1-i] = csp.Interval{Min: offset - in.Max, Max: offset - in.Min}
		}
	}
	return out
}

// domainOf returns the values of a flat variable, which aliasing may have narrowed.
func (t *Translation) domainOf(v flat.Var) csp.Domain {
	x := t.terms[v]
	return mapped(x.domain, x.scale, x.base)
}

func (t *Translation) list(vars []flat.Var) []term {
	terms := make([]term, len(vars))
	for i, v := range vars {
		terms[i] = t.terms[v]
	}
	return terms
}

func (t *Translation) weighted(sum []flat.Term) []term {
	terms := make([]term, len(sum))
	for i, x := range sum {
		terms[i] = t.terms[x.Var].times(x.Coeff)
	}
	return terms
}

func (t *Translation) literal(l flat.Lit) lit {
	if l.Rel <= flat.Ne {
		return signed(t.equals(t.terms[l.Var], l.Value), l.Rel == flat.Eq)
	}
	// Any bound past this one says the same, and could overflow.
	const beyond = 2 * csp.MaxValue
	return signed(t.atMost(t.terms[l.Var], min(max(l.Value, -beyond), beyond)), l.Rel == flat.Le)
}

func (t *Translation) literals(list []flat.Lit) []lit {
	lits := make([]lit, len(list))
	for i, l := range list {
		lits[i] = t.literal(l)
	}
	return lits
}
