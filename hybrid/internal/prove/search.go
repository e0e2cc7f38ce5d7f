package prove

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

const (
	// The first turn is the work of a few milliseconds, and each round's is a quarter more.
	firstTurn, turnGrowth = 4_000_000, 4
	// longestTurn lets the search for a bound hear in time that it must end.
	longestTurn = 200_000_000
	// conflictsPerRanking keeps the ranking of the variables fresh.
	conflictsPerRanking = 200
	noConflictLimit     = 1 << 40
)

// search gives its strategies equal turns, since a refutation shows no gain until it ends.
type search struct {
	job     Job
	model   *pose.Model
	solver  *lcg.Solver
	journal *journal.Journal
	// built is the work that was done before the search.
	built      int64
	strategies []func(budget int64)
	// For a bound, goal is the least cost to show. The search assumes one below a target on the way there.
	cost         lcg.View
	goal, stride int64

	counterexample []int64
}

func newSearch(job Job, m *pose.Model, j *journal.Journal) *search {
	s := &search{job: job, model: m, solver: m.Solver, journal: j, built: m.Solver.Work(), cost: lcg.NoView}
	if job.Bound != nil {
		s.cost, s.goal = m.View(m.Graph.Costs()[0]), *job.Bound*m.Graph.Sign(0)
		s.stride = max(s.goal-s.solver.Min(s.cost), 1)
		m.Settle()
	}
	weighted := newWeighted(m)
	s.strategies = []func(int64){
		s.byActivity(lcg.Plan{Restarts: lcg.Glucose}),
		func(budget int64) {
			s.repeat(budget, func() lcg.Plan {
				weighted.rank()
				return lcg.Plan{Brancher: weighted, Restarts: lcg.Luby, Conflicts: conflictsPerRanking}
			})
		},
		s.byActivity(lcg.Plan{Restarts: lcg.Luby}),
	}
	if params.Relaxation.In(job.Params) {
		s.strategies = append(s.strategies, (&relaxing{search: s}).run)
	}
	if params.RelaxationForced.In(job.Params) {
		slices.Reverse(s.strategies)
	}
	return s
}

// byActivity returns a strategy that goes on with its own activities and phases.
func (s *search) byActivity(plan lcg.Plan) func(budget int64) {
	var focus cdcl.Focus
	plan.Conflicts = noConflictLimit
	return func(budget int64) {
		if s.goesOn() {
			s.solver.RestoreFocus(&focus)
		}
		s.repeat(budget, func() lcg.Plan { return plan })
		if s.goesOn() {
			s.solver.SaveFocus(&focus)
		}
	}
}

// run searches until the root has the claim, and otherwise returns a counterexample.
func (s *search) run() []int64 {
	for turn := int64(firstTurn); s.goesOn(); turn = min(turn+turn/turnGrowth, longestTurn) {
		for _, strategy := range s.strategies {
			strategy(turn)
		}
		s.stride = max(s.stride/2, 1)
	}
	return s.counterexample
}

// goesOn returns to the root, and reports whether anything is left to do.
func (s *search) goesOn() bool {
	if s.counterexample != nil || !s.solver.Restart() {
		return false
	}
	return s.cost == lcg.NoView || s.solver.Min(s.cost) < s.goal && (s.job.Enough == nil || !s.job.Enough())
}

// repeat searches from the root by the plans that it gets, until the budget is used up.
func (s *search) repeat(budget int64, next func() lcg.Plan) {
	for end := s.solver.Work() + budget; s.solver.Work() < end && s.goesOn(); {
		plan := next()
		plan.Work = max(end-s.solver.Work(), 1)
		if s.cost != lcg.NoView {
			s.stride = min(s.stride, s.goal-s.solver.Min(s.cost))
			plan.Assume = []lcg.Atom{s.cost.AtMost(s.solver.Min(s.cost) + s.stride - 1)}
		}
		switch s.solver.Search(plan) {
		case lcg.Solved:
			s.counterexample = s.model.Solution()
		case lcg.Blocked:
			s.stride *= 2
		case lcg.Paused, lcg.Refuted:
		}
	}
}
