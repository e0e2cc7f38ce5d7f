package solve

import (
	"context"
	"math/big"
)

// Count returns the exact number of solutions, whatever their cost. Every
// declared variable counts, used or not, unless the options say SkipUnused. When
// ctx ends first, the error wraps csp.ErrStopped.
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
	free := irrelevant(j.model)
	for _, v := range free {
		factors = append(factors, big.NewInt(v.Domain.Size()))
	}
	j.model = pinned(j.model, free)
	winner, err := runToEnd(ctx, j, tally{})
	if err != nil {
		return nil, err
	}
	return product(append(factors, big.NewInt(winner.solutions))), nil
}

// product multiplies by halves, which keeps a million factors quick.
func product(factors []*big.Int) *big.Int {
	if len(factors) == 1 {
		return factors[0]
	}
	left := product(factors[:len(factors)/2])
	return left.Mul(left, product(factors[len(factors)/2:]))
}
