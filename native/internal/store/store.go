// Package store holds the state of a search: domains, literals, clauses, the
// trail that undoes changes, and the queues that run propagators to a fixpoint.
//
// A method that narrows a domain returns false if nothing would be left. The
// store is then fit only for [Store.Pop]. A store is used inside [work.Run]: a stop
// unwinds to there, so that no caller can mistake it for a failure.
package store

import (
	"math/bits"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Var is a variable. Those of the flat model keep their numbers.
type Var = flat.Var

// bytesPerVar covers a domain, its listeners and the search's weights.
const bytesPerVar = 200

// Store is the state of one search.
type Store struct {
	Meter *work.Meter
	// Runs counts the calls of propagators.
	Runs int64
	// Assigned counts the variables that have come down to one value, at a fixpoint.
	Assigned int
	// RoundLimit, if not 0, is how many times one Propagate may run each propagator,
	// on average. Beyond that it sets Truncated and returns false, which proves nothing.
	RoundLimit int64
	Truncated  bool

	domains   []domain
	large     []largeDomain
	listeners []listeners
	// words counts the bit sets of the large domains, of which bitSpan is the widest.
	words   int
	bitSpan int64

	trails
	literals
	clauses
	scheduler
}

// New returns a store with the given variables.
func New(domains []csp.Domain, meter *work.Meter, tunables params.Values) *Store {
	meter.Reserve(bytesPerVar * int64(len(domains)))
	s := &Store{
		Meter:     meter,
		domains:   make([]domain, 0, len(domains)+1),
		listeners: make([]listeners, 0, len(domains)+1),
		bitSpan:   int64(params.NativeBitSpan.In(tunables)),
	}
	s.backOff = params.NativeBackOff.In(tunables)
	s.newAtom(flat.True)
	s.truth[True] = true
	for _, d := range domains {
		s.NewVar(d)
	}
	return s
}

// Vars returns the number of variables.
func (s *Store) Vars() int { return len(s.domains) }

// Charge counts work, and is the point at which a search can be stopped.
func (s *Store) Charge(work int) { s.Meter.Charge(int64(work)) }

// Slowdown returns the nanoseconds that a unit of work takes. Work is counted as for a
// store in the cache, and takes a quarter longer each time that the store doubles beyond.
func (s *Store) Slowdown() float64 {
	const cacheBytes, perDoubling, slowest = 1 << 20, 0.25, 2.5
	const perVar, perPropagator, perLiteral, perTrailEntry = 128, 100, 50, 30
	bytes := perVar*len(s.domains) + perPropagator*len(s.entries) + perLiteral*len(s.truth) + 4*len(s.arena) +
		perTrailEntry*(cap(s.domainTrail)+cap(s.wordTrail)) + segmentBytes*(s.domainSegments.count()+s.wordSegments.count())
	return min(1+perDoubling*float64(bits.Len(uint(bytes/cacheBytes))), slowest)
}

// Work returns the work so far.
func (s *Store) Work() int64 { return s.Meter.Total() }
