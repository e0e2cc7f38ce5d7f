package solve

import (
	"context"
	"math/big"

	"github.com/tandem-csp/tandem/dimacs"
)

// Count returns the exact number of solutions, whatever their cost. Every declared
// variable counts, used or not, unless the options say SkipUnused or Project, or a
// formula's comments show only some. When ctx ends first, the error wraps
// csp.ErrStopped.
func Count(ctx context.Context, p *Problem, options Options) (*big.Int, error) {
	asked, err := p.counting()
	if err != nil {
		return nil, err
	}
	asked.Weights = nil
	n, err := countAsAsked(ctx, p, options, asked)
	if err != nil {
		return nil, err
	}
	return n.Num(), nil
}

// WeightedCount is like [Count], but each solution of a formula counts as the product
// of the weights that its comments give to literals.
func WeightedCount(ctx context.Context, p *Problem, options Options) (*big.Rat, error) {
	asked, err := p.counting()
	if err != nil {
		return nil, err
	}
	return countAsAsked(ctx, p, options, asked)
}

func countAsAsked(ctx context.Context, p *Problem, options Options, asked dimacs.Counting) (*big.Rat, error) {
	if options.Project == nil && asked.Shown != nil {
		options.Project = make([]int, len(asked.Shown))
		for i, v := range asked.Shown {
			options.Project[i] = v - 1
		}
	}
	plain := options.Project == nil && asked.Weights == nil
	if plain {
		if n := countParities(ctx, p, options); n != nil {
			return new(big.Rat).SetInt(n), nil
		}
	}
	j, err := enumeration(ctx, p, options)
	if err != nil {
		return nil, err
	}
	if !plain {
		total, err := countProjected(ctx, p, j, asked.Weights)
		return total, p.blame(err)
	}
	n, err := countByStructure(ctx, j)
	if err != nil {
		return nil, p.blame(err)
	}
	return new(big.Rat).SetInt(n), nil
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
