package solve

import (
	"context"
	"errors"
	"iter"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/tree"
)

func runTree(ctx context.Context, j job, monitor csp.Monitor) error {
	return tree.Solve(ctx, j.model, treeOptions(j, 0), monitor)
}

// treeOptions leaves a third of the memory to the model.
func treeOptions(j job, maxWork int64) tree.Options {
	return tree.Options{Enumerate: j.enumerate, NoPresolve: j.NoPresolve, Memory: max(j.budget.Data()/3*2, 1), MaxWork: maxWork}
}

// Samples yields solutions without end, each drawn uniformly and independently
// whatever its cost, and none if the problem has none. It needs the engine
// "tree". Errors are as in [Solutions].
func Samples(ctx context.Context, p *Problem, options Options) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		j, err := enumeration(ctx, p, options)
		if err == nil && j.Engine != "auto" && j.Engine != "tree" {
			err = errors.New("sampling is for the engine tree, not for " + j.Engine)
		}
		if err == nil && j.Project != nil {
			err = errors.New("samples are of whole solutions, and take no projection")
		}
		if err == nil {
			err = sample(ctx, j, func(s Solution) bool { return yield(s, nil) })
		}
		if err != nil {
			yield(Solution{}, p.blame(err))
		}
	}
}

// sample draws in batches, since with a cutset each batch repeats the
// eliminations.
func sample(ctx context.Context, j job, yield func(Solution) bool) error {
	const valuesPerBatch = 1 << 16
	network, err := tree.Compile(params.NewContext(ctx, j.params), j.model, treeOptions(j, 0))
	if err != nil {
		return err
	}
	// The stride keeps neighbouring seeds from sharing batches.
	const seedStride = 1_000_003
	for seed := j.Seed * seedStride; ; seed++ {
		batch, err := network.Sample(ctx, nil, 1+valuesPerBatch/(len(j.model.Vars)+64), seed)
		if len(batch) == 0 {
			return err
		}
		copyStats(j.Stats, network)
		for _, values := range batch {
			if violations := csp.Check(j.model, values); len(violations) > 0 {
				return invalidSolution("tree", violations[0].Message)
			}
			solution := Solution{Values: values, Engine: "tree"}
			if o := j.model.Objective; o != nil {
				solution.Cost = o.Cost(values)
			}
			if !yield(solution) {
				return nil
			}
		}
	}
}

func copyStats(stats map[string]int64, network *tree.Network) {
	for name, value := range network.Stats() {
		if stats != nil {
			stats[name] = value
		}
	}
}
