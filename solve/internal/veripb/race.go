package veripb

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// prover is a way to reach the task's goal.
type prover interface {
	// run returns once the goal is proved, or else with a [counterexample].
	run() error
	// proved logs the bound so far. It may be called while run is suspended.
	proved() bound
}

// method says how a prover searches.
type method struct{ byCores, cutting, relaxed bool }

// methods lists those that suit the task. Clause learning comes first, as it is the quickest to set up.
func (t *task) methods() (methods []method) {
	bounding := t.goal != infinite
	hasRows := slices.ContainsFunc(t.constraints, func(c inequality) bool { return !c.isClause() })
	if params.VeriPBRelaxation.In(t.tuned) && (hasRows || bounding) {
		methods = append(methods, method{relaxed: true})
	}
	if params.VeriPBCutting.In(t.tuned) && (hasRows || bounding) {
		methods = append(methods, method{cutting: true})
	}
	if params.VeriPBClauses.In(t.tuned) || methods == nil {
		methods = slices.Insert(methods, 0, method{byCores: bounding})
	}
	return methods
}

func (t *task) newProver(m method, meter *work.Meter) prover {
	s := newSearch(t, meter, m.cutting)
	if m.byCores {
		return newCoreSearch(s, t)
	}
	if m.relaxed && s.settle() {
		s.relaxation = newRelaxation(s, t)
	}
	return &directSearch{s, t, t.trivial}
}

// turnWork is about 20 ms. In that time the first search settles a small problem alone, and
// the cost of changing between searches is lost in it.
const turnWork = 20_000_000

var errRaceOver = errors.New("the race is over")

// turns is the supervisor of one prover, which it suspends after each turn.
type turns struct {
	suspend func(error) bool
	spent   int64
}

func (t *turns) Spend(work int64) error {
	for t.spent += work; t.spent >= turnWork; t.spent -= turnWork {
		if !t.suspend(nil) {
			return errRaceOver
		}
	}
	return nil
}

// Reserve grants all. The limit on memory ends the context instead.
func (*turns) Reserve(int64) error { return nil }

// race gives the provers equal work until one is done or the task has had enough, and returns the best bound.
func (t *task) race(ctx context.Context) (bound, error) {
	if t.objective != nil && t.trivial.value >= t.goal {
		return t.trivial, nil
	}
	methods := t.methods()
	provers := make([]prover, len(methods))
	resume := make([]func() (error, bool), len(methods))
	for i, m := range methods {
		var stop func()
		resume[i], stop = iter.Pull(func(suspend func(error) bool) {
			err := work.Run(func() error {
				provers[i] = t.newProver(m, work.NewMeter(&turns{suspend: suspend}))
				return provers[i].run()
			})
			if err != nil && !errors.Is(err, errRaceOver) {
				suspend(err)
			}
		})
		defer stop()
	}
	for i := 0; t.enough == nil || !t.enough(); i = (i + 1) % len(methods) {
		switch err, running := resume[i](); {
		case err != nil:
			return bound{}, err
		case !running:
			return provers[i].proved(), nil
		case t.log.err != nil:
			return bound{}, t.log.err
		case ctx.Err() != nil:
			return bound{}, context.Cause(ctx)
		}
	}
	return t.bestOf(provers), nil
}

// bestOf passes over the provers that have not been set up yet.
func (t *task) bestOf(provers []prover) bound {
	best := t.trivial
	for _, p := range provers {
		if p == nil {
			continue
		}
		if reached := p.proved(); reached.value > best.value {
			best = reached
		}
	}
	return best
}
