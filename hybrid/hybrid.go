// Package hybrid solves constraint models by lazy clause generation (Ohrimenko,
// Stuckey and Codish, 2009): propagators explain what they derive, and conflicts are
// learnt as clauses. It optimises by guided search, neighbourhood search and
// core-guided lower bounds.
package hybrid

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/hybrid/internal/search"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Options steers [Solve]. The zero value is ready for use.
type Options struct {
	// Enumerate reports each solution once, and ignores the objective.
	Enumerate bool
	// Seed varies the search.
	Seed uint64
	// NoPresolve switches off the presolve of the model.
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
func Solve(ctx context.Context, m *csp.Model, opts Options, monitor csp.Monitor) error {
	if ctx.Err() != nil {
		return csp.ErrStopped
	}
	w := worker.Start(ctx, monitor)
	f, err := w.Lowered(m, pipeline.Options{Enumerate: opts.Enumerate, NoPresolve: opts.NoPresolve}, post.Needs)
	if err != nil {
		return err
	}
	if opts.lazy {
		w.Params = post.WithWideDomains(w.Params)
	}
	state := func(f *flat.Model, meter *work.Meter) *post.Model {
		s := lcg.New(meter, w.Params)
		s.MemoryLimit = opts.Memory
		return post.Build(s, f)
	}
	job := search.Job{Flat: f, Worker: w, Seed: opts.Seed, Build: func(f *flat.Model, meter *work.Meter) *post.Model {
		model := state(f, meter)
		if opts.Audit {
			model.Solver.AuditWith(state(f, meter).Solver)
		}
		return model
	}}
	return work.Run(func() error {
		if opts.Enumerate {
			search.Enumerate(job)
		} else {
			search.Solve(job)
		}
		return nil
	})
}
