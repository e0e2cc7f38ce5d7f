// Package native solves constraint models by propagation and search.
//
// Each constraint has a propagator, and the search maintains their fixpoint. By
// default it restarts with rotating heuristics and nogoods, and interleaves
// branch and bound with large neighbourhood search.
package native

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/pipeline"
	"github.com/tandem-csp/tandem/internal/suggest"
	"github.com/tandem-csp/tandem/internal/worker"
	"github.com/tandem-csp/tandem/native/internal/prop"
	"github.com/tandem-csp/tandem/native/internal/search"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// tabulateLimit is the most assignments for which an expression becomes a table.
const tabulateLimit = 20_000

// Options steers [Solve]. The zero value is the adaptive search.
type Options struct {
	// Enumerate reports each solution once, and ignores the objective.
	Enumerate bool
	Seed      uint64
	// NoPresolve switches off merging, tightening, sharing and cliques.
	NoPresolve bool
	// VarOrder is "input", "mrv", "degree" or "dom/wdeg". Each of them searches
	// plainly, without restarts or neighbourhoods. Empty means "adaptive".
	VarOrder string
	// ValOrder is "min", "max" or "lcv". Empty lets the engine choose.
	ValOrder string
}

func (o Options) search() (search.Options, error) {
	varOrder, knownVar := map[string]search.VarOrder{
		"": search.Adaptive, "adaptive": search.Adaptive,
		"input": search.Input, "mrv": search.Smallest, "degree": search.Degree, "dom/wdeg": search.DomWdeg,
	}[o.VarOrder]
	valOrder, knownVal := map[string]search.ValOrder{
		"": search.Preferred, "min": search.Least, "max": search.Greatest, "lcv": search.LeastConstraining,
	}[o.ValOrder]
	var err error
	if !knownVar {
		err = suggest.OneOf("variable order", o.VarOrder, []string{"adaptive", "input", "mrv", "degree", "dom/wdeg"})
	} else if !knownVal {
		err = suggest.OneOf("value order", o.ValOrder, []string{"min", "max", "lcv"})
	}
	return search.Options{Enumerate: o.Enumerate, Seed: o.Seed, VarOrder: varOrder, ValOrder: valOrder}, err
}

// Solve searches a valid model under the contract of [csp.Monitor]. Its
// statistics are "nodes", "failures", "checks" (runs of propagators) and "restarts".
func Solve(ctx context.Context, m *csp.Model, opts Options, monitor csp.Monitor) error {
	options, err := opts.search()
	if err != nil {
		return err
	}
	publish := func() {}
	spend := func(work int64) bool {
		publish()
		return monitor.Spend(work) && ctx.Err() == nil
	}
	w := worker.Start(ctx, monitor)
	model, err := w.Lowered(m, pipeline.Options{Enumerate: opts.Enumerate, NoPresolve: opts.NoPresolve},
		pipeline.Needs{Functional: true, Keep: prop.Globals, TabulateLimit: tabulateLimit})
	if err != nil {
		return err
	}
	monitor = w.Monitor
	return store.Run(func() error {
		s := store.New(model.Domains, spend)
		e := search.New(s, model, prop.Post(s, model), options, monitor)
		publish = func() {
			monitor.Stat("nodes", e.Nodes)
			monitor.Stat("failures", e.Failures)
			monitor.Stat("checks", s.Runs)
			monitor.Stat("restarts", e.Restarts)
		}
		defer publish()
		return e.Run()
	})
}
