package solve

import "math"

// Progress is the state of a running search.
type Progress struct {
	// Cost is that of the best solution so far, or nil.
	Cost []int64
	// Bound is as in [Result].
	Bound *int64
	// Failures counts the dead ends and conflicts that engines have reported.
	Failures int64
}

// Gap returns the distance between cost and bound, as a fraction of the larger, and
// false when either is missing.
func (p Progress) Gap() (float64, bool) {
	if p.Cost == nil || p.Bound == nil {
		return 0, false
	}
	cost, bound := float64(p.Cost[0]), float64(*p.Bound)
	return math.Abs(cost-bound) / max(math.Abs(cost), math.Abs(bound), 1), true
}

// Event is a step of a running search.
type Event struct {
	Kind EventKind
	// Worker names who took the step. Strategy may be empty.
	Worker, Strategy string
	// Progress is the state after the step.
	Progress
	// Reason says why a worker left.
	Reason error
	// Shape describes routes or a schedule that a worker has found in the model.
	Shape string
}

// EventKind says what an [Event] is about.
type EventKind string

// The kinds of event. A worker leaves when it refuses the problem, gives up, fails
// or has no room in memory.
const (
	SolutionEvent EventKind = "solution"
	BoundEvent    EventKind = "bound"
	LeaveEvent    EventKind = "left"
	ShapeEvent    EventKind = "shape"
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
