package search

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// workPerSync is the work that must pass for each unit spent on synchronising, so that
	// a stream of solutions or clauses takes at most a fifth of the worker's effort.
	workPerSync = 4
	// A worker that has others to hear from returns to the root after shortestSyncInterval,
	// a few milliseconds, or after the work so far divided by syncsPerRun if that is more.
	// So news is at most 1% late, and long runs are seldom interrupted.
	shortestSyncInterval = 4_000_000
	syncsPerRun          = 100
	// Imported clauses stay for good, and would in the end swamp the solver's own. So the
	// longest that is taken is halved after importStep of them, falls to a third after
	// twice as many, and so on down to single literals.
	importStep = 10_000
)

// sharing is the state of the exchange with other workers, as in ManySAT (Hamadi,
// Jabbour and Sais, 2009).
type sharing struct {
	// link is nil for a worker that stands alone.
	link *worker.Link
	// nextSync is the work from which synchronising is due again.
	nextSync int64
	imported int
}

// join starts to send the short learnt clauses.
func (s *search) join(e *worker.Exchange) {
	s.link = e.Join()
	s.ExportClauses(params.SharedLength.In(s.params), func(clause []flat.Lit) { s.link.Send(clause, false) })
}

// syncInterval is the work that a search may do away from the root.
func (s *search) syncInterval() int64 {
	if s.link == nil {
		return math.MaxInt64
	}
	return max(shortestSyncInterval, s.work()/syncsPerRun)
}

// synchronise takes over what others have found, at the root.
//
// The order matters. Suppose that the incumbent costs 10, so that another worker has
// derived x = 0 from cost <= 9. The incumbent may have x = 1, so it is replayed before
// that fact comes in. And x = 0 may imply cost >= 12, which is no valid bound, so the
// upper bound is read after the fact has come in: it is then 9, and the search is over.
func (s *search) synchronise() {
	start := s.work()
	if s.nested || start < s.nextSync {
		return
	}
	if s.Flat.Objective != nil {
		s.adoptIncumbent()
	}
	if s.link != nil && s.Solver.Restart() {
		s.exchangeClauses()
		if s.Flat.Objective != nil {
			s.upperBound = s.cutoff()
		}
	}
	s.nextSync = s.work() + workPerSync*(s.work()-start)
}

func (s *search) exchangeClauses() {
	longest := params.SharedLength.In(s.params)
	if longest > 0 {
		s.ExportRoot(func(fact flat.Lit) { s.link.Send([]flat.Lit{fact}, false) })
	}
	received := false
	s.link.Sync(func(clause []flat.Lit, essential bool) {
		s.Solver.Charge(10)
		wanted := essential || len(clause) <= max(longest*importStep/(importStep+s.imported), 1)
		if !wanted || s.Solver.Refuted() {
			return
		}
		s.Import(clause)
		received = true
		if len(clause) > 1 {
			s.imported++
		}
	})
	// The others can derive the consequences themselves, so they are not sent back.
	if received && s.Solver.Restart() {
		s.ExportRoot(func(flat.Lit) {})
	}
}
