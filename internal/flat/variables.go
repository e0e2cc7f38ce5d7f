package flat

import (
	"encoding/binary"
	"math"

	"github.com/tandem-csp/tandem/csp"
)

var boolDomain = csp.Range(0, 1)

func (b *builder) newVar(d csp.Domain) Var {
	if len(d) == 0 {
		b.refute()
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

func (b *builder) fixed(v Var) bool { return b.min(v) == b.max(v) }

func (b *builder) magnitude(v Var) int64 { return max(-b.min(v), b.max(v)) }

func (b *builder) twoValued(v Var) bool {
	d := b.domain(v)
	return len(d) <= 2 && d.Size() == 2
}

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
	var intervals []csp.Interval
	for _, v := range vars {
		intervals = append(intervals, b.domain(v)...)
	}
	b.spend(workPerCell * 4 * int64(len(intervals)))
	return csp.Union(intervals...)
}

// restrict narrows a domain for good, and reports whether it changed.
func (b *builder) restrict(v Var, allowed csp.Domain) bool {
	d := b.domain(v)
	if len(allowed) == 1 && allowed.Min() <= d.Min() && d.Max() <= allowed.Max() {
		return false
	}
	narrowed := d.Intersect(allowed)
	if len(narrowed) == 0 {
		b.refute()
	}
	b.out.Domains[v] = narrowed
	return narrowed.Size() < d.Size()
}

// index restricts v to the n positions counted from start.
func (b *builder) index(v Var, start int64, n int) {
	b.restrict(v, csp.Range(start, start+int64(n)-1))
}

// allowed returns the integers that satisfy a literal.
func allowed(l Lit) csp.Domain {
	switch l.Rel {
	case Eq:
		return csp.Range(l.Value, l.Value)
	case Ne:
		return csp.Domain{{Min: math.MinInt64, Max: l.Value - 1}, {Min: l.Value + 1, Max: math.MaxInt64}}
	case Le:
		return csp.Range(math.MinInt64, l.Value)
	}
	return csp.Range(l.Value+1, math.MaxInt64)
}

// lit returns the simplest literal for v rel value: True or False where the
// domain decides it, and one spelling for each fact about a two-valued variable.
func (b *builder) lit(v Var, rel Rel, value int64) Lit {
	if rel == Ne || rel == Gt {
		return b.lit(v, rel^1, value).Not()
	}
	lo, hi := b.min(v), b.max(v)
	switch {
	case value < lo, rel == Eq && !b.domain(v).Contains(value):
		return False
	case lo == hi, rel == Le && value >= hi:
		return True
	case !b.twoValued(v):
		return Lit{v, rel, value}
	}
	high, ok := b.boundTo[v]
	if !ok {
		high = Lit{v, Eq, hi}
	}
	if value == hi {
		return high
	}
	return high.Not()
}

// indicator returns the sum that is 1 when l holds and 0 otherwise.
func (b *builder) indicator(l Lit) sum {
	switch l = b.lit(l.Var, l.Rel, l.Value); {
	case l == True:
		return number(1)
	case l == False:
		return number(0)
	case l.Rel == Ne || l.Rel == Gt:
		return number(1).minus(b.indicator(l.Not()))
	case b.max(l.Var)-b.min(l.Var) == 1:
		return b.of(l.Var).shifted(-b.min(l.Var))
	}
	v, ok := b.bound[l]
	if !ok {
		v = b.newVar(boolDomain)
		b.bound[l], b.boundTo[v] = v, l
		b.emit(&Bind{Bool: v, Lit: l})
	}
	return b.of(v)
}

// key spells a subexpression, so that equal ones share a variable.
type key []byte

func (k key) with(numbers ...int64) key {
	for _, n := range numbers {
		k = binary.AppendVarint(k, n)
	}
	return k
}

func (k key) withTerms(terms []Term) key {
	for _, t := range terms {
		k = k.with(t.Coeff, int64(t.Var))
	}
	return k
}

func (k key) withDomain(d csp.Domain) key {
	k = k.with(int64(len(d)))
	for _, in := range d {
		k = k.with(in.Min, in.Max)
	}
	return k
}

func keyOf(kind byte, vars ...Var) key {
	k := key{kind}
	for _, v := range vars {
		k = k.with(int64(v))
	}
	return k
}

// anyVar is the target of a function whose result may be any variable.
const anyVar Var = -1

// function returns the variable that holds a total function's result. On first
// use of the key, define constrains it. The result is target, if one is given
// and the key is new.
func (b *builder) function(k key, d csp.Domain, target Var, define func(result Var)) Var {
	if v, ok := b.functions[string(k)]; ok {
		return v
	}
	if target == anyVar {
		target = b.newVar(d)
	} else {
		b.restrict(target, d)
	}
	if !b.NoPresolve {
		b.functions[string(k)] = target
	}
	define(target)
	return target
}
