package encode

import (
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/stepping"
)

// ascentTurnsPerRun makes the turns grow with the run, so that the search from below
// and the one from above both get to go deep.
const ascentTurnsPerRun = 8

// ascent works on an objective of one variable from below, for half of the time. Such
// a variable is often the length of a plan, and a tight limit on it fixes so much that
// the best plan is easier to find than a long one (Rintanen, "Evaluation strategies for
// planning as satisfiability", 2004).
type ascent struct {
	*descent
	// most is the greatest sum that the objective can have.
	most int64
	rise stepping.Step
	// began is the work before the search, and spent the ascent's part of the work since.
	began, spent int64
	firstTurn    int64
}

// newAscent returns nil where there is none to make.
func newAscent(d *descent) (*ascent, error) {
	firstTurn := int64(params.AscentTurn.In(d.worker.Params))
	if firstTurn == 0 || len(d.model.Objective.Terms) != 1 || !d.incremental() || d.Proof != nil {
		return nil, nil
	}
	a := &ascent{descent: d, firstTurn: firstTurn}
	_, a.most = d.clauses.CostRange()
	// The objective is encoded for limits up to the first one that is asked for.
	_, err := d.clauses.CostAtMost(a.most - 1)
	a.began = d.work()
	return a, err
}

func (a *ascent) turn() int64 { return max(a.firstTurn, (a.work()-a.began)/ascentTurnsPerRun) }

// due reports whether it is a turn behind the search from above.
func (a *ascent) due() bool {
	return a != nil && a.lower < min(a.upper, a.most) && a.work()-a.began-2*a.spent >= a.turn()
}

// climb tries one low limit, for a turn.
func (a *ascent) climb() error {
	start := a.work()
	limit := a.rise.Above(a.lower, min(a.upper, a.most))
	reached, err := a.clauses.CostAtMost(limit)
	if err != nil {
		return err
	}
	deadline := start + a.turn()
	a.pause = func() bool { return a.work() > deadline }
	status, err := a.decide(reached)
	switch status {
	case dimacs.Unsatisfiable:
		a.lower = limit + 1
		a.rise.Succeeded(1)
	case dimacs.Satisfiable:
		a.rise.Overshot()
	default:
		a.rise.Undecided()
	}
	a.spent += a.work() - start
	return err
}
