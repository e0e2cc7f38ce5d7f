// Package native solves constraint models by propagation and search.
//
// Each constraint has a propagator, and the search maintains their fixpoint. By
// default it restarts with rotating heuristics and nogoods, and interleaves
// branch and bound with large neighbourhood search.
package native

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/native/internal/prop"
	"github.com/tandem-csp/tandem/native/internal/search"
	"github.com/tandem-csp/tandem/native/internal/store"
)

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
	w := worker.Start(ctx, monitor)
	model, err := w.Lowered(m,
		pipeline.Options{Enumerate: opts.Enumerate, NoPresolve: opts.NoPresolve},
		pipeline.Needs{Functional: true, Keep: prop.Globals, TabulateLimit: int64(params.NativeTabulateLimit.In(w.Params))})
	if err != nil {
		return err
	}
	p := &publisher{Worker: w}
	defer p.finish()
	return work.Run(func() error {
		p.store = store.New(model.Domains, work.NewMeter(p), w.Params)
		p.search = search.New(p.store, model, prop.Post(p.store, model, w.Params), options, w)
		return p.search.Run()
	})
}

// reportsPerTally makes about twenty tallies a second.
const reportsPerTally = 50

// publisher passes work on to the worker, and with it the latest figures, since
// the worker may never resume the search.
type publisher struct {
	*worker.Worker
	store   *store.Store
	search  *search.Search
	reports int
}

func (p *publisher) Spend(work int64) error {
	if p.search != nil {
		p.search.PublishStats()
		if p.reports%reportsPerTally == 0 {
			p.search.PublishTallies()
		}
		p.reports++
	}
	if p.store != nil {
		work = int64(float64(work) * p.store.Slowdown())
	}
	p.Meter.Spend(work)
	return p.Meter.Err()
}

func (p *publisher) Reserve(bytes int64) error {
	if p.Brief.Reserve == nil {
		return nil
	}
	return p.Brief.Reserve(bytes)
}

func (p *publisher) finish() {
	if p.search != nil {
		p.search.PublishStats()
		p.search.PublishTallies()
	}
}
