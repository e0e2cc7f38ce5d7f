package solve

import (
	"context"
	"math/big"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/tractable"
)

// Count returns the exact number of solutions, whatever their cost. Every declared
// variable counts, used or not, unless the options say SkipUnused or Project, or a
// formula's comments show only some. Their multiplier applies unless the options
// project. When ctx ends first, the error wraps csp.ErrStopped.
func Count(ctx context.Context, p *Problem, options Options) (*big.Int, error) {
	asked, err := p.counting()
	if err != nil {
		return nil, err
	}
	// The multiplier of a weighted formula is made of weights too.
	if asked.Weights != nil || asked.Factor != nil && !asked.Factor.IsInt() {
		asked.Weights, asked.Factor = nil, nil
	}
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
	n, err := countModels(ctx, p, options, asked)
	if err == nil && asked.Factor != nil && options.Project == nil {
		n.Mul(n, asked.Factor)
	}
	return n, err
}

func countModels(ctx context.Context, p *Problem, options Options, asked dimacs.Counting) (*big.Rat, error) {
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
	// The counter finds the equations in the file's own clauses, but not in a model's encoding.
	hasParities := p.isAsRead() && p.Extended != nil && p.Extended.Parities != nil
	if !plain || hasParities && (j.Engine == "auto" || j.Engine == "sat" && options.SATSolver == "") {
		total, err := j.CountProjected(ctx, withUnits(p.formula(), j.Model, options), asked.Weights)
		return total, p.blame(err)
	}
	n, err := j.Count(ctx)
	if err != nil {
		return nil, p.blame(err)
	}
	return new(big.Rat).SetInt(n), nil
}

// withUnits adds the assumptions to a formula, if there is one, and pins what the model skips.
func withUnits(f *dimacs.CNF, m *csp.Model, o Options) *dimacs.CNF {
	if f == nil || len(o.Assume) == 0 && !o.SkipUnused {
		return f
	}
	f = copyOf(f)
	for _, a := range o.Assume {
		if a.Value == 0 || a.Value == 1 {
			f.Add(a.literal())
		} else {
			f.Add()
		}
	}
	for _, v := range m.Vars {
		if v.Domain.Size() == 1 {
			f.Add(Assignment{v.Index, v.Domain.Min()}.literal())
		}
	}
	return f
}

// countParities lets "auto" count a formula that is an XOR system by its rank.
// For any other problem it returns nil.
func countParities(ctx context.Context, p *Problem, options Options) *big.Int {
	o, err := options.resolved()
	if err != nil || o.Engine != "auto" || o.SkipUnused || o.Assume != nil {
		return nil
	}
	formula := p.formula()
	if formula == nil {
		return nil
	}
	return tractable.Count(ctx, formula)
}
