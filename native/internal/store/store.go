// Package store holds the state of a search: domains, literals, clauses, the
// trail that undoes changes, and the queues that run propagators to a fixpoint.
//
// A method that narrows a domain returns false if nothing would be left. The
// store is then fit only for [Store.Pop].
package store

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
)

// Var is a variable. Those of the flat model keep their numbers.
type Var = flat.Var

// workPerReport is about a millisecond.
const workPerReport = 1_000_000

// Store is the state of one search.
type Store struct {
	// Work counts effort in units of about a nanosecond.
	Work int64
	// Runs counts the calls of propagators.
	Runs int64
	// Thorough runs redundant propagators however little they achieve.
	Thorough bool
	// Patience, if not 0, is how many times one Propagate may run each propagator,
	// on average, before it gives up. It then sets GaveUp and returns false.
	Patience int64
	GaveUp   bool

	domains   []domain
	large     []largeDomain
	listeners []listeners
	words     int

	trails
	literals
	clauses
	scheduler

	report   func(work int64) bool
	reported int64
}

// New returns a store with the given variables. It tells report of its work,
// and once that returns false it unwinds to [Run].
func New(domains []csp.Domain, report func(work int64) bool) *Store {
	s := &Store{
		report:    report,
		domains:   make([]domain, 0, len(domains)+1),
		listeners: make([]listeners, 0, len(domains)+1),
	}
	s.newAtom(flat.True)
	s.truth[True] = true
	for _, d := range domains {
		s.NewVar(d)
	}
	return s
}

// Vars returns the number of variables.
func (s *Store) Vars() int { return len(s.domains) }

// Spend counts work, and is the point at which a search can be interrupted.
func (s *Store) Spend(work int) {
	if s.Work += int64(work); s.Work-s.reported >= workPerReport {
		s.reportWork()
	}
}

type interruption struct{}

func (s *Store) reportWork() {
	work := s.Work - s.reported
	s.reported = s.Work
	if !s.report(work) {
		panic(interruption{})
	}
}

// Run calls f, and returns csp.ErrStopped if a store was interrupted within it.
// Unwinding means that no caller can mistake an interruption for a failure.
func Run(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interruption:
			err = csp.ErrStopped
		default:
			panic(cause)
		}
	}()
	return f()
}
