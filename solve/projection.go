package solve

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat"
	"github.com/tandem-csp/tandem/sat/count"
)

// racedEncoding bounds the bytes of an encoding that is made in the middle of a race,
// since it keeps its thread until it is done.
const racedEncoding = 128 << 20

// takesClauses reports whether the options leave room for our own work on clauses.
func (j job) takesClauses() bool {
	return (j.Engine == "auto" || j.Engine == "sat") && (j.SATSolver == "" || j.SATSolver == "cdcl")
}

// encoded returns the model as clauses, and the SAT variables that spell the projected
// variables. Each combination of values has one spelling, so projected counts agree.
func encoded(ctx context.Context, j job, memory int64) (*encode.Formula, []int, error) {
	options := encode.Options{Encoding: j.Encoding, NoPresolve: j.NoPresolve, Memory: memory, Enumerate: true}
	f, err := encode.Translate(params.NewContext(ctx, j.params), j.model, options)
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
func (j job) projected() []int {
	if j.Project != nil {
		return j.Project
	}
	all := make([]int, len(j.model.Vars))
	for i := range all {
		all[i] = i
	}
	return all
}

// caching counts through clauses, by components. It gets a large share, since
// wherever solutions are many, those that list them cannot win.
var caching = counter{"sat", 8, func(ctx context.Context, j job, monitor csp.Monitor) (*big.Int, error) {
	memory := j.budget.Data() / 2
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

func countClauses(ctx context.Context, j job, f *dimacs.CNF, asked dimacs.Counting, spend func(int64) bool) (*big.Rat, error) {
	n, err := count.Models(params.NewContext(ctx, j.params), f, count.Options{Counting: asked, Cache: j.budget.Data() / 2, Spend: spend})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", csp.ErrStopped, err)
	}
	return n, nil
}

// countProjected counts with a projection, or with weights on a formula's literals.
func countProjected(ctx context.Context, p *Problem, j job, weights map[dimacs.Lit]*big.Rat) (*big.Rat, error) {
	formula := p.formula()
	if !j.takesClauses() || formula == nil && weights != nil {
		return countByListing(ctx, j, weights)
	}
	total, err := promptly(ctx, func() (*big.Rat, error) {
		if formula == nil {
			f, shown, err := encoded(ctx, j, j.budget.Data()/2)
			if err != nil {
				return nil, err
			}
			return countClauses(ctx, j, f.CNF, dimacs.Counting{Shown: shown}, nil)
		}
		asked := dimacs.Counting{Shown: []int{}, Weights: weights}
		for _, v := range j.projected() {
			asked.Shown = append(asked.Shown, v+1)
		}
		return countClauses(ctx, j, withUnits(formula, j), asked, nil)
	})
	if err != nil && ctx.Err() != nil {
		err = errors.Join(csp.ErrStopped, err)
	}
	return total, err
}

// withUnits adds the job's assumptions to a formula, and pins what it skips.
func withUnits(f *dimacs.CNF, j job) *dimacs.CNF {
	if len(j.Assume) == 0 && !j.SkipUnused {
		return f
	}
	f = copyOf(f)
	for _, a := range j.Assume {
		if a.Value == 0 || a.Value == 1 {
			f.Add(a.literal())
		} else {
			f.Add()
		}
	}
	for _, v := range j.model.Vars {
		if v.Domain.Size() == 1 {
			f.Add(Assignment{v.Index, v.Domain.Min()}.literal())
		}
	}
	return f
}

// literal takes the value to be 0 or 1.
func (a Assignment) literal() dimacs.Lit { return dimacs.Lit(a.Var+1) * dimacs.Lit(2*a.Value-1) }

func countByListing(ctx context.Context, j job, weights map[dimacs.Lit]*big.Rat) (*big.Rat, error) {
	total := new(big.Rat)
	shown := slices.Compact(slices.Sorted(slices.Values(j.projected())))
	err := list(ctx, j, func(s Solution) bool {
		product := big.NewRat(1, 1)
		for _, v := range shown {
			if weight := weights[Assignment{v, s.Values[v]}.literal()]; weight != nil {
				product.Mul(product, weight)
			}
		}
		total.Add(total, product)
		return true
	})
	return total, err
}

// oncePerProjection passes on the first of the solutions that agree on some variables.
func oncePerProjection(shown []int, yield func(Solution) bool) func(Solution) bool {
	seen := map[string]bool{}
	return func(s Solution) bool {
		var key []byte
		for _, v := range shown {
			key = binary.AppendVarint(key, s.Values[v])
		}
		if seen[string(key)] {
			return true
		}
		seen[string(key)] = true
		return yield(s)
	}
}

// listProjections is an engine that forbids the projection of each solution that it
// finds, so that it never visits the others that share it.
func listProjections(ctx context.Context, j job, monitor csp.Monitor) error {
	f, shown, err := encoded(ctx, j, j.budget.Data()/2)
	if err != nil {
		return err
	}
	solver, err := sat.New("", sat.Config{Seed: j.Seed, Spend: monitor.Spend})
	if err != nil {
		return err
	}
	for _, clause := range f.Clauses() {
		solver.Add(clause...)
	}
	for _, v := range shown {
		solver.Freeze(dimacs.Lit(v))
	}
	values, blocking := make([]int64, len(f.Variables)), make([]dimacs.Lit, len(shown))
	for {
		status, err := solver.Solve(ctx)
		if err != nil || status == dimacs.Unsatisfiable {
			return err
		}
		if status == dimacs.Unknown {
			return csp.ErrStopped
		}
		for i, reading := range f.Variables {
			values[i] = reading.Value(solver.Value)
		}
		if !monitor.Found(values) {
			return csp.ErrStopped
		}
		for i, v := range shown {
			blocking[i] = dimacs.Lit(v)
			if solver.Value(blocking[i]) {
				blocking[i] = -blocking[i]
			}
		}
		solver.Add(blocking...)
	}
}
