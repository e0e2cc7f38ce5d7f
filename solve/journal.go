package solve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Event is a step of a running search.
type Event struct {
	Kind EventKind
	// Worker names who took the step. Strategy may be empty.
	Worker, Strategy string
	// Progress is the state after the step.
	Progress
	// Reason says why a worker left.
	Reason error
}

// EventKind says what an [Event] is about.
type EventKind string

// The kinds of event. A worker leaves when it refuses the problem, gives up, fails
// or has no room in memory.
const (
	SolutionEvent EventKind = "solution"
	BoundEvent    EventKind = "bound"
	LeaveEvent    EventKind = "left"
)

// Account is what a worker, or a part of one, cost and earned in a search. The
// names of workers and parts are no promise.
type Account struct {
	Worker string
	// Kind is "worker", "strategy", "propagator" or "pass". Name is that of the part.
	Kind, Name string
	// Work is counted in units of roughly a nanosecond.
	Work, Calls int64
	// Earned counts improvements of the solution or the bound; for a propagator,
	// prunings and conflicts; and for a pass of presolve, reductions.
	Earned int64
	// Memory is about the most bytes that a worker held.
	Memory int64
}

// account is a runner's side of [Account].
type account struct {
	work, earned int64
	parts        []worker.Tally
}

// Strategy implements [worker.Journal].
func (r *runner) Strategy(name string) { r.strategy = name }

// Tally implements [worker.Journal].
func (r *runner) Tally(t worker.Tally) {
	if r.race.options.OnAccount == nil {
		return
	}
	r.race.mu.Lock()
	defer r.race.mu.Unlock()
	at := slices.IndexFunc(r.parts, func(old worker.Tally) bool { return old.Kind == t.Kind && old.Name == t.Name })
	if at < 0 {
		r.parts = append(r.parts, t)
	} else {
		r.parts[at] = t
	}
}

// earn books and announces an improvement. The race's lock is held.
func (r *runner) earn(kind EventKind) {
	r.earned++
	r.race.announce(Event{Kind: kind, Worker: r.name, Strategy: r.strategy})
}

// announce passes an event on. The lock is held.
func (c *race) announce(e Event) {
	if c.options.OnEvent != nil && !c.over {
		e.Progress = c.progress()
		c.options.OnEvent(e)
	}
}

// progress returns the state of the race. The lock is held.
func (c *race) progress() Progress {
	p := c.referee.progress()
	for _, r := range c.runners {
		p.Failures += max(r.stats["failures"], r.stats["conflicts"])
	}
	return p
}

// renderAccounts reports what each worker did. The lock is held.
func (c *race) renderAccounts() {
	severalEngines := slices.ContainsFunc(c.runners, func(r *runner) bool { return r.job.Engine == "auto" && r.engine != "tree" })
	if c.simulatedWork > 0 && c.options.Stats != nil {
		c.options.Stats["simulated-work"] += c.simulatedWork
	}
	for _, r := range c.runners {
		if stats := c.options.Stats; stats != nil {
			prefix := ""
			if severalEngines {
				prefix = r.engine + "."
				stats[prefix+"work"] += r.work
			}
			for name, value := range r.stats {
				stats[prefix+name] += value
			}
		}
		if report := c.options.OnAccount; report != nil {
			report(Account{Worker: r.name, Kind: "worker", Work: r.work, Earned: r.earned, Memory: r.mostHeld})
			for _, t := range r.parts {
				report(Account{Worker: r.name, Kind: t.Kind, Name: t.Name, Work: t.Work, Calls: t.Calls, Earned: t.Earned})
			}
		}
	}
}
