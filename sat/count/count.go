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
	"github.com/tandem-csp/tandem/internal/work"
)

// defaultCache is the size of the cache in bytes, unless the options give one.
const defaultCache = 1 << 30

// ErrStopped is the error when Options.Spend has ended the count.
var ErrStopped = errors.New("the count was stopped")

// Options steers [Models]. The zero value counts all models.
type Options struct {
	dimacs.Counting
	// Cache is about the most bytes to spend on the counts of components.
	Cache int64
	// Spend is as in sat.Config, and may be nil.
	Spend func(work int64) bool
}

// Models returns the number of assignments to the shown variables that extend to a
// model. With weights, each counts as the product of its literals' weights. When ctx
// ends first, the error is its cause.
func Models(ctx context.Context, f *dimacs.CNF, o Options) (total *big.Rat, err error) {
	meter := work.NewMeter(supervisor{ctx, o.Spend})
	err = work.Run(func() error {
		c := newCounter(f, o.Counting, cmp.Or(o.Cache, defaultCache), meter)
		total = new(big.Rat).SetFrac(c.countAll(), c.denominator)
		return nil
	})
	return total, err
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
