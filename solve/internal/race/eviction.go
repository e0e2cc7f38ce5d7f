package race

import (
	"errors"
	"runtime"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/machine"
)

// When memory runs short, a spare worker is evicted, or else the one that holds most,
// and the others go on. One that was evicted in a crowd is started again once there is room for it.

// mostRestarts keeps two workers from evicting each other for ever.
const mostRestarts = 4

// stayWithinMemory watches slow growth, and reports whether the worker may go on.
func (r *runner) stayWithinMemory() bool {
	err := r.reserve(0)
	if err != nil {
		r.race.mu.Lock()
		defer r.race.mu.Unlock()
		r.expel(err)
	}
	return err == nil
}

// reserve evicts heavier workers until that many more bytes fit, or returns an error.
func (r *runner) reserve(bytes int64) error {
	if r.fits(bytes) {
		return nil
	}
	c := r.race
	select {
	case c.memory.evicting <- struct{}{}:
		defer func() { <-c.memory.evicting }()
	case <-r.ctx.Done():
		return csp.ErrStopped
	}
	for !r.fits(bytes) {
		victim, reason := c.evictFor(r, bytes)
		if victim == r {
			return reason
		}
		select {
		case <-victim.done:
		case <-r.ctx.Done():
			return csp.ErrStopped
		}
	}
	return nil
}

// fits also counts what workers on other threads are about to allocate.
func (r *runner) fits(bytes int64) bool {
	c := r.race
	c.mu.Lock()
	r.work, r.reserved = r.lane.total, bytes
	heap := c.memory.book(r, c.runners)
	var reserved int64
	for _, other := range c.runners {
		reserved += other.reserved
	}
	c.mu.Unlock()
	return c.memory.budget.FitsBeside(heap, reserved)
}

// evictFor returns the worker that must go so that r gets its bytes, and why. If
// that is r, it may still choose a leaner way, so it is not expelled here.
func (c *Race) evictFor(r *runner, bytes int64) (*runner, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.memory.book(r, c.runners)
	holders := slices.DeleteFunc(slices.Clone(c.runners), func(other *runner) bool {
		return other != r && (other.gone() || other.work == 0)
	})
	victim := r
	hopeless := bytes > 0 && c.memory.base+r.held+bytes > c.memory.budget.Data()
	for _, other := range holders {
		if !hopeless && c.goesBefore(other, victim) {
			victim = other
		}
	}
	victim.wanted = max(victim.held+victim.reserved, 1)
	victim.crowded = len(holders) > 1 && !hopeless
	victim.reserved = 0
	reason := &csp.Error{Err: &machine.LimitError{Who: victim.title(), Budget: c.memory.budget}}
	if victim != r {
		victim.expel(reason)
	}
	return victim, reason
}

// goesBefore orders workers for eviction. The lock is held.
func (c *Race) goesBefore(a, b *runner) bool {
	if leaving := a.err != nil; leaving != (b.err != nil) {
		return leaving
	}
	if a.Spare != b.Spare {
		return a.Spare
	}
	// Until there is an answer, the lean engine stays, so that the portfolio answers
	// wherever that engine alone does.
	if incumbent, _ := c.Referee.incumbent(); incumbent == nil && a.EvictLast != b.EvictLast {
		return b.EvictLast
	}
	return a.held+a.reserved > b.held+b.reserved
}

func (r *runner) gone() bool {
	select {
	case <-r.done:
		return true
	default:
		return false
	}
}

// readmit closes the page of a worker that has left, and restarts one that was
// evicted, if there is room for it now or nobody else is left.
func (c *Race) readmit(left *runner) {
	c.mu.Lock()
	if left.Followers != nil {
		// The prepared model stays.
		c.memory.base += left.held
	}
	left.held, left.unsettled, left.reserved = 0, 0, 0
	anyEvicted := slices.ContainsFunc(c.runners, (*runner).awaitsRoom)
	c.mu.Unlock()
	if !anyEvicted || c.ctx.Err() != nil {
		return
	}
	runtime.GC()
	room := c.memory.budget.Data() - machine.ReadHeap().Live
	c.mu.Lock()
	defer c.mu.Unlock()
	alone := !slices.ContainsFunc(c.runners, func(r *runner) bool { return r.err == nil })
	for _, r := range c.runners {
		// It is likely to want more than it did when it was evicted.
		if r.awaitsRoom() && (alone || r != left && 2*r.wanted < room && r.restarts < mostRestarts) {
			r.replaced = true
			again := r.Entrant
			again.restarts++
			c.admit(again)
			return
		}
	}
}

// awaitsRoom reports whether the worker is out only for the others' sake. The
// race's lock is held.
func (r *runner) awaitsRoom() bool {
	_, evicted := errors.AsType[*machine.LimitError](r.err)
	return evicted && r.crowded && !r.replaced
}
