package lcg

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/grow"
)

// Propagator narrows bounds and assigns literals.
type Propagator interface {
	// Name is shared by the propagators of a kind, which are tallied together.
	Name() string
	// Propagate returns false on a conflict. It must find one when its variables
	// are fixed and violate it. Its own changes wake it again.
	Propagate(s *Store) bool
}

// ID names a propagator.
type ID int32

// Tier orders propagators: one runs only when the cheaper ones are idle (Schulte
// and Stuckey, "Efficient constraint propagation engines", 2008).
type Tier uint8

// The tiers.
const (
	Cheap Tier = iota
	Moderate
	Costly
	tiers
)

// propagation holds the propagators, and which of them are due.
type propagation struct {
	// By ID.
	propagators []Propagator
	explainers  []Explainer // nil for one that explains at once
	states      []state

	queues [tiers]queue
	// final, if not nil, runs whenever no other is due.
	final      Propagator
	finalTally uint8
	tallies    []worker.Tally
	writer     *clausal.Writer[Lit]

	// A level is searched for a cycle when it has nextCycleCheck events, and is
	// condensed when it has maxLevelEvents more than there are variables.
	firstCycleCheck, nextCycleCheck, maxLevelEvents int
}

// state lets a sum follow its slack, and sleep while that is at least threshold or
// its condition is false. Any other propagator has a threshold that always wakes it.
type state struct {
	slack, threshold int64
	condition        Lit
	queued           bool
	tier             Tier
	tally            uint8
}

type queue struct {
	ids  []ID
	head int
}

func newPropagation(tunables params.Values) propagation {
	first := params.FirstCycleCheck.In(tunables)
	return propagation{firstCycleCheck: first, nextCycleCheck: first, maxLevelEvents: params.MaxLevelEvents.In(tunables)}
}

// Add registers a propagator and schedules its first run.
func (s *Solver) Add(p Propagator, tier Tier) ID {
	const bytesPerPropagator = 200
	id := ID(len(s.states))
	explainer, _ := p.(Explainer)
	s.propagators = append(grow.Room(s.propagators, 1), p)
	s.explainers = append(grow.Room(s.explainers, 1), explainer)
	s.states = append(grow.Room(s.states, 1), state{threshold: math.MaxInt64, tier: tier, tally: s.tallyOf(p)})
	if r := s.recording; r != nil {
		r.ofPropagator = append(r.ofPropagator, r.posting)
	}
	s.schedule(id)
	s.Allocate(bytesPerPropagator)
	return id
}

// SetFinal makes p run whenever all other propagators, of every tier, are at their
// fixed point. nil stands for none.
func (s *Solver) SetFinal(p Propagator) {
	s.final = p
	if p != nil {
		s.finalTally = s.tallyOf(p)
	}
}

func (s *Solver) tallyOf(p Propagator) uint8 {
	name := p.Name()
	at := slices.IndexFunc(s.tallies, func(t worker.Tally) bool { return t.Name == name })
	if at < 0 {
		at = len(s.tallies)
		s.tallies = append(s.tallies, worker.Tally{Kind: "propagator", Name: name})
	}
	return uint8(at)
}

// Tally reports what each kind of propagator has cost and earned.
func (s *Solver) Tally(journal worker.Journal) {
	for _, t := range s.tallies {
		journal.Tally(t)
	}
}

func (s *Solver) schedule(id ID) {
	if st := &s.states[id]; !st.queued {
		st.queued = true
		q := &s.queues[st.tier]
		q.ids = append(q.ids, id)
	}
}

func (s *Solver) wake(ids []ID) {
	for _, id := range ids {
		s.schedule(id)
	}
}

// notify tells listeners that their literal or bound rose by a step.
func (s *Solver) notify(listeners []listener, step int64) {
	s.count(7 * len(listeners))
	states := s.states
	for _, who := range listeners {
		st := &states[who.id]
		st.slack -= who.weight * step
		if st.slack >= st.threshold || st.queued {
			continue
		}
		if c := s.values[st.condition]; c > 0 || c == 0 && st.slack < 0 {
			s.schedule(who.id)
		}
	}
}

// refund undoes notify.
func (s *Solver) refund(listeners []listener, step int64) {
	states := s.states
	for _, who := range listeners {
		states[who.id].slack += who.weight * step
	}
}

func (s *Solver) clearQueues() {
	for t := range s.queues {
		q := &s.queues[t]
		for _, id := range q.ids[q.head:] {
			s.states[id].queued = false
		}
		q.ids, q.head = q.ids[:0], 0
	}
}

func (s *Solver) scheduleAll() {
	s.count(5 * len(s.states))
	for id := range s.states {
		s.schedule(ID(id))
	}
}

func (s *Solver) due() bool {
	for t := range s.queues {
		if q := &s.queues[t]; q.head < len(q.ids) {
			return true
		}
	}
	return false
}

func (s *Solver) nextScheduled(costliest Tier) (ID, bool) {
	for t := range costliest + 1 {
		q := &s.queues[t]
		if q.head == len(q.ids) {
			continue
		}
		id := q.ids[q.head]
		q.head++
		if 2*q.head >= len(q.ids) {
			q.ids, q.head = q.ids[:copy(q.ids, q.ids[q.head:])], 0
		}
		s.states[id].queued = false
		return id, true
	}
	return 0, false
}

// Propagate reaches a fixed point, or returns false on a conflict.
func (s *Solver) Propagate() bool { return s.PropagateUpTo(Costly) }

// PropagateUpTo leaves the costlier propagators due. It is not for the root.
func (s *Solver) PropagateUpTo(costliest Tier) bool {
	for s.drain() {
		if !s.runScheduled(costliest) {
			return false
		}
		if s.changed() {
			continue
		}
		if s.final != nil && costliest == Costly && !s.run(s.final, s.finalTally) {
			return false
		}
		if s.changed() {
			continue
		}
		if len(s.levels) == 0 {
			s.settleRoot()
		}
		return true
	}
	return false
}

// runScheduled runs propagators until one changes something, or none is due.
func (s *Solver) runScheduled(costliest Tier) bool {
	for !s.changed() {
		id, found := s.nextScheduled(costliest)
		if !found {
			return true
		}
		if r := s.recording; r != nil {
			r.acting = r.ofPropagator[id]
		}
		if !s.run(s.propagators[id], s.states[id].tally) {
			return false
		}
	}
	return true
}

// changed reports whether drain has anything to do.
func (s *Solver) changed() bool {
	return s.eventHead < len(s.events) || s.litHead < s.now() || s.refuted
}

func (s *Solver) run(p Propagator, tally uint8) bool {
	work, events := s.Work(), len(s.events)
	s.Charge(25)
	consistent := p.Propagate(&s.Store)
	t := &s.tallies[tally]
	t.Calls++
	t.Work += s.Work() - work
	t.Earned += int64(len(s.events) - events)
	if !consistent {
		t.Earned++
	}
	return consistent
}

// drain follows up the pending literals and bounds, but runs no propagator.
func (s *Solver) drain() bool {
	for !s.refuted && s.propagateClauses() {
		for s.eventHead < len(s.events) && s.events[s.eventHead].view == NoView {
			s.eventHead++
		}
		switch {
		case s.litHead < s.now():
			if !s.followLiterals() {
				return false
			}
		case s.eventHead < len(s.events):
			if !s.followBounds() {
				return false
			}
		case s.levelSize() > s.maxLevelEvents+4*len(s.values)+4*len(s.lower):
			s.condense()
		default:
			return true
		}
	}
	return false
}

func (s *Solver) followLiterals() bool {
	pending := s.kernel.Trail()[s.litHead:]
	s.Charge(20*len(pending) + int(s.kernel.Work()))
	for _, l := range pending {
		s.litHead++
		h := s.hooks[l]
		if h.links != 0 && !s.followLinks(Lit(l), &s.linked[h.links]) {
			return false
		}
		if h.equalityOf != NoView && !s.followEquality(h.equalityOf, Lit(l)) {
			return false
		}
	}
	return true
}

func (s *Solver) followLinks(l Lit, k *links) bool {
	s.notify(k.listeners, 1)
	for _, c := range k.constraints {
		if r := s.recording; r != nil && c >= 0 {
			r.acting = r.ofAtMostOne[c]
		}
		if c >= 0 && !s.excludeOthers(l, s.atMostOnes[c]) || c < 0 && !s.activate(^c) {
			return false
		}
	}
	return true
}

// followBounds follows up the pending events, but not those that they cause.
func (s *Solver) followBounds() bool {
	for end := len(s.events); s.eventHead < end; {
		at := s.eventHead
		s.eventHead++
		if s.events[at].view != NoView && !s.followBound(at) {
			return false
		}
	}
	return true
}

func (s *Solver) followBound(at int) bool {
	x, old, now := s.events[at].view, s.events[at].old, s.events[at].now
	s.notify(s.listeners[x], now-old)
	s.Charge(40)
	if len(s.integers[x>>1].equalities) > 0 && !s.followBoundToValues(x, old, now) {
		return false
	}
	if int(s.latest[x]) != at {
		return true // a later event does the rest
	}
	if s.Fixed(x) {
		s.wake(s.fixListeners[x>>1])
	}
	if size := s.levelSize(); size > s.nextCycleCheck {
		s.nextCycleCheck = size + size/8
		if !s.checkCycle(x) {
			return false
		}
	}
	return s.pushFrom(x)
}
