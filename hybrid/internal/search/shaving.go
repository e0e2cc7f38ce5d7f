package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/stepping"
)

// shavingConflicts is the budget for one end of a domain, in the first round.
const shavingConflicts = 10

// shaver assumes that a variable lies at one end of its domain, and cuts that end off
// if a short search refutes it (Martin and Shmoys, "A new approach to computing optimal
// schedules for the job-shop scheduling problem", 1996). Each round over the variables
// searches longer, and half of the effort goes to the cost.
type shaver struct {
	*search
	// end counts through the two ends of each decision variable, round after round.
	end        int
	step, cost stepping.Step
}

func (sh *shaver) run(budget int64) {
	if sh.Flat.Objective != nil {
		budget = (budget + 1) / 2
		sh.repeat(budget, func(left int64) { sh.shaveCost(&sh.cost, min(left, sh.longestAbsence())) })
	}
	if len(sh.decisions) > 0 {
		sh.repeat(budget, sh.shaveVariable)
	}
}

func (sh *shaver) shaveVariable(budget int64) {
	round, v := sh.end/2/len(sh.decisions), sh.decisions[sh.end/2%len(sh.decisions)]
	lo, hi := sh.Bounds(v)
	sh.Solver.Charge(100)
	if lo == hi {
		sh.end++
		return
	}
	end := sh.AtMost(v, sh.step.Above(lo, hi))
	if sh.end%2 == 1 {
		end = sh.AtMost(v, sh.step.Below(lo, hi)-1).Not()
	}
	outcome := sh.attempt(lcg.Plan{Assume: []lcg.Atom{end}, Conflicts: shavingConflicts * int64(round+1), Work: budget})
	switch {
	case outcome == lcg.Blocked:
		sh.step.Succeeded(1)
	case sh.step.Size() > 1:
		sh.step.Undecided()
	default:
		sh.end++
	}
}

// shaveCost tries to refute the lowest costs, at the root.
func (s *search) shaveCost(step *stepping.Step, budget int64) {
	limit := step.Above(s.Solver.Min(s.Cost), s.Solver.Max(s.Cost))
	switch s.attempt(lcg.Plan{Assume: []lcg.Atom{s.Cost.AtMost(limit)}, Conflicts: noConflictLimit, Work: budget}) {
	case lcg.Blocked:
		step.Succeeded(1)
	case lcg.Solved:
		step.Overshot()
	default:
		step.Undecided()
	}
}
