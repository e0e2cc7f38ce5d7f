package kernel

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// domains holds, for each term, the values that it may take. None is empty.
type domains []csp.Domain

var (
	no, yes, either = csp.Range(0, 0), csp.Range(1, 1), csp.Range(0, 1)
	everything      = csp.Range(-Limit, Limit)
)

// evaluate returns a set that holds every value that a node takes while its arguments lie in
// their domains. If they are all fixed, it holds nothing else. It may leave out values that are
// not among those of interest.
func (ds domains) evaluate(n *Node, interest csp.Domain, window Window) csp.Domain {
	switch n.Op {
	case Variable:
		return n.Range
	case Constant:
		return csp.Range(n.Offset, n.Offset)
	case Linear:
		return ds.linear(n)
	case In:
		inside := ds[n.Args[0]].Intersect(n.Set)
		return truth(len(inside) > 0, slices.Equal(inside, ds[n.Args[0]]))
	case Min, Max:
		return ds.extreme(n)
	case Abs:
		return absolute(ds[n.Args[0]])
	case Product:
		if n.Args[0] == n.Args[1] {
			return corners(absolute(ds[n.Args[0]]), absolute(ds[n.Args[0]]), times)
		}
		return corners(ds[n.Args[0]], ds[n.Args[1]], times)
	case Quotient:
		return quotient(ds[n.Args[0]], ds[n.Args[1]])
	case Remainder:
		return remainder(ds[n.Args[0]], ds[n.Args[1]])
	case Power:
		return power(ds[n.Args[0]], ds[n.Args[1]])
	case Element:
		return ds.element(ds[n.Args[0]], n.Args[1:], interest)
	case Tuple:
		return ds.tuple(n, interest)
	case Table:
		return ds.table(n)
	case AllDifferent:
		return truth(ds.canDiffer(n.Args, n.Set), ds.allFixed(n.Args))
	case Cumulative:
		return truth(!ds.overloaded(n.Args, window), ds.allFixed(n.Args))
	default:
		return truth(ds.canConnect(n.Args), ds.allFixed(n.Args))
	}
}

// truth returns the values of a statement that may be possible, and if so may be certain.
func truth(possible, certain bool) csp.Domain {
	switch {
	case !possible:
		return no
	case certain:
		return yes
	}
	return either
}

func isFixed(d csp.Domain) bool { return d.Min() == d.Max() }

func magnitude(d csp.Domain) int64 { return max(-d.Min(), d.Max()) }

func (ds domains) allFixed(terms []Term) bool {
	return !slices.ContainsFunc(terms, func(t Term) bool { return !isFixed(ds[t]) })
}

// mapped returns sign*v + offset for each value v, where sign is 1 or -1.
func mapped(d csp.Domain, sign, offset int64) csp.Domain {
	image := make(csp.Domain, len(d))
	for i, in := range d {
		if sign > 0 {
			image[i] = csp.Interval{Min: offset + in.Min, Max: offset + in.Max}
		} else {
			image[len(d)-1-i] = csp.Interval{Min: offset - in.Max, Max: offset - in.Min}
		}
	}
	return image
}

// linear adds up bounds. If all that is unfixed is one x or -x, the sum has the holes of that.
func (ds domains) linear(n *Node) csp.Domain {
	lo, hi := n.Offset, n.Offset
	unfixed, last := 0, 0
	for i, arg := range n.Args {
		a, b := n.Coeffs[i]*ds[arg].Min(), n.Coeffs[i]*ds[arg].Max()
		lo, hi = lo+min(a, b), hi+max(a, b)
		if a != b {
			unfixed, last = unfixed+1, i
		}
	}
	if unfixed == 1 && abs(n.Coeffs[last]) == 1 {
		d, sign := ds[n.Args[last]], n.Coeffs[last]
		return mapped(d, sign, lo-min(sign*d.Min(), sign*d.Max()))
	}
	return csp.Range(lo, hi)
}

func (ds domains) extreme(n *Node) csp.Domain {
	lo, hi := ds[n.Args[0]].Min(), ds[n.Args[0]].Max()
	for _, arg := range n.Args[1:] {
		if d := ds[arg]; n.Op == Min {
			lo, hi = min(lo, d.Min()), min(hi, d.Max())
		} else {
			lo, hi = max(lo, d.Min()), max(hi, d.Max())
		}
	}
	return csp.Range(lo, hi)
}

func absolute(d csp.Domain) csp.Domain {
	return csp.Union(slices.Concat(d, mapped(d, -1, 0))...).Intersect(csp.Range(0, Limit))
}

// corners bounds a function that is monotone in either argument while the other stays put.
func corners(x, y csp.Domain, f func(a, b int64) int64) csp.Domain {
	a, b, c, d := f(x.Min(), y.Min()), f(x.Min(), y.Max()), f(x.Max(), y.Min()), f(x.Max(), y.Max())
	return csp.Range(min(a, b, c, d), max(a, b, c, d))
}

func quotient(x, y csp.Domain) csp.Domain {
	parts := y.Intersect(no)
	for _, side := range []csp.Domain{csp.Range(-Limit, -1), csp.Range(1, Limit)} {
		if divisors := y.Intersect(side); len(divisors) > 0 {
			parts = append(parts, corners(x, divisors, func(a, b int64) int64 { return a / b })...)
		}
	}
	return csp.Union(parts...)
}

// remainder grows with x while the quotient stays put. It never has another sign than x.
func remainder(x, y csp.Domain) csp.Domain {
	if divisor := y.Min(); isFixed(y) && divisor != 0 && x.Min()/divisor == x.Max()/divisor {
		return csp.Range(x.Min()%divisor, x.Max()%divisor)
	}
	most := max(magnitude(y)-1, 0)
	return csp.Range(max(min(x.Min(), 0), -most), min(max(x.Max(), 0), most))
}

func power(x, y csp.Domain) csp.Domain {
	// This comes first, since it panics where the power would overflow.
	most := int64(1)
	for i := int64(0); magnitude(x) > 1 && i < y.Max(); i++ {
		most = times(most, magnitude(x))
	}
	raise := func(base, exponent int64) int64 {
		value, _ := csp.Eval(csp.Pow.Of(csp.Int(base), csp.Int(exponent)), nil)
		return value
	}
	if isFixed(x) && isFixed(y) || x.Min() >= 0 && y.Min() >= 1 || x.Min() >= 1 && y.Min() >= 0 {
		return corners(x, y, raise)
	}
	return csp.Range(-most, most)
}

// positions returns the values of an index that name one of n positions.
func positions(index csp.Domain, n int) csp.Domain { return index.Intersect(csp.Range(0, int64(n)-1)) }

func (ds domains) element(index csp.Domain, list []Term, interest csp.Domain) csp.Domain {
	var values []csp.Interval
	within := positions(index, len(list))
	for i := range within.All() {
		if d := ds[list[i]]; !isFixed(d) || interest.Contains(d.Min()) {
			values = append(values, d...)
		}
	}
	if !slices.Equal(within, index) {
		values = append(values, no...)
	}
	return csp.Union(values...)
}
