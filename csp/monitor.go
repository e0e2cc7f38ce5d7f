package csp

import "errors"

// Status is what is known about a model after a search.
type Status uint8

// The statuses. Satisfiable is a solution without a proof that it is optimal.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
	Optimal
)

// String returns the status as a competition's "s" line spells it.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "SATISFIABLE"
	case Unsatisfiable:
		return "UNSATISFIABLE"
	case Optimal:
		return "OPTIMUM FOUND"
	}
	return "UNKNOWN"
}

var (
	// ErrStopped is what an engine returns when its [Monitor] or its context
	// ended the search.
	ErrStopped = errors.New("the search was stopped")
	// ErrTooLarge is wrapped by the error of an engine that would pass a limit
	// on size or memory.
	ErrTooLarge = errors.New("too large")
)

// Monitor follows and steers one run of an engine. The engine calls it from
// one goroutine at a time, and any call may block while other engines work.
//
// An engine returns nil once it has shown that nothing is left to report: no
// further solution when it enumerates, and otherwise none at all or none that
// is better than the incumbent. Engines take objectives with one value;
// package solve breaks a LexOf objective into such.
type Monitor interface {
	// Spend is called about once a millisecond, in every phase, with the work
	// done since the last call. Work is counted, not timed, in units of roughly
	// a nanosecond, so that runs repeat exactly. False stops the engine.
	Spend(work int64) bool
	// Found reports a solution, and does not keep the slice. False stops the
	// engine.
	Found(values []int64) bool
	// Incumbent returns the best solution that any engine has found for an
	// optimisation problem, with its cost, or nil. It is cheap to call. The
	// slice never changes.
	Incumbent() (values []int64, cost int64)
	// Bound reports that no solution has a better cost than this.
	Bound(cost int64)
	// Stat sets a statistic, such as "nodes", to its current value.
	Stat(name string, value int64)
}
