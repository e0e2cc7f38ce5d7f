// Package counting counts and lists the solutions of a model, whatever their cost.
package counting

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat"
	"github.com/tandem-csp/tandem/solve/internal/portfolio"
	"github.com/tandem-csp/tandem/solve/internal/race"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// Job is a portfolio's job that enumerates.
type Job struct {
	portfolio.Job
	// Project, if not nil, holds the positions of the variables that tell solutions apart.
	Project []int
}

func (j Job) entrant(name string, run func(context.Context, Job, csp.Monitor) error) race.Entrant {
	return j.Entrant(name, func(ctx context.Context, _ portfolio.Job, monitor csp.Monitor) error { return run(ctx, j, monitor) })
}

// enumerate races the engines that list, and returns how many solutions the winner found.
func (j Job) enumerate(ctx context.Context, referee race.Referee) (*big.Int, error) {
	var o race.Outcome
	if j.Project != nil && j.takesClauses() {
		o = j.Race(ctx, referee, []race.Entrant{j.entrant("sat", listProjections)})
	} else {
		o = j.Race(ctx, referee, j.LineUp(ctx))
	}
	return o.Solutions, cmp.Or(o.Faults, o.Failure)
}

// List returns nil when all solutions are out, or when yield wants no more.
func (j Job) List(ctx context.Context, yield func(race.Solution) bool) (err error) {
	if j.Project != nil {
		yield = oncePerProjection(j.Project, yield)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &race.Stream{Objective: j.Model.Objective, Solutions: make(chan race.Solution, 64), Stopped: ctx.Done()}
	go func() {
		// The race is over by now, so that no engine sends any more.
		defer close(s.Solutions)
		_, err = j.enumerate(ctx, s)
	}()
	for solution := range s.Solutions {
		if !yield(solution) {
			cancel()
			for range s.Solutions {
				// The channel closes once the engines have ended.
			}
			return nil
		}
	}
	return err
}

func countByListing(ctx context.Context, j Job, weights map[dimacs.Lit]*big.Rat) (*big.Rat, error) {
	total := new(big.Rat)
	shown := slices.Compact(slices.Sorted(slices.Values(j.projected())))
	err := j.List(ctx, func(s race.Solution) bool {
		product := big.NewRat(1, 1)
		for _, v := range shown {
			if weight := weights[restrict.Assignment{Var: v, Value: s.Values[v]}.Literal()]; weight != nil {
				product.Mul(product, weight)
			}
		}
		total.Add(total, product)
		return true
	})
	return total, err
}

// oncePerProjection passes on the first of the solutions that agree on some variables.
func oncePerProjection(shown []int, yield func(race.Solution) bool) func(race.Solution) bool {
	seen := map[string]bool{}
	return func(s race.Solution) bool {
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
func listProjections(ctx context.Context, j Job, monitor csp.Monitor) error {
	f, shown, err := encoded(ctx, j, j.Budget.Data()/2)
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
