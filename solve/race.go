package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/tandem-csp/tandem/csp"
)

const progressInterval = 200 * time.Millisecond

// referee is what a race is for: one solution, the best, or all of them. Its
// methods are called under the race's lock, except incumbent.
type referee interface {
	// accept takes a checked solution, and says what its finder does next.
	accept(r *runner, values []int64) verdict
	// prove takes a bound on the cost.
	prove(r *runner, bound int64) verdict
	incumbent() (values []int64, cost int64)
	progress() Progress
}

type verdict uint8

const (
	goOn verdict = iota
	// improved goes on, with a better solution or bound.
	improved
	dropOut
	settled
)

// race runs workers on one model until one of them settles it.
type race struct {
	// original is the model as read, against which solutions are checked.
	original *csp.Model
	options  settings
	referee  referee

	schedule *scheduler
	ctx      context.Context
	cancel   context.CancelFunc
	running  sync.WaitGroup

	mu      sync.Mutex
	runners []*runner
	memory  ledger
	over    bool
	winner  *runner
	// prover is the worker that has proved the best bound, which moved by proverStep.
	prover     *runner
	proverStep float64
	// simulatedWork is when the winner would have won, if the threads are simulated.
	simulatedWork int64
}

// outcome is how a race ended.
type outcome struct {
	// winner is nil if no worker settled the race.
	winner *runner
	// faults are the engines' internal errors.
	faults error
	// failure says why there is no winner.
	failure error
}

func (c *race) run(ctx context.Context, entrants []entrant) outcome {
	c.ctx, c.cancel = context.WithCancel(ctx)
	defer c.cancel()
	c.schedule = newScheduler(c.options.params)
	c.memory = newLedger(c.options.budget)
	c.mu.Lock()
	for _, e := range entrants {
		c.admit(e)
	}
	c.mu.Unlock()
	c.schedule.supply(c.options.Threads)
	if c.options.OnProgress != nil {
		go c.reportProgress()
	}
	done := make(chan struct{})
	go func() {
		c.running.Wait()
		close(done)
	}()
	await(c.ctx, done)
	return c.finish(context.Cause(ctx))
}

// admit queues a worker for a thread. The lock is held.
func (c *race) admit(e entrant) {
	r := &runner{entrant: e, race: c, stats: map[string]int64{}, done: make(chan struct{})}
	r.ctx, r.cancel = context.WithCancel(c.ctx)
	r.lane = c.schedule.enter(e)
	c.runners = append(c.runners, r)
	c.running.Go(r.compete)
}

// retire takes the result of a worker's engine.
func (c *race) retire(r *runner, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	r.work = r.lane.total
	r.expel(err)
	switch {
	case r.err == nil && r.followers == nil:
		c.settle(r)
	case r.err == nil:
		r.err = csp.ErrStopped
		for _, e := range r.followers {
			c.admit(e)
		}
	case c.ctx.Err() == nil:
		c.announce(Event{Kind: LeaveEvent, Worker: r.name, Reason: r.err})
	}
}

// settle ends the race in r's favour. The lock is held.
func (c *race) settle(r *runner) {
	if c.winner == nil && !c.over {
		c.winner, c.simulatedWork = r, c.schedule.simulatedWork(r.lane)
		c.cancel()
	}
}

func (c *race) finish(stopped error) outcome {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.over = true
	c.renderAccounts()
	o := outcome{winner: c.winner}
	var refusal error
	for _, r := range c.runners {
		if _, internal := errors.AsType[*InternalError](r.err); internal {
			o.faults = errors.Join(o.faults, r.err)
		} else if !errors.Is(r.err, csp.ErrStopped) {
			refusal = cmp.Or(refusal, r.err)
		}
	}
	switch {
	case o.winner != nil:
	case stopped != nil:
		o.failure = fmt.Errorf("%w: %w", csp.ErrStopped, stopped)
	case refusal != nil:
		o.failure = refusal
	default:
		o.failure = fmt.Errorf("%w: no engine is left", csp.ErrStopped)
	}
	return o
}

func (c *race) reportProgress() {
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case <-c.ctx.Done():
			return
		case <-ticker.C:
		}
		c.mu.Lock()
		if !c.over {
			c.options.OnProgress(c.progress())
		}
		c.mu.Unlock()
	}
}
