package race

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Progress, Event and Account are what package solve hands to its users, and it documents them.
type (
	// Progress is the state of a race.
	Progress struct {
		Cost     []int64
		Bound    *int64
		Failures int64
	}
	// Event is a step of a race.
	Event struct {
		Kind             EventKind
		Worker, Strategy string
		Progress
		Reason error
		Shape  string
	}
	// Account is what a worker, or a part of one, cost and earned.
	Account struct {
		Worker      string
		Kind, Name  string
		Work, Calls int64
		Earned      int64
		Memory      int64
	}
)

// EventKind says what an [Event] is about.
type EventKind string

// The kinds of event.
const (
	SolutionEvent EventKind = "solution"
	BoundEvent    EventKind = "bound"
	LeaveEvent    EventKind = "left"
	ShapeEvent    EventKind = "shape"
)

// account is a runner's side of [Account].
type account struct {
	work, earned int64
	parts        []worker.Tally
}

// Strategy implements [worker.Journal].
func (r *runner) Strategy(name string) { r.strategy = name }

// Tally implements [worker.Journal].
func (r *runner) Tally(t worker.Tally) {
	if r.race.OnAccount == nil {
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

// describe passes on a part of the model's shape. Further workers of an engine find the same.
func (r *runner) describe(line string) {
	r.race.mu.Lock()
	defer r.race.mu.Unlock()
	if !r.Spare {
		r.race.announce(Event{Kind: ShapeEvent, Worker: r.Name, Shape: line})
	}
}

// earn books and announces an improvement. The race's lock is held.
func (r *runner) earn(kind EventKind) {
	r.earned++
	r.race.announce(Event{Kind: kind, Worker: r.Name, Strategy: r.strategy})
}

// announce passes an event on. The lock is held.
func (c *Race) announce(e Event) {
	if c.OnEvent != nil && !c.over {
		e.Progress = c.progress()
		c.OnEvent(e)
	}
}

// progress returns the state of the race. The lock is held.
func (c *Race) progress() Progress {
	p := c.Referee.progress()
	for _, r := range c.runners {
		p.Failures += max(r.stats["failures"], r.stats["conflicts"])
	}
	return p
}

// renderAccounts reports what each worker did. The lock is held.
func (c *Race) renderAccounts() {
	if c.simulatedWork > 0 && c.Stats != nil {
		c.Stats["simulated-work"] += c.simulatedWork
	}
	for _, r := range c.runners {
		if stats := c.Stats; stats != nil {
			prefix := ""
			if c.PrefixStats {
				prefix = r.Engine + "."
				stats[prefix+"work"] += r.work
			}
			for name, value := range r.stats {
				stats[prefix+name] += value
			}
		}
		if report := c.OnAccount; report != nil {
			report(Account{Worker: r.Name, Kind: "worker", Work: r.work, Earned: r.earned, Memory: r.mostHeld})
			for _, t := range r.parts {
				report(Account{Worker: r.Name, Kind: t.Kind, Name: t.Name, Work: t.Work, Calls: t.Calls, Earned: t.Earned})
			}
		}
	}
}
