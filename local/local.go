// Package local searches for good solutions by changing a complete assignment.
//
// It works on the model as read, and needs little more time and memory to start
// than the model took to read. It is often the first engine to solve a large
// problem, and it never proves anything.
package local

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// Options steers the search.
type Options struct {
	// Seed selects the random choices. One seed always gives the same search.
	Seed uint64
}

// Solve reports a solution of a valid model or, if it has an objective, better and
// better ones. It goes on from the monitor's incumbent when that is better than its own.
//
// It never returns nil, since it proves nothing. It returns [csp.ErrStopped] when it
// is stopped, and when it gives up: once it has reported a solution that nothing can
// beat, or has tried many more moves than the model has assignments.
func Solve(ctx context.Context, m *csp.Model, opts Options, monitor csp.Monitor) error {
	w := worker.Start(ctx, monitor)
	return work.Run(func() error {
		if problem := compile.Compile(m, w.Params, w.Meter); !problem.Hopeless {
			s := state.New(problem, w, opts.Seed)
			search(s, w)
			s.Report()
		}
		return csp.ErrStopped
	})
}
