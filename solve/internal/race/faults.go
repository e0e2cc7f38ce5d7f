package race

import (
	"errors"
	"fmt"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

// A checked solution is a fact, and a worker's bound or proof only a claim. Where the two
// contradict each other, the worker is wrong, as is one that panics or reports a non-solution.

// contradiction returns the fault of a worker whose claim a checked solution refutes.
func contradiction(r *runner, claim, fact string) error {
	return &guard.InternalError{Engine: r.Engine, Err: fmt.Errorf("it claimed that %s, but %s", claim, fact)}
}

// discredit takes a faulty worker out, with all that it has claimed. The lock is held.
//
// Clauses pass from one worker to the next, so any other on its exchange may have built on
// a false one, or be the source of it. These lose their claims too, and start again
// with an exchange each, so that no later fault can spread.
func (c *Race) discredit(faulty *runner, fault error) {
	if faulty.discredited || c.over {
		return
	}
	c.faults = errors.Join(c.faults, fault)
	c.dropClaims(faulty, fault)
	if faulty.Exchange == nil {
		return
	}
	for _, r := range c.runners {
		if r.Exchange != faulty.Exchange || r.discredited {
			continue
		}
		again := r.Entrant
		again.Exchange = worker.NewExchange()
		if c.ctx.Err() == nil && (r.err == nil || r.awaitsRoom()) {
			c.admit(again)
		}
		r.replaced = true
		c.dropClaims(r, fmt.Errorf("%w: it shared clauses with %s", csp.ErrStopped, faulty.Name))
	}
}

func (c *Race) dropClaims(r *runner, why error) {
	r.discredited = true
	r.expel(why)
	c.announce(Event{Kind: LeaveEvent, Worker: r.Name, Reason: why})
}
