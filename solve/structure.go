package solve

import (
	"context"
	"errors"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/tree"
)

// Under "auto", elimination runs alone where its estimate, in nanoseconds, is
// below cheapWork plus cheapWorkPerItem for each variable and constraint.
const (
	cheapWork        = 30_000_000
	cheapWorkPerItem = 10_000
)

// compileIfCheap returns nil where elimination would be costly. That takes
// little time, and the search engines then run as if there had been no look.
func compileIfCheap(ctx context.Context, j job) (network *tree.Network, fault error) {
	if !params.Elimination.In(j.params) {
		return nil, nil
	}
	maxWork := cheapWork + cheapWorkPerItem*j.size()
	network, err := promptly(ctx, func() (compiled *tree.Network, err error) {
		err = guarded("tree", func() (err error) {
			compiled, err = tree.Compile(params.NewContext(ctx, j.params), j.model, treeOptions(j, maxWork))
			return err
		})
		return compiled, err
	})
	if internal, ok := errors.AsType[*InternalError](err); ok {
		return nil, internal
	}
	return network, nil
}

// lineUpByStructure is lineUp, unless "auto" finds that elimination is cheap.
func lineUpByStructure(ctx context.Context, j job) []entrant {
	if j.Engine != "auto" {
		return lineUp(j)
	}
	network, fault := compileIfCheap(ctx, j)
	run := func(ctx context.Context, j job, monitor csp.Monitor) error {
		if fault != nil {
			return fault
		}
		return answerFrom(ctx, network, j, monitor)
	}
	elimination := newEntrant("tree", run, j)
	switch {
	case network != nil:
		return []entrant{elimination}
	case fault != nil:
		return append([]entrant{elimination}, lineUp(j)...)
	}
	return lineUp(j)
}

// answerFrom is an engine that reads its answer off a compiled network.
func answerFrom(ctx context.Context, network *tree.Network, j job, monitor csp.Monitor) error {
	for name, value := range network.Stats() {
		monitor.Stat(name, value)
	}
	if j.model.Objective != nil && !j.enumerate {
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
		if err != nil || !j.enumerate {
			return err
		}
	}
	return nil
}
