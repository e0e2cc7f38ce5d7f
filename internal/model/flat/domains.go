package flat

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Domains holds a domain for each variable.
type Domains []csp.Domain

// Min returns the least value of v.
func (d Domains) Min(v Var) int64 { return d[v].Min() }

// Max returns the greatest value of v.
func (d Domains) Max(v Var) int64 { return d[v].Max() }

// Fixed reports whether v has one value.
func (d Domains) Fixed(v Var) bool { return d[v].Min() == d[v].Max() }

// TwoValued reports whether v has exactly two values.
func (d Domains) TwoValued(v Var) bool { return len(d[v]) <= 2 && d[v].Size() == 2 }

// IsBool reports whether the values of v are 0 and 1.
func (d Domains) IsBool(v Var) bool { return d[v].Min() == 0 && d[v].Max() == 1 }

// Magnitude returns the greatest absolute value of v.
func (d Domains) Magnitude(v Var) int64 { return max(-d[v].Min(), d[v].Max()) }

// Union returns the values that any of the variables can take.
func (d Domains) Union(vars []Var) csp.Domain {
	var intervals []csp.Interval
	for _, v := range vars {
		intervals = append(intervals, d[v]...)
	}
	return csp.Union(intervals...)
}

// Decide returns True or False if the domain decides l, and otherwise l.
func (d Domains) Decide(l Lit) Lit {
	domain := d[l.Var]
	possible, certain := l.Value >= domain.Min(), l.Value >= domain.Max()
	if l.Rel <= Ne {
		possible = domain.Contains(l.Value)
		certain = possible && d.Fixed(l.Var)
	}
	switch {
	case possible && !certain:
		return l
	case certain == (l.Rel == Eq || l.Rel == Le):
		return True
	}
	return False
}

// Simplest is like Decide, and gives each fact about a two-valued variable one
// spelling: it is, or is not, at its greater value.
func (d Domains) Simplest(l Lit) Lit {
	l = d.Decide(l)
	if !d.TwoValued(l.Var) {
		return l
	}
	high := d.Max(l.Var)
	if l.Rel.Holds(high, l.Value) {
		return l.Var.Eq(high)
	}
	return l.Var.Ne(high)
}

// TermBounds returns the least and the greatest value of a term.
func (d Domains) TermBounds(t Term) (lo, hi int64) {
	lo, hi = t.Coeff*d.Min(t.Var), t.Coeff*d.Max(t.Var)
	return min(lo, hi), max(lo, hi)
}

// Bounds returns the least and the greatest value of a sum.
func (d Domains) Bounds(terms []Term) (lo, hi int64) {
	for _, t := range terms {
		l, h := d.TermBounds(t)
		lo, hi = lo+l, hi+h
	}
	return lo, hi
}

// Normal returns a sum as new terms, with sorted, distinct and unfixed
// variables, and a constant.
func (d Domains) Normal(terms []Term) (open []Term, constant int64) {
	open = make([]Term, 0, len(terms))
	for _, t := range terms {
		if d.Fixed(t.Var) {
			constant += t.Coeff * d.Min(t.Var)
		} else {
			open = append(open, t)
		}
	}
	slices.SortFunc(open, func(x, y Term) int { return cmp.Compare(x.Var, y.Var) })
	merged := open[:0]
	for _, t := range open {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == t.Var {
			merged[last].Coeff += t.Coeff
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t Term) bool { return t.Coeff == 0 }), constant
}

// InRange reports whether the magnitudes in c add up to less than 2^62, as those
// of a Linear must. No single term may overflow.
func (d Domains) InRange(c *Linear) bool {
	const limit = 1 << 62
	total := uint64(max(c.RHS, -c.RHS))
	for _, t := range c.Terms {
		lo, hi := d.TermBounds(t)
		total = min(total+uint64(max(-lo, hi)), limit)
	}
	return total < limit
}

// ProductRange returns the bounds of x * y, which must not overflow.
func (d Domains) ProductRange(x, y Var) (lo, hi int64) {
	corners := []int64{d.Min(x) * d.Min(y), d.Min(x) * d.Max(y), d.Max(x) * d.Min(y), d.Max(x) * d.Max(y)}
	lo, hi = slices.Min(corners), slices.Max(corners)
	if x == y {
		lo = max(lo, 0)
	}
	return lo, hi
}

// ExtremumRange returns the values that the least or the greatest of vars may take.
func (d Domains) ExtremumRange(vars []Var, largest bool) csp.Domain {
	lo, hi := d.Min(vars[0]), d.Max(vars[0])
	for _, v := range vars[1:] {
		if largest {
			lo, hi = max(lo, d.Min(v)), max(hi, d.Max(v))
		} else {
			lo, hi = min(lo, d.Min(v)), min(hi, d.Max(v))
		}
	}
	return d.Union(vars).Intersect(csp.Range(lo, hi))
}

// Negated returns new terms with the opposite signs.
func Negated(terms []Term) []Term {
	negated := make([]Term, len(terms))
	for i, t := range terms {
		negated[i] = t.Var.Times(-t.Coeff)
	}
	return negated
}

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// FloorDiv divides by a positive number, rounding down.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
