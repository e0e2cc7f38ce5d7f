// Package race runs workers on one model until one of them settles it. It shares out
// the threads and the memory, checks each solution, and takes out a worker that is
// shown to be wrong. Which workers run is for package portfolio to say.
package race

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

// ProgressInterval is the time between two reports of progress.
const ProgressInterval = 200 * time.Millisecond

// Rules are a race's resources, and who hears of it. The callbacks and Stats may be nil.
type Rules struct {
	Threads int
	Params  params.Values
	Budget  machine.Budget

	OnProgress func(Progress)
	OnEvent    func(Event)
	OnAccount  func(Account)
	Stats      map[string]int64
}

// Race is one contest between workers.
type Race struct {
	Rules
	// Model is the one as read, against which solutions are checked.
	Model   *csp.Model
	Referee Referee
	// PrefixStats starts the name of each statistic with its engine's.
	PrefixStats bool

	schedule *scheduler
	ctx      context.Context
	cancel   context.CancelFunc
	running  sync.WaitGroup

	mu      sync.Mutex
	runners []*runner
	memory  ledger
	over    bool
	winner  *runner
	faults  error
	// simulatedWork is when the winner would have won, if the threads are simulated.
	simulatedWork int64
}

// Outcome is how a race ended.
type Outcome struct {
	// Winner is the engine whose reasoning settled the race, or empty.
	Winner string
	// Solutions is how many the winner reported or counted.
	Solutions *big.Int
	// Bound, if not nil, is the best that sound workers have proved for the cost's first number.
	Bound *int64
	// Faults are the engines' internal errors.
	Faults error
	// Failure says why there is no winner.
	Failure error
}

// Run returns when a worker has settled the race, when none is left, or soon after ctx ends.
func (c *Race) Run(ctx context.Context, entrants []Entrant) Outcome {
	c.ctx, c.cancel = context.WithCancel(ctx)
	defer c.cancel()
	c.schedule = newScheduler(c.Params)
	c.memory = newLedger(c.Budget)
	c.mu.Lock()
	for _, e := range entrants {
		c.admit(e)
	}
	c.mu.Unlock()
	c.schedule.supply(c.Threads)
	if c.OnProgress != nil {
		go c.reportProgress()
	}
	done := make(chan struct{})
	go func() {
		c.running.Wait()
		close(done)
	}()
	guard.Await(c.ctx, done)
	return c.finish(context.Cause(ctx))
}

// admit queues a worker for a thread. The lock is held.
func (c *Race) admit(e Entrant) {
	r := &runner{Entrant: e, prior: e.Prior, race: c, stats: map[string]int64{}, done: make(chan struct{})}
	r.ctx, r.cancel = context.WithCancel(c.ctx)
	r.lane = c.schedule.enter(e)
	c.runners = append(c.runners, r)
	c.running.Go(r.compete)
}

// retire takes the result of a worker's engine.
func (c *Race) retire(r *runner, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	r.work = r.lane.total
	if err == nil && r.err == nil && r.Followers == nil {
		err = c.Referee.exhausted(r)
	}
	if _, faulty := errors.AsType[*guard.InternalError](err); faulty {
		c.discredit(r, err)
	}
	r.expel(err)
	switch {
	case r.err == nil && r.Followers == nil:
		r.finished = true
		c.settle(r)
	case r.err == nil:
		r.err = csp.ErrStopped
		for _, e := range r.Followers {
			c.admit(e)
		}
	case c.ctx.Err() == nil && !r.discredited:
		c.announce(Event{Kind: LeaveEvent, Worker: r.Name, Reason: r.err})
	}
}

// settle ends the race on the strength of r's reasoning. The lock is held.
func (c *Race) settle(r *runner) {
	if c.winner == nil && !c.over {
		c.winner, c.simulatedWork = r, c.schedule.simulatedWork()
		c.cancel()
	}
}

func (c *Race) finish(stopped error) Outcome {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.over = true
	c.renderAccounts()
	o := Outcome{Bound: c.Referee.progress().Bound, Faults: c.faults}
	var refusal error
	for _, r := range c.runners {
		if !r.discredited && !errors.Is(r.err, csp.ErrStopped) {
			refusal = cmp.Or(refusal, r.err)
		}
	}
	switch {
	case c.winner != nil && !c.winner.discredited:
		o.Winner, o.Solutions = c.winner.Engine, c.winner.counted()
	case stopped != nil:
		o.Failure = fmt.Errorf("%w: %w", csp.ErrStopped, stopped)
	case refusal != nil:
		o.Failure = refusal
	default:
		o.Failure = fmt.Errorf("%w: no engine is left", csp.ErrStopped)
	}
	return o
}

func (c *Race) reportProgress() {
	ticker := time.NewTicker(ProgressInterval)
	defer ticker.Stop()
	for {
		select {
		case <-c.ctx.Done():
			return
		case <-ticker.C:
		}
		c.mu.Lock()
		if !c.over {
			c.OnProgress(c.progress())
		}
		c.mu.Unlock()
	}
}
