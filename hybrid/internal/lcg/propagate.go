package lcg

import (
	"math"

	"github.com/tandem-csp/tandem/internal/grow"
)

// Propagator narrows bounds and assigns literals.
type Propagator interface {
	// Propagate returns false on a conflict. It must find one when its variables
	// are fixed and violate it. Its own changes wake it again.
	Propagate(s *Solver) bool
}

// Tier orders propagators: one runs only when the cheaper ones are idle.
type Tier uint8

// The tiers.
const (
	Cheap Tier = iota
	Moderate
	Costly
	tiers
)

// state lets a sum follow its slack, and sleep while that is ample.
type state struct {
	slack, threshold int64
	condition        Lit
	queued           bool
	tier             Tier
	explainer        Explainer
}

type listener struct {
	id     int32
	weight int64
}

// links is what a literal sets off besides clauses.
type links struct {
	listeners   []listener
	groups      []int32
	differences []int32
}

type queue struct {
	ids  []int32
	head int
}

// A level with this many events is searched for a cycle, and again as it
// grows; with maxEvents more than there are variables it is condensed.
const (
	firstPatience = 1 << 10
	maxEvents     = 1 << 19
)

// Add registers a propagator and schedules its first run.
func (s *Solver) Add(p Propagator, tier Tier) ID {
	explainer, _ := p.(Explainer)
	s.propagators = append(s.propagators, p)
	s.states = append(s.states, state{threshold: math.MaxInt64, tier: tier, explainer: explainer})
	id := int32(len(s.states) - 1)
	s.schedule(id)
	s.allocate(200)
	return ID(id)
}

// OnMin wakes the propagator when the lower bound of any of the views rises.
func (s *Solver) OnMin(id ID, views ...View) {
	for _, x := range views {
		s.listeners[x] = append(s.listeners[x], listener{id: int32(id)})
	}
	s.allocate(32 * len(views))
}

// OnBounds wakes the propagator when either bound of any of the views moves.
func (s *Solver) OnBounds(id ID, views ...View) {
	for _, x := range views {
		s.OnMin(id, x, x.Neg())
	}
}

// OnTrue wakes the propagator when l becomes true.
func (s *Solver) OnTrue(id ID, l Lit) { s.listen(l, listener{id: int32(id)}) }

func (s *Solver) listen(l Lit, who listener) {
	if s.values[l] == 0 {
		k := s.linksOf(l)
		k.listeners = append(k.listeners, who)
	}
}

func (s *Solver) linksOf(l Lit) *links {
	if s.links[l] == 0 {
		s.links[l] = int32(len(s.linked))
		s.linked = append(grow.Room(s.linked, 1), links{})
		s.allocate(100)
	}
	s.allocate(24)
	return &s.linked[s.links[l]]
}

// AddAtMostOne lets at most one of the literals hold. One that occurs twice is false.
func (s *Solver) AddAtMostOne(lits []Lit) {
	const maxPairwise = 4
	if len(lits) <= maxPairwise {
		for i, l := range lits {
			for _, other := range lits[:i] {
				s.AddClause(l.Not(), other.Not())
			}
		}
		return
	}
	id := int32(len(s.groups))
	s.groups = append(s.groups, lits)
	for i, l := range lits {
		if s.IsTrue(l) {
			for j, other := range lits {
				if j != i {
					s.AddClause(other.Not())
				}
			}
			return
		}
		k := s.linksOf(l)
		if n := len(k.groups); n > 0 && k.groups[n-1] == id {
			s.AddClause(l.Not())
		}
		k.groups = append(k.groups, id)
	}
}

func (s *Solver) schedule(id int32) {
	if st := &s.states[id]; !st.queued {
		st.queued = true
		q := &s.queues[st.tier]
		q.ids = append(q.ids, id)
	}
}

func (s *Solver) notify(listeners []listener, step int64) {
	s.work += 7 * int64(len(listeners))
	for _, who := range listeners {
		st := &s.states[who.id]
		if st.slack -= who.weight * step; st.slack < st.threshold && !st.queued {
			if c := s.values[st.condition]; c > 0 || c == 0 && st.slack < 0 {
				s.schedule(who.id)
			}
		}
	}
}

func (s *Solver) refund(listeners []listener, step int64) {
	for _, who := range listeners {
		s.states[who.id].slack += who.weight * step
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
	s.work += 5 * int64(len(s.states))
	for id := range s.states {
		s.schedule(int32(id))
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

func (s *Solver) nextScheduled(dearest Tier) Propagator {
	for t := range dearest + 1 {
		q := &s.queues[t]
		if q.head == len(q.ids) {
			continue
		}
		id := q.ids[q.head]
		if q.head++; 2*q.head >= len(q.ids) {
			q.ids, q.head = q.ids[:copy(q.ids, q.ids[q.head:])], 0
		}
		s.states[id].queued = false
		return s.propagators[id]
	}
	return nil
}

// Propagate reaches a fixed point, or returns false on a conflict.
func (s *Solver) Propagate() bool { return s.PropagateUpTo(Costly) }

// PropagateUpTo leaves the dearer propagators due. It is not for the root.
func (s *Solver) PropagateUpTo(dearest Tier) bool {
	for s.drain() {
		p := s.nextScheduled(dearest)
		if p == nil {
			if len(s.levels) == 0 {
				s.settleRoot()
			}
			return true
		}
		if s.Charge(30); !p.Propagate(s) {
			break
		}
	}
	return false
}

// drain handles the pending literals and bounds, but runs no propagator.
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
			if !s.followBound() {
				return false
			}
		case s.levelSize() > maxEvents+4*len(s.values)+4*len(s.lower):
			s.condense()
		default:
			return true
		}
	}
	return false
}

func (s *Solver) levelSize() int {
	if len(s.levels) == 0 {
		return len(s.events)
	}
	return len(s.events) - s.levels[len(s.levels)-1].events
}

func (s *Solver) followLiterals() bool {
	pending := s.kernel.Trail()[s.litHead:]
	s.Charge(20*len(pending) + int(s.kernel.Work()))
	for _, l := range pending {
		s.litHead++
		if k := s.links[l]; k != 0 && !s.follow(Lit(l), &s.linked[k]) {
			return false
		}
	}
	return true
}

func (s *Solver) follow(l Lit, k *links) bool {
	s.notify(k.listeners, 1)
	for _, g := range k.groups {
		s.work += 3 * int64(len(s.groups[g]))
		for _, other := range s.groups[g] {
			if s.values[other] >= 0 && other != l && !s.Assign(other^1, Reason{byLiteral, int32(l)}) {
				return false
			}
		}
	}
	for _, d := range k.differences {
		if !s.activate(d) {
			return false
		}
	}
	return true
}

func (s *Solver) followBound() bool {
	e := &s.events[s.eventHead]
	x, newest := e.view, s.latest[e.view] == int32(s.eventHead)
	s.eventHead++
	s.notify(s.listeners[x], e.now-e.old)
	s.Charge(40)
	if !newest {
		return true
	}
	if size := s.levelSize(); size > s.patience {
		if s.patience = size + size/8; !s.checkCycle(x) {
			return false
		}
	}
	return s.pushFrom(x)
}
