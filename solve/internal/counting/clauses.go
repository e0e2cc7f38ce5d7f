package counting

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/count"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

// racedEncoding bounds the bytes of an encoding that is made in the middle of a race,
// since it keeps its thread until it is done.
const racedEncoding = 128 << 20

// takesClauses reports whether the options leave room for our own work on clauses.
func (j Job) takesClauses() bool {
	return (j.Engine == "auto" || j.Engine == "sat") && (j.SATSolver == "" || j.SATSolver == "cdcl")
}

// encoded returns the model as clauses, and the SAT variables that spell the projected
// variables. Each combination of values has one spelling, so projected counts agree.
func encoded(ctx context.Context, j Job, memory int64) (*encode.Formula, []int, error) {
	options := encode.Options{Encoding: j.Encoding, NoPresolve: j.NoPresolve, Memory: memory, Enumerate: true}
	f, err := encode.Translate(params.NewContext(ctx, j.Params), j.Model, options)
	if err != nil {
		return nil, nil, err
	}
	shown := []int{}
	for _, v := range j.projected() {
		for _, l := range f.Variables[v].Lits {
			shown = append(shown, l.Var())
		}
	}
	slices.Sort(shown)
	return f, slices.Compact(shown), nil
}

// projected returns the positions of the variables that tell solutions apart.
func (j Job) projected() []int {
	if j.Project != nil {
		return j.Project
	}
	all := make([]int, len(j.Model.Vars))
	for i := range all {
		all[i] = i
	}
	return all
}

// caching counts through clauses, by components. It gets a large share, since
// wherever solutions are many, those that list them cannot win.
var caching = counter{"sat", 8, func(ctx context.Context, j Job, monitor csp.Monitor) (*big.Int, error) {
	memory := j.Budget.Data() / 2
	if j.Engine == "auto" {
		memory = min(memory, racedEncoding)
	}
	f, shown, err := encoded(ctx, j, memory)
	if err != nil {
		return nil, err
	}
	n, err := countClauses(ctx, j, f.CNF, dimacs.Counting{Shown: shown}, monitor.Spend)
	if err != nil {
		return nil, err
	}
	return n.Num(), nil
}}

func countClauses(ctx context.Context, j Job, f *dimacs.CNF, asked dimacs.Counting, spend func(int64) bool) (*big.Rat, error) {
	n, err := count.Models(params.NewContext(ctx, j.Params), f, count.Options{Counting: asked, Cache: j.Budget.Data() / 2, Spend: spend})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", csp.ErrStopped, err)
	}
	return n, nil
}

// CountProjected counts with a projection, or with weights on literals. The formula, if
// not nil, has the solutions of the job's model.
func (j Job) CountProjected(ctx context.Context, formula *dimacs.CNF, weights map[dimacs.Lit]*big.Rat) (*big.Rat, error) {
	if !j.takesClauses() || formula == nil && weights != nil {
		return countByListing(ctx, j, weights)
	}
	total, err := guard.Promptly(ctx, func() (*big.Rat, error) {
		if formula == nil {
			f, shown, err := encoded(ctx, j, j.Budget.Data()/2)
			if err != nil {
				return nil, err
			}
			return countClauses(ctx, j, f.CNF, dimacs.Counting{Shown: shown}, nil)
		}
		asked := dimacs.Counting{Shown: []int{}, Weights: weights}
		for _, v := range j.projected() {
			asked.Shown = append(asked.Shown, v+1)
		}
		return countClauses(ctx, j, formula, asked, nil)
	})
	if err != nil && ctx.Err() != nil {
		err = errors.Join(csp.ErrStopped, err)
	}
	return total, err
}
