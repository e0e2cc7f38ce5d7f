package race

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

// checkWork is about what checking one variable or constraint costs.
const checkWork = 50

// runner is one worker in a race, and its engine's [csp.Monitor].
type runner struct {
	Entrant
	race   *Race
	lane   *lane
	ctx    context.Context
	cancel context.CancelFunc
	// done is closed once the engine has returned, and its memory is garbage.
	done chan struct{}

	// Only the runner's own goroutine touches these.
	strategy string
	prior    effort.Prior

	// The race's lock guards the rest.
	err       error // why the worker is out
	stats     map[string]int64
	solutions int64
	// finished says that its engine has shown that nothing is left to report.
	finished bool
	// discredited says that it is faulty, or may have built on one that is.
	discredited bool
	// known is the best cost that it has found or been told of, if it knows any. Its own
	// goroutine writes this without the lock, and others read it only once it has finished.
	known    int64
	knowsAny bool
	account
	holding
}

func (r *runner) compete() {
	err := csp.ErrStopped
	if r.lane.wait(r.ctx) {
		err = guard.Run(r.Engine, func() error { return r.Run(r.ctx, r) })
	}
	r.race.retire(r, err)
	r.race.readmit(r)
	close(r.done)
	r.race.schedule.leave(r.lane)
}

// expel takes the worker out of the race. The race's lock is held.
func (r *runner) expel(why error) {
	r.err = cmp.Or(r.err, why)
	r.cancel()
}

// counted returns how many solutions the worker has reported, or has counted without listing.
func (r *runner) counted() *big.Int { return cmp.Or(r.Count, big.NewInt(r.solutions)) }

// Brief implements [worker.Briefed].
func (r *runner) Brief() worker.Brief {
	b := worker.Brief{Role: r.Role, Params: r.Params, Finder: r.Finder, Exchange: r.Exchange, Journal: r, Reserve: r.reserve, Describe: r.describe, ScaleShare: r.scaleShare}
	if r.Prepared != nil {
		b.Problem = r.Prepared.Problem
	}
	return b
}

// scaleShare takes effect when the worker's turn ends.
func (r *runner) scaleShare(factor float64) { r.prior = r.Times(factor) }

// Spend implements [csp.Monitor].
func (r *runner) Spend(work int64) bool {
	r.lane.spend(work)
	if r.ctx.Err() != nil || !r.stayWithinMemory() {
		return false
	}
	if r.lane.slice < r.lane.allowance {
		return true
	}
	prior := r.prior
	if solution, _ := r.race.Referee.incumbent(); solution == nil {
		prior.Floor = max(prior.Floor, r.UnsolvedFloor)
	}
	r.race.schedule.yield(r.lane, prior)
	return r.lane.wait(r.ctx)
}

func distance(a, b int64) float64 { return math.Abs(float64(a) - float64(b)) }

// Found implements [csp.Monitor].
func (r *runner) Found(values []int64) bool {
	c := r.race
	violations := csp.Check(c.Model, values)
	r.lane.spend(checkWork * int64(len(values)+len(c.Model.Constraints)))
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(violations) > 0 {
		c.discredit(r, guard.InvalidSolution(r.Engine, violations[0].Message))
	}
	if r.err != nil || c.over {
		return false
	}
	r.solutions++
	previous, previousCost := c.Referee.incumbent()
	switch c.Referee.accept(r, values) {
	case improved:
		_, cost := c.Referee.incumbent()
		r.lane.gain++
		if previous != nil {
			r.lane.gain += distance(cost, previousCost)
		}
		r.earn(SolutionEvent)
	case dropOut:
		r.expel(csp.ErrStopped)
	case settled:
		r.earn(SolutionEvent)
		c.settle(c.Referee.prover(r))
	}
	return r.ctx.Err() == nil
}

// Incumbent implements [csp.Monitor].
func (r *runner) Incumbent() ([]int64, int64) { return r.race.Referee.tell(r) }

// Bound implements [csp.Monitor].
func (r *runner) Bound(cost int64) {
	c := r.race
	c.mu.Lock()
	defer c.mu.Unlock()
	if r.err != nil || c.over || c.winner != nil {
		return
	}
	previous := c.Referee.progress().Bound
	switch c.Referee.prove(r, cost) {
	case improved:
		// A step of the bound closes the gap as much as one of the cost does.
		if previous != nil {
			r.lane.gain += distance(*c.Referee.progress().Bound, *previous)
		}
		r.earn(BoundEvent)
	case settled:
		r.earn(BoundEvent)
		c.settle(c.Referee.prover(r))
	}
}

// Stat implements [csp.Monitor].
func (r *runner) Stat(name string, value int64) {
	r.race.mu.Lock()
	defer r.race.mu.Unlock()
	r.stats[name] = value
}
