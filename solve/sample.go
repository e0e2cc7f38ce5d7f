package solve

import (
	"context"
	"errors"
	"iter"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/tree"
	"github.com/tandem-csp/tandem/solve/internal/guard"
	"github.com/tandem-csp/tandem/solve/internal/portfolio"
	"github.com/tandem-csp/tandem/solve/internal/race"
)

// Samples yields solutions without end, each drawn uniformly and independently
// whatever its cost, and none if the problem has none. It needs the engine
// "tree". Errors are as in [Solutions].
func Samples(ctx context.Context, p *Problem, options Options) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		j, err := enumeration(ctx, p, p.projected(options))
		if err == nil {
			err = p.Bounded()
		}
		if err == nil && j.Engine != "auto" && j.Engine != "tree" {
			err = errors.New("sampling is for the engine tree, not for " + j.Engine)
		}
		if err == nil && j.Project != nil {
			err = errors.New("samples are of whole solutions, and take no projection")
		}
		if err == nil {
			err = sample(ctx, j.Job, func(s Solution) bool { return yield(s, nil) })
		}
		if err != nil {
			yield(Solution{}, p.blame(err))
		}
	}
}

// sample draws in batches, since with a cutset each batch repeats the
// eliminations.
func sample(ctx context.Context, j portfolio.Job, yield func(Solution) bool) error {
	const valuesPerBatch = 1 << 16
	network, err := tree.Compile(params.NewContext(ctx, j.Params), j.Model, j.TreeOptions(0))
	if err != nil {
		return err
	}
	for seed := j.Seed * portfolio.SeedStride; ; seed++ {
		batch, err := network.Sample(ctx, nil, 1+valuesPerBatch/(len(j.Model.Vars)+64), seed)
		if len(batch) == 0 {
			return err
		}
		j.CopyStats(network)
		for _, values := range batch {
			if violations := csp.Check(j.Model, values); len(violations) > 0 {
				return guard.InvalidSolution("tree", violations[0].Message)
			}
			if !yield(Solution(race.NewSolution(values, j.Model.Objective, "tree"))) {
				return nil
			}
		}
	}
}
