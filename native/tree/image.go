package tree

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// sparseDomain is the size above which a result's domain is worth thinning.
	sparseDomain = 64
	// maxImagePairs bounds the pairs of values that one step of thinning combines.
	maxImagePairs = 1 << 14
)

// thin cuts the result of a function down to the values that it can take.
// Flattening gives it a whole interval, of which a table would try every value.
func (n *network) thin(c flat.Constraint, domains []csp.Domain) {
	var result flat.Var
	var reached csp.Domain
	// Partial: the others have no result.
	switch c := c.(type) {
	case *flat.Product:
		// Even a small result, since its gaps multiply in the next product.
		result, reached = c.Result, n.image(domains[c.X], domains[c.Y], func(x, y int64) int64 { return x * y })
	case *flat.Abs:
		result = c.Result
		if domains[result].Size() > sparseDomain {
			reached = n.image(domains[c.X], domains[flat.Zero], func(x, _ int64) int64 { return max(x, -x) })
		}
	case *flat.Extremum:
		result, reached = c.Result, valuesAmong(c.Vars, c.Result, domains)
	case *flat.Element:
		result, reached = c.Result, valuesAmong(c.List, c.Result, domains)
	case *flat.Linear:
		result, reached = n.sumImage(c, domains)
	}
	// An empty domain is left for the elimination to find.
	if thinned := domains[result].Intersect(reached); len(thinned) > 0 {
		domains[result] = thinned
	}
}

// valuesAmong returns the values of a result that equals one of its candidates, or
// nil if it has few anyway.
func valuesAmong(candidates []flat.Var, result flat.Var, domains []csp.Domain) (reached csp.Domain) {
	if domains[result].Size() <= sparseDomain {
		return nil
	}
	for _, v := range candidates {
		reached = append(reached, domains[v]...)
	}
	return csp.Union(reached...)
}

// sumImage solves an equation for its widest variable.
func (n *network) sumImage(c *flat.Linear, domains []csp.Domain) (flat.Var, csp.Domain) {
	if c.Rel != flat.Eq || c.If != flat.True || len(c.Terms) == 0 {
		return flat.Zero, nil
	}
	widest := slices.MaxFunc(c.Terms, func(a, b flat.Term) int { return cmp.Compare(domains[a.Var].Size(), domains[b.Var].Size()) })
	if domains[widest.Var].Size() <= sparseDomain {
		return flat.Zero, nil
	}
	rest := csp.Values(c.RHS)
	for _, t := range c.Terms {
		if t != widest && rest != nil {
			rest = n.image(rest, domains[t.Var], func(sum, x int64) int64 { return sum - t.Coeff*x })
		}
	}
	return widest.Var, n.image(rest, domains[flat.Zero], func(sum, _ int64) int64 { return sum / widest.Coeff })
}

// image returns the values of f, or nil if there are too many pairs to try.
func (n *network) image(xs, ys csp.Domain, f func(x, y int64) int64) csp.Domain {
	pairs := float64(xs.Size()) * float64(ys.Size())
	if pairs == 0 || pairs > maxImagePairs || !n.Spend(workPerArc*int64(pairs)) {
		return nil
	}
	var values []int64
	for x := range xs.All() {
		for y := range ys.All() {
			values = append(values, f(x, y))
		}
	}
	return csp.Values(values...)
}

// product is a table where the result has so many values that few triples hold.
func (n *network) product(c *flat.Product) {
	x, y, result := int32(c.X), int32(c.Y), int32(c.Result)
	if x == y || x == result || y == result || n.sizes[result] <= sparseDomain ||
		n.sizes[result] > maxChainArcs || n.space([]int32{x, y}) > maxImagePairs {
		n.require(func(x []int64) bool { return x[c.X]*x[c.Y] == x[c.Result] }, c.Scope()...)
		return
	}
	var arcs []arc
	for i := range n.sizes[x] {
		for j := range n.sizes[y] {
			if value := n.value(x, i) * n.value(y, j); n.domains[result].Contains(value) {
				arcs = append(arcs, arc{int32(i), int32(j), int32(n.below(result, value))})
			}
		}
	}
	if n.Spend(workPerArc*n.sizes[x]*n.sizes[y]) && n.reserve(bytesPerArc*int64(len(arcs))) {
		n.addLayer(x, y, result, arcs)
	}
}
