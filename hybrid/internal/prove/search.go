package prove

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

const (
	// The first turn is the work of a few milliseconds, and each round's is a quarter more.
	firstTurn, turnGrowth = 3_000_000, 4
	// longestTurn lets the search for a bound hear in time that it must end.
	longestTurn = 200_000_000
	// leastShare keeps a strategy that has shown no gain in the running.
	leastShare = 0.1
	// conflictsPerRanking keeps the ranking of the variables fresh.
	conflictsPerRanking = 200
	noConflictLimit     = 1 << 40
)

// search lets strategies take turns on one solver.
type search struct {
	job        Job
	model      *pose.Model
	solver     *lcg.Solver
	journal    *journal.Journal
	strategies []strategy
	// For a bound, goal is the least cost to show. The search assumes that the cost is less than a
	// stride above what it has shown, and halves the stride when that takes long.
	cost         lcg.View
	goal, stride int64

	counterexample []int64
}

type strategy struct {
	// run starts at the root, and returns its share of the next turns. Plain branching always
	// asks for 1, since a refutation shows no gain until it ends.
	run   func(budget int64) (share float64)
	share float64
	// credit is the work that it may still do.
	credit int64
}

func newSearch(job Job, m *pose.Model, j *journal.Journal) *search {
	s := &search{job: job, model: m, solver: m.Solver, journal: j, cost: lcg.NoView}
	if job.Bound != nil {
		s.cost, s.goal = m.View(m.Graph.Costs()[0]), *job.Bound*m.Graph.Sign(0)
		s.stride = max(s.goal-s.solver.Min(s.cost), 1)
		m.Settle()
	}
	add := func(wanted bool, run func(int64) float64) {
		if wanted {
			s.strategies = append(s.strategies, strategy{run: run, share: 1})
		}
	}
	// Tests have small models meet the costly strategies first.
	forced, relax := params.RelaxationForced.In(job.Params), params.Relaxation.In(job.Params)
	optimising := job.Model.Objective != nil && (job.Best != nil || job.Bound != nil) && params.CoreShare.In(job.Params) > 0
	add(params.PresolveParity.In(job.Params), s.eliminate)
	add(relax && forced, (&relaxing{search: s}).run)
	add(optimising && forced, (&cores{search: s}).run)
	add(true, s.byActivity(lcg.Plan{Restarts: lcg.Glucose}))
	add(true, s.byWeight())
	add(true, s.byActivity(lcg.Plan{Restarts: lcg.Luby}))
	add(optimising && !forced, (&cores{search: s}).run)
	if relax && !forced {
		// To set it up takes about as long as it took to state the model.
		s.strategies = append(s.strategies, strategy{run: (&relaxing{search: s}).run, share: 1, credit: -s.solver.Work()})
	}
	return s
}

// byActivity returns a strategy that goes on with its own activities and phases.
func (s *search) byActivity(plan lcg.Plan) func(budget int64) float64 {
	var focus cdcl.Focus
	plan.Conflicts = noConflictLimit
	return func(budget int64) float64 {
		s.solver.RestoreFocus(&focus)
		if s.repeat(budget, func() lcg.Plan { return plan }); s.goesOn() {
			s.solver.SaveFocus(&focus)
		}
		return 1
	}
}

func (s *search) byWeight() func(budget int64) float64 {
	weighted := newWeighted(s.model)
	return func(budget int64) float64 {
		s.repeat(budget, func() lcg.Plan {
			weighted.rank()
			return lcg.Plan{Brancher: weighted, Restarts: lcg.Luby, Conflicts: conflictsPerRanking}
		})
		return 1
	}
}

// run searches until the root has the claim, and otherwise returns a counterexample.
func (s *search) run() []int64 {
	for turn := int64(firstTurn); s.goesOn(); turn = min(turn+turn/turnGrowth, longestTurn) {
		for i := range s.strategies {
			next := &s.strategies[i]
			if next.credit += int64(next.share * float64(turn)); next.credit >= turn/2 && s.goesOn() {
				start := s.solver.Work()
				next.share = next.run(next.credit)
				next.credit = min(next.credit-(s.solver.Work()-start), 0)
			}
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
		if s.attempt(plan) == lcg.Blocked {
			s.stride *= 2
		}
	}
}

// attempt runs a plan under which any solution is against the claim.
func (s *search) attempt(plan lcg.Plan) lcg.Outcome {
	outcome := s.solver.Search(plan)
	if outcome == lcg.Solved {
		s.counterexample = s.model.Solution()
	}
	return outcome
}
