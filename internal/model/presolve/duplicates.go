package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// duplicates remembers the first constraint of each form.
type duplicates struct {
	*presolver
	key       flat.Key
	first     map[string]int
	relations map[*csp.Table]int64
}

// mergeDuplicates keeps one of several equal constraints, and the tightest of several
// bounds on one sum. Functions of the same arguments get equal results. Clauses are
// left to subsumption.
func (p *presolver) mergeDuplicates() {
	d := &duplicates{presolver: p, first: map[string]int{}, relations: map[*csp.Table]int64{}}
	for i, c := range p.constraints {
		if p.stopped() {
			return
		}
		if sum, ok := c.(*flat.Linear); ok {
			d.mergeSum(i, sum)
			continue
		}
		if !d.spell(c) {
			continue
		}
		j := d.earlier(i)
		if j == i {
			continue
		}
		x, y := resultOf(c), resultOf(p.model.Constraints[j])
		if x == y {
			p.drop(i)
		} else {
			p.replace(i, p.multiple(x, 1, y, c))
			p.readers = nil
		}
	}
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

// spell sets the key to all of c but its result. The results of two Binds of one
// literal are merged as equivalent literals instead.
func (d *duplicates) spell(c flat.Constraint) bool {
	k := d.key[:0]
	switch c := c.(type) {
	case *flat.Bind:
		k = append(k, 'b').WithVars(c.Bool).WithLit(c.Lit)
	case *flat.Product:
		k = append(k, '*').WithVars(min(c.X, c.Y), max(c.X, c.Y))
	case *flat.Abs:
		k = append(k, '|').WithVars(c.X)
	case *flat.Extremum:
		k = append(k, 'm', bit(c.Largest)).WithVars(c.Vars...)
	case *flat.Element:
		k = append(k, 'e').With(c.Start).WithVars(c.Index)
		for _, v := range c.List {
			k = append(k, bit(d.Fixed(v)))
			if d.Fixed(v) {
				k = k.With(d.Min(v))
			} else {
				k = k.WithVars(v)
			}
		}
	case *flat.Table:
		if d.relations[c.Tuples] == 0 {
			d.relations[c.Tuples] = int64(len(d.relations) + 1)
		}
		k = append(k, 't', bit(c.Conflicts)).With(d.relations[c.Tuples]).WithVars(c.Vars...)
	case *flat.AllDifferent:
		k = append(k, 'a').WithDomain(c.Except).WithVars(c.Vars...).With(c.Offsets...)
	default:
		return false
	}
	d.key = k
	return true
}

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}

// spellSum sets the key to a sum times a sign, with all of its comparison but the constant.
func (d *duplicates) spellSum(c *flat.Linear, sign int64) {
	d.key = append(d.key[:0], '+', byte(c.Rel)).WithLit(c.If)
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
