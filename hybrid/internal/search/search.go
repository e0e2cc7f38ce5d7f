// Package search steers the hybrid engine. Named strategies take turns on one
// solver, so each gains from what the others learn: ways to branch, neighbourhoods
// of the best solution, and lower bounds. docs/engines/search.md is the overview.
package search

import (
	"cmp"
	"errors"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/hybrid/internal/steer"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/presolve"
	"github.com/tandem-csp/tandem/internal/search/lns"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// noConflictLimit is a budget that no search reaches, and that can be added to.
	noConflictLimit = 1 << 40
	// A turn may overrun its budget by the work so far divided by overrunsPerRun. That
	// lets a long descent reach its solution, and delays the others by a quarter at most.
	overrunsPerRun = 4
)

// Job is a flat model to search.
type Job struct {
	Flat   *flat.Model
	Worker *worker.Worker
	Seed   uint64
	// Build states a model in a new solver.
	Build func(*flat.Model, *work.Meter) *post.Model
}

// search is a solver, with what all strategies know about the state of the search.
type search struct {
	steer.Model
	job    Job
	params params.Values
	// meter counts from the building of this solver on, and adds to the worker's.
	meter     *work.Meter
	buildWork int64
	journal   worker.Journal
	random    *rand.Rand
	// nested marks a helper of another search, which reads its results. It has no
	// monitor and no journal.
	nested  bool
	monitor csp.Monitor

	// decisions holds the variables that describe a solution.
	decisions []flat.Var
	// candidates holds those of them that neighbourhoods keep or free.
	candidates []flat.Var
	// best is the value of each flat variable in the solution that guides the search,
	// or nil. That may be another engine's, and then need not be one of this model.
	best []int64
	// solutions counts those found here.
	solutions int64
	done      bool
	// deadline is the work at which the present turn must end, its overrun included.
	deadline int64
	// declared is a buffer for the monitor.
	declared []int64

	objective
	sharing
	// splitter, if not nil, confines the complete strategies to a cube.
	splitter *splitter
}

// newSearch builds the solver. The caller flushes its meter when it is done with it.
func newSearch(job Job) *search {
	w := job.Worker
	s := &search{job: job, params: w.Params, journal: w.Journal, monitor: w.Monitor, nested: w.Monitor == nil}
	s.meter = w.Meter.Within(math.MaxInt64, nil)
	s.job.Seed = seedFor(job.Seed, w.Role)
	s.random = rand.New(rand.NewPCG(s.job.Seed, 1))
	s.Model = steer.New(job.Build(job.Flat, s.meter), w.Shape)
	s.Solver.Restart()
	s.Solver.Randomize(s.job.Seed)
	s.decisions = slices.DeleteFunc(lns.Decisions(s.Flat), s.Fixed)
	if s.Flat.Objective != nil {
		s.prepareObjective()
	}
	s.buildWork = s.work()
	return s
}

// seedFor keeps two workers apart even if they are given one seed.
func seedFor(seed uint64, role worker.Role) uint64 {
	if role == worker.Mix {
		return seed
	}
	hash := fnv.New64a()
	hash.Write([]byte(role))
	return seed ^ hash.Sum64()
}

// helperJob returns the job of a nested search.
func (s *search) helperJob(m *flat.Model, tunables params.Values) Job {
	w := &worker.Worker{Brief: worker.Brief{Params: tunables}, Meter: s.meter}
	if m == s.Flat {
		w.Shape = s.Shape
	}
	return Job{Flat: m, Worker: w, Seed: s.random.Uint64(), Build: s.job.Build}
}

// partJob returns the job of a nested search of a part of the model.
func (s *search) partJob(part *presolve.Result, tunables params.Values) Job {
	job := s.helperJob(part.Model, tunables)
	job.Worker.Shape = s.Shape.Through(part)
	return job
}

// withinMemory runs a helper, and reports false if that ran out of memory. The
// search can do without it, so only other stops are passed on.
func (s *search) withinMemory(helper func()) bool {
	err := work.Run(func() error {
		helper()
		return nil
	})
	if err != nil && (s.meter.Err() != nil || !errors.Is(err, csp.ErrTooLarge)) {
		work.Abort(err)
	}
	return err == nil
}

// roomForCopy reports whether a second solver like this one fits, with room to grow.
func (s *search) roomForCopy() bool {
	// Learnt clauses soon take several times what a new solver does.
	const growth = 4
	bytes, limit := s.Solver.Memory()
	return s.meter.Fits(growth*bytes) && (limit == 0 || 2*growth*bytes < limit)
}

// warmedUp reports whether some work has reached the delay that is due before a costly
// step. Tests shorten all such delays at once.
func (s *search) warmedUp(work, due int64) bool {
	return float64(work) >= params.SearchWarmUp.In(s.params)*float64(due)
}

func (s *search) work() int64 { return s.meter.Total() }

// repeat calls step at the root, with the work that is left, until the budget is
// used up or the search is over.
func (s *search) repeat(budget int64, step func(left int64)) {
	end := s.work() + budget
	s.deadline = end + s.work()/overrunsPerRun
	for s.work() < end && s.restart() {
		step(max(end-s.work(), 1))
	}
}

// overdue reports whether the turn should end, even in the middle of a success.
func (s *search) overdue() bool { return s.work() > s.deadline }

// untilOverdue returns the budget of a search that may overrun the turn.
func (s *search) untilOverdue() int64 { return max(s.deadline-s.work(), 1) }

// searching returns the turn of a complete strategy that always has the same plan.
func (s *search) searching(p lcg.Plan) func(budget int64) {
	return func(budget int64) {
		s.repeat(budget, func(left int64) {
			plan := p
			if s.best == nil && p.Phases == lcg.BestSolution && p.Restarts == lcg.Luby {
				plan.Phases = lcg.LongestTrail
			}
			s.searchOnce(plan, left)
		})
	}
}

// searchOnce runs a complete strategy from the root, within the worker's cube.
func (s *search) searchOnce(p lcg.Plan, budget int64) {
	p.Conflicts, p.Work = cmp.Or(p.Conflicts, noConflictLimit), min(budget, s.syncInterval())
	if s.splitter == nil {
		s.attempt(p)
	} else {
		s.splitter.attempt(p)
	}
}

// attempt runs one search from the root, and follows up on a solution.
func (s *search) attempt(p lcg.Plan) lcg.Outcome {
	p = s.bounded(p)
	outcome := s.Solver.Search(p)
	if outcome == lcg.Solved {
		s.record()
		s.stepObjective(p)
	}
	return outcome
}

// bounded returns a plan that also ends during a long descent. By itself, a plan checks
// its work only at conflicts. The descent to a first solution is never cut short.
func (s *search) bounded(p lcg.Plan) lcg.Plan {
	p.Work = max(p.Work, 1)
	if p.Until == nil && s.best != nil {
		end := s.work() + s.work()/overrunsPerRun + p.Work
		p.Until = func() bool { return s.work() > end }
	}
	return p
}

// restart returns to the root, takes over what other workers have found, and reports
// whether anything is left to do.
func (s *search) restart() bool {
	if s.done || !s.Solver.Restart() {
		return false
	}
	s.synchronise()
	if s.Flat.Objective == nil {
		return s.Solver.Restart()
	}
	return s.tightenCost()
}

// readSolution copies the solver's solution to best.
func (s *search) readSolution() {
	if s.best == nil {
		s.best = make([]int64, len(s.Flat.Domains))
	}
	for v := range s.best {
		s.best[v], _ = s.Bounds(flat.Var(v))
	}
	s.Solver.Charge(8 * len(s.best))
}

// record takes the solver's solution. Without an objective, that ends the search.
func (s *search) record() {
	s.readSolution()
	s.publish(s.best)
	if s.Flat.Objective != nil {
		s.followSolution()
	}
}

// publish passes a solution of the flat model to the monitor.
func (s *search) publish(values []int64) {
	s.solutions++
	if s.Flat.Objective == nil {
		s.done = true
	} else {
		s.noteGain(s.sumOf(values))
	}
	if s.nested {
		return
	}
	s.declared = s.Flat.Project(func(v flat.Var) int64 { return values[v] }, s.declared)
	if !s.monitor.Found(s.declared) {
		work.Abort(csp.ErrStopped)
	}
	// The monitor checks each solution against the whole model.
	s.Solver.Charge(50 * len(s.Flat.Constraints))
}

func (s *search) reportStats() {
	s.monitor.Stat("conflicts", s.Solver.Conflicts())
	s.monitor.Stat("decisions", s.Solver.Decisions())
}
