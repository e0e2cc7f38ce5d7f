package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

var boolDomain = csp.Range(0, 1)

func (b *builder) newVar(d csp.Domain) Var {
	if len(d) == 0 {
		b.refute()
		d = boolDomain
	}
	b.out.Domains = append(b.out.Domains, d)
	b.grew()
	return Var(len(b.out.Domains) - 1)
}

func (b *builder) constant(value int64) Var {
	v, ok := b.constants[value]
	if !ok {
		v = b.newVar(csp.Range(value, value))
		b.constants[value] = v
	}
	return v
}

func (b *builder) domain(v Var) csp.Domain { return b.out.Domains[v] }

func (b *builder) min(v Var) int64 { return b.out.Domains[v].Min() }

func (b *builder) max(v Var) int64 { return b.out.Domains[v].Max() }

func (b *builder) fixed(v Var) bool { return b.out.Domains.Fixed(v) }

func (b *builder) magnitude(v Var) int64 { return b.out.Domains.Magnitude(v) }

func (b *builder) twoValued(v Var) bool { return b.out.Domains.TwoValued(v) }

func (b *builder) allAtLeast(vars []Var, least int64) bool {
	for _, v := range vars {
		if b.min(v) < least {
			return false
		}
	}
	return true
}

// values returns the values of variables that are all fixed.
func (b *builder) values(vars []Var) ([]int64, bool) {
	values := make([]int64, len(vars))
	for i, v := range vars {
		if !b.fixed(v) {
			return nil, false
		}
		values[i] = b.min(v)
	}
	return values, true
}

func (b *builder) union(vars []Var) csp.Domain {
	b.spend(workPerCell * 8 * int64(len(vars)))
	return b.out.Domains.Union(vars)
}

// restrict narrows a domain for good. If no value would be left, it refutes the
// model instead and returns false.
func (b *builder) restrict(v Var, allowed csp.Domain) bool {
	d := b.domain(v)
	if len(allowed) == 1 && allowed.Min() <= d.Min() && d.Max() <= allowed.Max() {
		return true
	}
	narrowed := d.Intersect(allowed)
	if len(narrowed) == 0 {
		b.refute()
		return false
	}
	b.out.Domains[v] = narrowed
	return true
}

// index restricts v to the n positions counted from start.
func (b *builder) index(v Var, start int64, n int) bool {
	return b.restrict(v, csp.Range(start, start+int64(n)-1))
}

// lit returns the simplest literal for v rel value. A variable that names a
// literal gives way to that literal.
func (b *builder) lit(v Var, rel flat.Rel, value int64) Lit {
	l := b.out.Domains.Simplest(Lit{Var: v, Rel: rel, Value: value})
	if !b.twoValued(l.Var) {
		return l
	}
	named, ok := b.boundTo[v]
	switch {
	case !ok:
		return l
	case l.Rel == flat.Ne:
		named = named.Not()
	}
	return b.out.Domains.Simplest(named)
}

// indicator returns the sum that is 1 when l holds and 0 otherwise.
func (b *builder) indicator(l Lit) sum {
	switch l = b.lit(l.Var, l.Rel, l.Value); {
	case l == flat.True:
		return number(1)
	case l == flat.False:
		return number(0)
	case l.Rel == flat.Ne || l.Rel == flat.Gt:
		return number(1).minus(b.indicator(l.Not()))
	case b.max(l.Var)-b.min(l.Var) == 1:
		return b.of(l.Var).shifted(-b.min(l.Var))
	}
	v, ok := b.bound[l]
	if !ok {
		v = b.newVar(boolDomain)
		b.bound[l], b.boundTo[v] = v, l
		b.emit(&flat.Bind{Bool: v, Lit: l})
	}
	return b.of(v)
}

// keyOf spells a subexpression, so that equal ones share a variable.
func keyOf(kind byte, vars ...Var) flat.Key { return flat.Key{kind}.WithVars(vars...) }

// anyVar is the target of a function whose result may be any variable.
const anyVar Var = -1

// function returns the variable that holds a total function's result. On first
// use of the key, define constrains it. The result is target, if one is given
// and the key is new.
func (b *builder) function(k flat.Key, d csp.Domain, target Var, define func(result Var)) Var {
	if v, ok := b.functions[string(k)]; ok {
		return v
	}
	if target == anyVar {
		target = b.newVar(d)
	} else {
		b.restrict(target, d)
	}
	if !b.NoSharing {
		b.functions[string(k)] = target
	}
	define(target)
	return target
}
