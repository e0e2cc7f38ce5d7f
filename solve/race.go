package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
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
	// prove takes a bound on the cost, and reports whether that settles the race.
	prove(r *runner, bound int64) bool
	incumbent() (values []int64, cost int64)
	progress() Progress
}

type verdict uint8

const (
	goOn verdict = iota
	// improved goes on, and earns the engine more time.
	improved
	dropOut
	settled
)

// race runs engines on one model until one of them settles it.
type race struct {
	// original is the model as read, against which solutions are checked.
	original *csp.Model
	options  Options
	referee  referee

	schedule scheduler
	runners  []*runner
	ctx      context.Context
	cancel   context.CancelFunc

	mu     sync.Mutex
	over   bool
	winner *runner
}

// outcome is how a race ended.
type outcome struct {
	// winner is nil if no engine settled the race.
	winner *runner
	// faults are the engines' internal errors.
	faults error
	// failure says why there is no winner.
	failure error
}

func (c *race) run(ctx context.Context, entrants []entrant) outcome {
	c.ctx, c.cancel = context.WithCancel(ctx)
	defer c.cancel()
	for _, e := range entrants {
		c.runners = append(c.runners, &runner{entrant: e, race: c, lane: c.schedule.enter(e.share, e.handicap), stats: map[string]int64{}})
	}
	var running sync.WaitGroup
	for _, r := range c.runners {
		running.Go(r.compete)
	}
	c.schedule.start(min(c.options.Threads, len(entrants)))
	if c.options.OnProgress != nil {
		go c.reportProgress()
	}
	done := make(chan struct{})
	go func() {
		running.Wait()
		close(done)
	}()
	await(c.ctx, done)
	return c.finish(context.Cause(ctx))
}

// settle ends the race in r's favour. The lock is held.
func (c *race) settle(r *runner) {
	if c.winner == nil && !c.over {
		c.winner = r
		c.cancel()
	}
}

func (c *race) finish(stopped error) outcome {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.over = true
	o := outcome{winner: c.winner}
	var refusals []error
	for _, r := range c.runners {
		c.collectStats(r)
		if _, internal := errors.AsType[*InternalError](r.err); internal {
			o.faults = errors.Join(o.faults, r.err)
		} else if r.err != nil && !errors.Is(r.err, csp.ErrStopped) {
			refusals = append(refusals, r.err)
		}
	}
	switch {
	case o.winner != nil:
	case stopped != nil:
		o.failure = fmt.Errorf("%w: %w", csp.ErrStopped, stopped)
	case len(refusals) > 0:
		o.failure = refusals[0]
	default:
		o.failure = fmt.Errorf("%w: no engine is left", csp.ErrStopped)
	}
	return o
}

func (c *race) collectStats(r *runner) {
	if c.options.Stats == nil {
		return
	}
	prefix := ""
	if len(c.runners) > 1 {
		prefix = r.name + "."
		c.options.Stats[prefix+"work"] += r.reportedWork
	}
	for name, value := range r.stats {
		c.options.Stats[prefix+name] += value
	}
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
			p := c.referee.progress()
			for _, r := range c.runners {
				p.Failures += max(r.stats["failures"], r.stats["conflicts"])
			}
			c.options.OnProgress(p)
		}
		c.mu.Unlock()
	}
}

// heaviest returns the runner still going that has allocated most. The lock is held.
func (c *race) heaviest() *runner {
	going := slices.DeleteFunc(slices.Clone(c.runners), func(r *runner) bool { return r.err != nil })
	if len(going) == 0 {
		return nil
	}
	return slices.MaxFunc(going, func(a, b *runner) int { return cmp.Compare(a.allocated, b.allocated) })
}
