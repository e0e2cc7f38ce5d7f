// Package count counts the models of a formula exactly, with projection and weights.
//
// The search splits what is left of the formula into components that share no
// variable, and caches the count of each (Thurley, "sharpSAT", 2006). It learns from
// conflicts (Sang et al., "Combining component caching and clause learning", 2004),
// and branches along a tree decomposition (Korhonen and Järvisalo, "Integrating tree
// decompositions into decision heuristics of propositional model counters", 2021).
package count

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/sat/internal/parity"
)

// defaultCache is the size of the cache in bytes, unless the options give one.
const defaultCache = 1 << 30

// plainTreeShare is the part of the first attempt, one in so many, that goes to a decomposition.
const plainTreeShare = 4

// ErrStopped is the error when Options.Spend has ended the count.
var ErrStopped = errors.New("the count was stopped")

var errNotPlain = errors.New("the formula takes long to count as it stands")

// Options steers [Models]. The zero value counts all models.
type Options struct {
	dimacs.Counting
	// Cache is about the most bytes to spend on simplifying, and then on the counts of components.
	Cache int64
	// Spend is as in sat.Config, and may be nil.
	Spend func(work int64) bool
}

// Models returns the number of assignments to the shown variables that extend to a
// model. With weights, each counts as the product of its literals' weights. When ctx
// ends first, the error is its cause.
func Models(ctx context.Context, f *dimacs.CNF, o Options) (_ *big.Rat, err error) {
	// Parity equations leave no components, and elimination solves them at once.
	f = parity.Eliminate(f, o.Counting)
	meter := work.NewMeter(supervisor{ctx, o.Spend})
	tunables, cacheBytes := params.FromContext(ctx), cmp.Or(o.Cache, defaultCache)
	w := newWeights(f.Vars, o.Counting)
	var scaled *big.Int

	// Most small formulas are counted sooner than they are simplified.
	plainWork := int64(params.CountPlainWork.In(tunables))
	treeWork := int64(params.CountTreeWork.In(tunables))
	if plainWork > 0 {
		err = work.Run(func() error {
			trial := meter.Within(plainWork, errNotPlain)
			defer trial.Flush()
			scaled = countAll(f, w, cacheBytes, min(treeWork, plainWork/plainTreeShare), trial)
			return nil
		})
	}
	if plainWork == 0 || errors.Is(err, errNotPlain) {
		err = work.Run(func() error {
			if preparationBytes(f) <= cacheBytes {
				f = prepare(ctx, f, &w, meter)
			}
			scaled = countAll(f, w, cacheBytes, treeWork, meter)
			return nil
		})
	}
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetFrac(scaled, w.denominator), nil
}

type supervisor struct {
	ctx   context.Context
	spend func(work int64) bool
}

func (s supervisor) Spend(work int64) error {
	if s.spend != nil && !s.spend(work) && s.ctx.Err() == nil {
		return ErrStopped
	}
	return context.Cause(s.ctx)
}

func (supervisor) Reserve(int64) error { return nil }
