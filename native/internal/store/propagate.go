package store

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Propagator removes values that no solution of a constraint uses.
type Propagator interface {
	// Filter returns false if it finds that the constraint cannot hold, as it
	// must once all variables are fixed, unless it is Redundant.
	Filter(s *Store) bool
	// Name is that of its row in the log.
	Name() string
}

// Traits says how to schedule a propagator: one cost, and any of the flags.
type Traits uint8

// Cheaper propagators run first.
const (
	Cheap Traits = iota
	Moderate
	Costly
	// Idempotent says that the propagator's own changes need not wake it.
	Idempotent Traits = 4
	// Redundant says that other propagators suffice for correctness, so this one
	// is skipped while it achieves little.
	Redundant Traits = 8

	costMask = 3
)

// Event is a kind of change to a domain.
type Event uint8

// The events.
const (
	MinRaised Event = 1 << iota
	MaxLowered
	Assigned
	AnyChange
	// Focused is no change: the search is about to branch on the variable.
	Focused
	BoundMoved = MinRaised | MaxLowered
)

type subscription struct {
	propagator int32
	events     Event
}

type listeners struct {
	subscriptions []subscription
	uses          []use
	atoms         *atoms
	// events is the union over the subscriptions.
	events Event
}

type entry struct {
	Propagator
	scope []Var
	// idle grows with fruitless runs of a redundant propagator, which then
	// misses the next skip turns.
	idle, skip int32
	traits     Traits
	// kind is a position in the tallies.
	kind uint8
}

// The states of a propagator, of which only the first can be woken.
const (
	asleep = iota
	waiting
	entailed
)

// A queue that never runs empty is compacted once it is past longQueue and half spent.
const longQueue = 1024

type queue struct {
	items []int32
	head  int
}

type scheduler struct {
	entries  []entry
	states   []uint64
	queues   [Costly + 1]queue
	ready    uint8 // a bit for each queue that has items
	changed  []savedDomain
	running  int32
	culprits []Var
	refuted  bool
	focus    Var
	backOff  bool
	tallies  []worker.Tally
}

// Add adds a propagator, which the subscriptions that follow will wake. No
// level may be open. Its scope takes the blame for its failures.
func (s *Store) Add(p Propagator, traits Traits, scope []Var) {
	s.Sync()
	s.entries = append(roomy(s, s.entries), entry{Propagator: p, scope: scope, traits: traits, kind: s.kindOf(p.Name())})
	s.states = append(s.states, asleep)
	s.wake(s.newest())
	s.Charge(200 + 30*len(scope))
}

func (s *Store) kindOf(name string) uint8 {
	kind := slices.IndexFunc(s.tallies, func(t worker.Tally) bool { return t.Name == name })
	if kind < 0 {
		kind = len(s.tallies)
		s.tallies = append(s.tallies, worker.Tally{Kind: "propagator", Name: name})
	}
	return uint8(kind)
}

// Tallies returns what each kind of propagator has cost, and in how many runs it
// has pruned or failed.
func (s *Store) Tallies() []worker.Tally { return s.tallies }

func (s *Store) newest() int32 { return int32(len(s.entries) - 1) }

// On wakes the newest propagator at any of the events on any of the variables.
func (s *Store) On(events Event, vars ...Var) {
	for _, v := range vars {
		if l := &s.listeners[v]; !s.Fixed(v) {
			l.subscriptions = append(l.subscriptions, subscription{s.newest(), events})
			l.events |= events
		}
	}
}

// OnLit wakes the newest propagator when l becomes true.
func (s *Store) OnLit(l Lit) {
	if s.IsOpen(l) {
		s.watch(l, watch{False, firstWake - s.newest()})
	}
}

// Focus wakes the propagators that put off filtering v until it is needed, and
// reports whether there are any.
func (s *Store) Focus(v Var) bool {
	l := &s.listeners[v]
	if l.events&Focused == 0 {
		return false
	}
	s.focus = v
	for _, sub := range l.subscriptions {
		if sub.events&Focused != 0 {
			s.wake(sub.propagator)
		}
	}
	return true
}

// InFocus reports whether v is the variable of the last Focus.
func (s *Store) InFocus(v Var) bool { return s.focus == v }

// Require makes Propagate fail for good unless ok. No level may be open.
func (s *Store) Require(ok bool) { s.refuted = s.refuted || !ok }

// Entail puts the running propagator to sleep until the level is closed. It
// returns true, for Filter to pass on.
func (s *Store) Entail() bool {
	if len(s.levels) > 0 {
		s.wordTrail = append(s.wordTrail, cell[uint64]{&s.states[s.running], asleep})
	}
	s.states[s.running] = entailed
	return true
}

// Blame names variables behind a failure, in place of the propagator's whole
// scope. It returns false, for Filter to pass on.
func (s *Store) Blame(vars ...Var) bool {
	s.culprits = append(s.culprits, vars...)
	return false
}

// Culprits returns the variables behind the failure of the last Propagate.
func (s *Store) Culprits() []Var { return s.culprits }

func (s *Store) wake(p int32) {
	if s.states[p] == asleep {
		s.enqueue(p)
	}
}

func (s *Store) enqueue(p int32) {
	s.states[p] = waiting
	cost := s.entries[p].traits & costMask
	s.queues[cost].items = append(s.queues[cost].items, p)
	s.ready |= 1 << cost
}

func (s *Store) dequeue() int32 {
	cost := bits.TrailingZeros8(s.ready)
	q := &s.queues[cost]
	p := q.items[q.head]
	q.head++
	if q.head == len(q.items) {
		q.items, q.head = q.items[:0], 0
		s.ready &^= 1 << cost
	} else if q.head > longQueue && 2*q.head > len(q.items) {
		q.items, q.head = q.items[:copy(q.items, q.items[q.head:])], 0
	}
	return p
}

func (s *Store) clearQueues() {
	for s.ready != 0 {
		s.states[s.dequeue()] = asleep
	}
	for i := range s.changed {
		s.domains[s.changed[i].v].queued = false
	}
	s.changed = s.changed[:0]
}

// Sync brings literals and the budgets up to date with the domains,
// and wakes the subscribers. It changes no domain.
func (s *Store) Sync() {
	for i := range s.changed {
		old := &s.changed[i]
		d, l := &s.domains[old.v], &s.listeners[old.v]
		d.queued = false
		events := AnyChange
		if d.lo != old.lo {
			events |= MinRaised
		}
		if d.hi != old.hi {
			events |= MaxLowered
		}
		if d.size == 1 {
			events |= Assigned
			s.Assigned++
		}
		s.Meter.Add(35)
		if l.atoms != nil {
			s.settleAtoms(l.atoms, &old.extent, d)
		}
		if events&l.events != 0 {
			s.Meter.Add(int64(2 * len(l.subscriptions)))
			for _, sub := range l.subscriptions {
				if sub.events&events != 0 {
					s.wake(sub.propagator)
				}
			}
		}
		for _, u := range l.uses {
			if amount := max(u.rate*(d.lo-old.lo), u.rate*(d.hi-old.hi)); amount > 0 {
				s.lowerSlack(u.budget, amount)
			}
		}
	}
	s.changed = s.changed[:0]
}

// Propagate runs clauses and propagators until none has more to remove, and
// returns false if one fails.
func (s *Store) Propagate() bool {
	s.culprits = s.culprits[:0]
	lastRun := int64(math.MaxInt64)
	if s.RoundLimit > 0 && len(s.levels) > 0 {
		// A model of very few propagators is allowed as many runs as one of these.
		const fewPropagators = 100
		lastRun = s.Runs + s.RoundLimit*int64(len(s.entries)+fewPropagators)
	}
	for ok := !s.refuted; ok; {
		s.Charge(5)
		switch {
		case len(s.changed) > 0:
			s.Sync()
		case s.litHead < len(s.litTrail):
			s.litHead++
			ok = s.visit(s.litTrail[s.litHead-1])
		case s.Runs > lastRun:
			s.Truncated = true
			return false
		case s.ready != 0:
			ok = s.run(s.dequeue())
		default:
			return true
		}
		if len(s.levels) == 0 {
			s.refuted = !ok
			s.dropTrails()
		}
	}
	return false
}

func (s *Store) run(p int32) bool {
	e := &s.entries[p]
	if e.skip > 0 {
		e.skip--
		s.states[p] = asleep
		return true
	}
	s.running = p
	s.Runs++
	before := s.Work()
	s.Meter.Add(40)
	ok := e.Filter(s)
	pruned, work := len(s.changed) > 0, s.Work()-before
	tally := &s.tallies[e.kind]
	tally.Calls++
	tally.Work += work
	if pruned || !ok {
		tally.Earned++
	}
	if e.traits&Redundant != 0 && s.backOff {
		e.rate(ok, pruned, work)
	}
	if !ok && len(s.culprits) == 0 {
		s.Blame(e.scope...)
	} else if ok && e.traits&Idempotent != 0 && len(s.changed) > 0 {
		s.Sync()
	}
	if s.states[p] == waiting {
		s.states[p] = asleep
	}
	return ok
}

// rate backs off from a redundant propagator that seldom prunes, and sooner
// from one that costs much.
func (e *entry) rate(ok, pruned bool, work int64) {
	// Each idleRunsPerSkip runs in vain make it miss one more turn after each run. A
	// run counts once more for each dearRun of its work.
	const idleRunsPerSkip, longestPause, dearRun = 16, 64, 20_000
	switch {
	case !ok:
		e.idle /= 4
	case pruned:
		e.idle -= e.idle / 4
	default:
		e.idle = int32(min(int64(e.idle)+1+work/dearRun, idleRunsPerSkip*longestPause))
		e.skip = e.idle / idleRunsPerSkip
	}
}
