package solve

import (
	"context"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Count returns the exact number of solutions, whatever their cost. Every
// declared variable counts, used or not. When ctx ends first, the error wraps
// [csp.ErrStopped].
func Count(ctx context.Context, p *Problem, options Options) (*big.Int, error) {
	if n := countParities(ctx, p, options); n != nil {
		return n, nil
	}
	j, err := enumeration(ctx, p, options)
	if err != nil {
		return nil, err
	}
	n, err := countByStructure(ctx, j)
	return n, p.blame(err)
}

// countBySearch enumerates the assignments of the variables that are in use.
func countBySearch(ctx context.Context, j job) (*big.Int, error) {
	var factors []*big.Int
	j.model, factors = pinUnused(j.model)
	winner, err := runToEnd(ctx, j, tally{})
	if err != nil {
		return nil, err
	}
	return product(append(factors, big.NewInt(winner.solutions))), nil
}

// pinUnused fixes each variable that nothing mentions, and returns the sizes of
// their domains.
func pinUnused(m *csp.Model) (*csp.Model, []*big.Int) {
	used := make([]bool, len(m.Vars))
	mark := func(scope []*csp.Var) {
		for _, v := range scope {
			used[v.Index] = true
		}
	}
	for _, c := range m.Constraints {
		mark(csp.Scope(c))
	}
	pinned := *m
	pinned.Vars = slices.Clone(m.Vars)
	if o := m.Objective; o != nil {
		// Only a call can divide by zero, and so exclude an assignment.
		calls := slices.DeleteFunc(slices.Concat(o.List, o.Coeffs), func(e csp.Expr) bool {
			_, isCall := e.(*csp.Call)
			return !isCall
		})
		mark(csp.VarsOf(calls...))
	}
	var sizes []*big.Int
	for i, v := range m.Vars {
		if !used[i] {
			sizes = append(sizes, big.NewInt(v.Domain.Size()))
			pinned.Vars[i] = &csp.Var{Name: v.Name, Index: i, Domain: csp.Values(v.Domain.Min())}
		}
	}
	return &pinned, sizes
}

// product multiplies by halves, which keeps a million factors quick.
func product(factors []*big.Int) *big.Int {
	if len(factors) == 1 {
		return factors[0]
	}
	left := product(factors[:len(factors)/2])
	return left.Mul(left, product(factors[len(factors)/2:]))
}
