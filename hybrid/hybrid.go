// Package hybrid solves constraint models by lazy clause generation: propagators
// explain what they derive, and conflicts are learnt as clauses. It optimises by
// guided search, neighbourhood search and core-guided lower bounds.
package hybrid

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/hybrid/internal/search"
	"github.com/tandem-csp/tandem/internal/flat"
)

// tabulateLimit is low, since each tuple costs clauses.
const tabulateLimit = 2000

// Options steers [Solve]. The zero value is ready for use.
type Options struct {
	// Enumerate reports each solution once, and ignores the objective.
	Enumerate bool
	// Seed varies the neighbourhoods.
	Seed uint64
	// NoPresolve switches off merging, tightening, sharing and cliques.
	NoPresolve bool
	// Memory is about the most bytes to use. 0 means no limit.
	Memory int64
	// Audit checks every explanation, and panics on one that fails. It is slow.
	Audit bool

	// lazy treats small domains as wide ones, for tests.
	lazy bool
}

// Solve searches a valid model, and keeps the contract of [csp.Monitor]. The
// error is nil, [csp.ErrStopped], or a [*csp.Error], which wraps
// [csp.ErrTooLarge] if the model outgrows the memory.
func Solve(ctx context.Context, m *csp.Model, opts Options, monitor csp.Monitor) (err error) {
	spend := func(work int64) bool { return ctx.Err() == nil && monitor.Spend(work) }
	if ctx.Err() != nil {
		return csp.ErrStopped
	}
	f, err := flat.Flatten(m, flat.Options{
		Enumerate: opts.Enumerate, Keep: post.Kept, TabulateLimit: tabulateLimit, NoPresolve: opts.NoPresolve, Spend: spend,
	})
	if err != nil {
		return err
	}
	if !opts.NoPresolve {
		post.GroupChoices(f, spend)
	}
	memory := cmp.Or(opts.Memory, math.MaxInt64/2)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case lcg.Abort:
			if err = cause.Err; errors.Is(err, csp.ErrTooLarge) {
				err = &csp.Error{Err: fmt.Errorf("%w: the hybrid engine needs more than %d bytes", err, memory)}
			}
		default:
			panic(cause)
		}
	}()
	build := func() *post.Model {
		model := post.Build(lcg.New(spend, memory), f, opts.lazy)
		if opts.Audit {
			model.Solver.AuditWith(post.Build(lcg.New(spend, memory), f, opts.lazy).Solver)
		}
		return model
	}
	if opts.Enumerate {
		search.Enumerate(build(), opts.Seed, monitor)
	} else {
		search.Solve(build, opts.Seed, monitor)
	}
	return nil
}
