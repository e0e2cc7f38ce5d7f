package presolve

import "github.com/tandem-csp/tandem/internal/model/flat"

// duplicates remembers the first constraint of each form.
type duplicates struct {
	*presolver
	key   flat.Key
	first map[string]int
}

// mergeDuplicates keeps one of several equal constraints, and the tightest of several
// bounds on one sum. Functions of the same arguments get equal results. Clauses are
// left to subsumption.
func (p *presolver) mergeDuplicates() {
	// Sums have keys of their own, which leave out the constant.
	sums, others := &duplicates{presolver: p, first: map[string]int{}}, &duplicates{presolver: p, first: map[string]int{}}
	speller := flat.NewSpeller(p.Domains)
	for i, c := range p.constraints {
		if p.stopped() {
			return
		}
		// Partial: every type has a key.
		switch c := c.(type) {
		case *flat.Clause:
		case *flat.Linear:
			sums.mergeSum(i, c)
		default:
			others.key = speller.Key(c)
			others.merge(i, c)
		}
	}
}

func (d *duplicates) merge(i int, c flat.Constraint) {
	j := d.earlier(i)
	if j == i {
		return
	}
	x, y := outputOf(c), outputOf(d.model.Constraints[j])
	if x == y {
		d.drop(i)
		return
	}
	d.replace(i, d.multiple(x, 1, y, c))
	d.readers = nil
}

// earlier returns the first constraint with the current key, which may be i itself.
func (d *duplicates) earlier(i int) int {
	d.charge(workPerRewrite + workPerOccurrence*len(d.key))
	j, known := d.first[string(d.key)]
	if !known || d.model.Constraints[j] == nil {
		d.first[string(d.key)] = i
		return i
	}
	return j
}

// spellSum sets the key to a sum times a sign, with all of its comparison but the constant.
func (d *duplicates) spellSum(c *flat.Linear, sign int64) {
	d.key = append(d.key[:0], byte(c.Rel)).WithLit(c.If)
	for _, t := range c.Terms {
		d.key = d.key.With(sign*t.Coeff, int64(t.Var))
	}
}

func (d *duplicates) mergeSum(i int, c *flat.Linear) {
	if c.Rel == flat.Le {
		d.mergeBound(i, c)
		return
	}
	sign := c.Terms[0].Coeff / abs(c.Terms[0].Coeff)
	d.spellSum(c, sign)
	d.key = d.key.With(sign * c.RHS)
	if d.earlier(i) != i {
		d.drop(i)
	}
}

func (d *duplicates) mergeBound(i int, c *flat.Linear) {
	d.spellSum(c, 1)
	if j := d.earlier(i); j != i {
		// An earlier bound may since have become an equation, which this one may contradict.
		other := d.model.Constraints[j].(*flat.Linear)
		if other.RHS <= c.RHS {
			d.drop(i)
			return
		}
		if other.Rel == flat.Le {
			d.drop(j)
		}
		d.first[string(d.key)] = i
	}
	d.spellSum(c, -1)
	d.charge(workPerLookup)
	j, known := d.first[string(d.key)]
	if !known {
		return
	}
	switch opposite, ok := d.model.Constraints[j].(*flat.Linear); {
	case !ok || opposite.Rel != flat.Le:
	case -opposite.RHS > c.RHS:
		d.assume(c.If.Not())
	case -opposite.RHS == c.RHS:
		d.drop(j)
		d.replace(i, &flat.Linear{Terms: c.Terms, Rel: flat.Eq, RHS: c.RHS, If: c.If})
	}
}
