package solve

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve/internal/counting"
	"github.com/tandem-csp/tandem/solve/internal/guard"
	"github.com/tandem-csp/tandem/solve/internal/race"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// Solutions yields each solution once, whatever its cost. If the search ends
// before all are out, the last pair has an error, which wraps [csp.ErrStopped]
// when ctx ended.
func Solutions(ctx context.Context, p *Problem, options Options) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		j, err := enumeration(ctx, p, p.projected(options))
		if err != nil {
			yield(Solution{}, err)
			return
		}
		wanted := true
		err = j.List(ctx, func(s race.Solution) bool {
			wanted = yield(Solution(s), nil)
			return wanted
		})
		if assumed := p.assumed(); err == nil && assumed != nil {
			err = fmt.Errorf("%w at the end of a range: %w", csp.ErrStopped, assumed)
		}
		if err != nil && wanted {
			yield(Solution{}, p.blame(err))
		}
	}
}

// Unused returns the variables that are in no constraint and not in the objective.
// Each of them multiplies a count by the size of its domain.
func Unused(m *csp.Model) []*csp.Var { return restrict.Unused(m) }

func enumeration(ctx context.Context, p *Problem, options Options) (counting.Job, error) {
	resolved, err := options.resolvedFor(p)
	if err != nil {
		return counting.Job{}, err
	}
	m, err := guard.Promptly(ctx, p.model)
	if err != nil {
		if ctx.Err() != nil {
			err = errors.Join(csp.ErrStopped, err)
		}
		return counting.Job{}, err
	}
	m = restrict.Assuming(m, restrictions(options.Assume))
	if options.SkipUnused {
		m = restrict.Pinned(m, Unused(m))
	}
	j := counting.Job{Job: resolved.job(m), Project: options.Project}
	j.Enumerate = true
	return j, nil
}
