package consistency

import (
	"context"
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native"
	"github.com/tandem-csp/tandem/native/tree"
)

// Search finds most supports at once, but may need exponential time to show that
// a sum has none, which elimination does quickly. So search gets searchWork
// first, then elimination if it is estimated within eliminationWork, and then
// search has no limit. Both are in about nanoseconds.
const (
	searchWork      = 5e6
	eliminationWork = 5e9
)

// solveAlone returns a solution of a model with one constraint, or nil.
func solveAlone(ctx context.Context, m *csp.Model) ([]int64, error) {
	if values, err := search(ctx, m, searchWork); !errors.Is(err, csp.ErrStopped) {
		return values, err
	}
	if network, err := tree.Compile(ctx, m, tree.Options{MaxWork: eliminationWork}); err == nil {
		return network.Best(ctx, nil)
	}
	return search(ctx, m, 1<<62)
}

func search(ctx context.Context, m *csp.Model, work int64) ([]int64, error) {
	first := &firstSolution{work: work}
	if err := native.Solve(ctx, m, native.Options{}, first); first.values == nil {
		return nil, err
	}
	return first.values, nil
}

// firstSolution is a [csp.Monitor] that stops at a solution, or out of work.
type firstSolution struct {
	values []int64
	work   int64
}

func (f *firstSolution) Spend(work int64) bool {
	f.work -= work
	return f.work > 0
}

func (f *firstSolution) Found(values []int64) bool {
	f.values = slices.Clone(values)
	return false
}

func (*firstSolution) Incumbent() ([]int64, int64) { return nil, 0 }

func (*firstSolution) Bound(int64) {}

func (*firstSolution) Stat(string, int64) {}
