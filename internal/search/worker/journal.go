package worker

// Journal hears what a worker is doing, for the log and its closing table.
type Journal interface {
	// Strategy names the strategy that earns the solutions and bounds from now on.
	// It is cheap to call.
	Strategy(name string)
	// Tally replaces the row of that kind and name. A run may be left behind when
	// it is stopped, so tally after each turn and not only at the end.
	Tally(Tally)
}

// Tally is what one part of a worker has cost and earned so far.
type Tally struct {
	// Kind is "strategy", "propagator" or "pass".
	Kind, Name  string
	Work, Calls int64
	// Earned counts a strategy's improvements of solution or bound, a propagator's
	// prunings and conflicts, and a pass's reductions.
	Earned int64
}

type unread struct{}

func (unread) Strategy(string) {}
func (unread) Tally(Tally)     {}
