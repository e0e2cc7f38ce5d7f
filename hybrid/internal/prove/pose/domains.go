package pose

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// fewValues is the most values of a term that are gone through one by one, where ranges would do.
const fewValues = 64

// isAffine reports whether a node is a*x + b. Its atoms are those of x.
func isAffine(n *kernel.Node) bool { return n.Op == kernel.Linear && len(n.Args) == 1 }

// Base returns the x of a term a*x + b, and any other term as it is.
func Base(g *kernel.Graph, t kernel.Term) kernel.Term {
	if n := g.Node(t); isAffine(n) {
		return n.Args[0]
	}
	return t
}

// Domain returns values that include all that a term can take in the solver. The state hands
// what it knows of a term down to the arguments, but not up.
func (m *Model) Domain(t kernel.Term) csp.Domain {
	switch n := m.Graph.Node(t); {
	case isAffine(n):
		return image(m.Domain(n.Args[0]), n.Coeffs[0], n.Offset)
	case n.Op == kernel.In:
		d := m.Domain(n.Args[0])
		inside := d.Intersect(n.Set).Size()
		return csp.Range(inside/d.Size(), min(inside, 1))
	}
	return m.State.Domain(t)
}

func (m *Model) size(t kernel.Term) int64 { return m.Domain(t).Size() }

// image returns a set that holds coeff*v + offset for each value, and nothing else if those are few.
func image(d csp.Domain, coeff, offset int64) csp.Domain {
	var parts []csp.Interval
	for _, in := range d {
		if max(coeff, -coeff) == 1 || in.Max-in.Min >= fewValues {
			a, b := coeff*in.Min+offset, coeff*in.Max+offset
			parts = append(parts, csp.Interval{Min: min(a, b), Max: max(a, b)})
			continue
		}
		for v := in.Min; v <= in.Max; v++ {
			parts = append(parts, csp.Interval{Min: coeff*v + offset, Max: coeff*v + offset})
		}
	}
	return csp.Union(parts...)
}

// preimage returns the values of x that put an affine node into a set.
func (m *Model) preimage(n *kernel.Node, set csp.Domain) csp.Domain {
	return solutions(m.Domain(n.Args[0]), n.Coeffs[0], n.Offset, set)
}

// solutions returns the values v of a domain for which coeff*v + offset is in a set.
func solutions(d csp.Domain, coeff, offset int64, set csp.Domain) csp.Domain {
	parts := make([]csp.Interval, len(set))
	for i, in := range set {
		lo, hi, step := in.Min-offset, in.Max-offset, coeff
		if coeff < 0 {
			lo, hi, step = -hi, -lo, -coeff
		}
		parts[i] = csp.Interval{Min: -floorDiv(-lo, step), Max: floorDiv(hi, step)}
	}
	return d.Intersect(csp.Union(parts...))
}

func floorDiv(a, positive int64) int64 {
	if a%positive < 0 {
		return a/positive - 1
	}
	return a / positive
}

// Values returns the values of which an atom holds.
func Values(a kernel.Atom) csp.Domain {
	switch a.Rel {
	case kernel.AtLeast:
		return csp.Range(a.Value, kernel.Limit)
	case kernel.AtMost:
		return csp.Range(-kernel.Limit, a.Value)
	case kernel.Equal:
		return csp.Range(a.Value, a.Value)
	}
	return csp.Union(csp.Interval{Min: -kernel.Limit, Max: a.Value - 1}, csp.Interval{Min: a.Value + 1, Max: kernel.Limit})
}

// roundUp returns the least value of a domain from v on. There must be one.
func roundUp(d csp.Domain, v int64) int64 { return max(v, d[lcg.Reaching(d, v)].Min) }
