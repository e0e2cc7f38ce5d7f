package portfolio

import (
	"context"
	"errors"
	"maps"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/tree"
	"github.com/tandem-csp/tandem/solve/internal/guard"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// Under "auto", elimination runs alone where its estimate, in nanoseconds, is
// below cheapWork plus cheapWorkPerItem for each variable and constraint.
const (
	cheapWork        = 30_000_000
	cheapWorkPerItem = 10_000
)

// CompileIfCheap returns nil where elimination would be costly. That takes
// little time, and the search engines then run as if there had been no look.
func (j Job) CompileIfCheap(ctx context.Context) (network *tree.Network, fault error) {
	if !params.Elimination.In(j.Params) {
		return nil, nil
	}
	maxWork := cheapWork + cheapWorkPerItem*j.size()
	network, err := guard.Promptly(ctx, func() (compiled *tree.Network, err error) {
		err = guard.Run("tree", func() (err error) {
			compiled, err = tree.Compile(params.NewContext(ctx, j.Params), j.Model, j.TreeOptions(maxWork))
			return err
		})
		return compiled, err
	})
	if internal, ok := errors.AsType[*guard.InternalError](err); ok {
		return nil, internal
	}
	return network, nil
}

// LineUp is [Job.Searchers], unless "auto" finds that elimination is cheap.
func (j Job) LineUp(ctx context.Context) []race.Entrant {
	if j.Engine != "auto" {
		return j.Searchers()
	}
	network, fault := j.CompileIfCheap(ctx)
	run := func(ctx context.Context, j Job, monitor csp.Monitor) error {
		if fault != nil {
			return fault
		}
		return answerFrom(ctx, network, j, monitor)
	}
	elimination := j.Entrant("tree", run)
	switch {
	case network != nil:
		return []race.Entrant{elimination}
	case fault != nil:
		return append([]race.Entrant{elimination}, j.Searchers()...)
	}
	return j.Searchers()
}

// answerFrom is an engine that reads its answer off a compiled network.
func answerFrom(ctx context.Context, network *tree.Network, j Job, monitor csp.Monitor) error {
	for name, value := range network.Stats() {
		monitor.Stat(name, value)
	}
	if j.Model.Objective != nil && !j.Enumerate {
		values, err := network.Best(ctx, nil)
		if values != nil && !monitor.Found(values) {
			return csp.ErrStopped
		}
		return err
	}
	for values, err := range network.Solutions(ctx, nil) {
		if err == nil && !monitor.Found(values) {
			return csp.ErrStopped
		}
		if err != nil || !j.Enumerate {
			return err
		}
	}
	return nil
}

func runTree(ctx context.Context, j Job, monitor csp.Monitor) error {
	return tree.Solve(ctx, j.Model, j.TreeOptions(0), monitor)
}

// TreeOptions leaves a third of the memory to the model.
func (j Job) TreeOptions(maxWork int64) tree.Options {
	return tree.Options{Enumerate: j.Enumerate, NoPresolve: j.NoPresolve, Memory: max(j.Budget.Data()/3*2, 1), MaxWork: maxWork}
}

// CopyStats passes on the statistics of an elimination that ran outside a race.
func (j Job) CopyStats(network *tree.Network) {
	if j.Stats != nil {
		maps.Insert(j.Stats, maps.All(network.Stats()))
	}
}
