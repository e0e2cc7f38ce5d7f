package solve

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Solutions yields each solution once, whatever its cost. If the search ends
// before all are out, the last pair has an error, which wraps [csp.ErrStopped]
// when ctx ended.
func Solutions(ctx context.Context, p *Problem, options Options) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		j, err := enumeration(ctx, p, options)
		if err != nil {
			yield(Solution{}, err)
			return
		}
		if err := list(ctx, j, func(s Solution) bool { return yield(s, nil) }); err != nil {
			yield(Solution{}, p.blame(err))
		}
	}
}

// list returns nil when all solutions are out, or when yield wants no more.
func list(ctx context.Context, j job, yield func(Solution) bool) (err error) {
	if j.Project != nil {
		yield = oncePerProjection(j.Project, yield)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &stream{objective: j.model.Objective, solutions: make(chan Solution, 64), stopped: ctx.Done()}
	go func() {
		// The race is over by now, so that no engine sends any more.
		defer close(s.solutions)
		_, err = runToEnd(ctx, j, s)
	}()
	for solution := range s.solutions {
		if !yield(solution) {
			cancel()
			for range s.solutions {
				// The channel closes once the engines have ended.
			}
			return nil
		}
	}
	return err
}

func enumeration(ctx context.Context, p *Problem, options Options) (j job, err error) {
	j.settings, err = options.resolvedFor(p)
	if err != nil {
		return j, err
	}
	j.enumerate = true
	j.model, err = promptly(ctx, p.model)
	switch {
	case err != nil && ctx.Err() != nil:
		err = errors.Join(csp.ErrStopped, err)
	case err == nil && j.SkipUnused:
		j.model = assuming(j.model, j.Assume)
		j.model = pinned(j.model, Unused(j.model))
	case err == nil:
		j.model = assuming(j.model, j.Assume)
	}
	return j, err
}

// runToEnd races an enumeration, and returns the engine that completed it.
func runToEnd(ctx context.Context, j job, r referee) (*runner, error) {
	c := race{original: j.model, options: j.settings, referee: r}
	var o outcome
	if j.Project != nil && j.takesClauses() {
		o = c.run(ctx, []entrant{newEntrant("sat", listProjections, j)})
	} else {
		o = c.run(ctx, lineUpByStructure(ctx, j))
	}
	return o.winner, cmp.Or(o.faults, o.failure)
}

// tally referees a count: each engine counts on its own.
type tally struct{}

func (tally) accept(*runner, []int64) verdict { return goOn }

func (tally) prove(*runner, int64) verdict { return goOn }

func (tally) incumbent() ([]int64, int64) { return nil, 0 }

func (tally) progress() Progress { return Progress{} }

// stream referees a listing: the first engine to find a solution lists them all.
type stream struct {
	tally
	objective *csp.Objective
	solutions chan Solution
	stopped   <-chan struct{}
	lister    *runner
}

func (s *stream) accept(r *runner, values []int64) verdict {
	if s.lister == nil {
		s.lister = r
		for _, other := range r.race.runners {
			if other != r {
				other.expel(csp.ErrStopped)
			}
		}
	}
	if r != s.lister {
		return dropOut
	}
	solution := Solution{Values: slices.Clone(values), Engine: r.engine}
	if s.objective != nil {
		solution.Cost = s.objective.Cost(values)
	}
	select {
	case s.solutions <- solution:
		return goOn
	case <-s.stopped:
		return dropOut
	}
}
