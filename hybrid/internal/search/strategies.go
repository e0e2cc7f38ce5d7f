package search

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// strategy is one use of the solver, with its part of the effort.
type strategy struct {
	run   func(work int64)
	share func() float64
	// success is how many of its recent turns improved the solution, and rate by
	// how much for a unit of work.
	success, rate float64
	// used is its work, each turn divided by the share at the time.
	used float64
}

// portfolio lets the strategies take turns.
type portfolio struct {
	*search
	strategies []*strategy
	walk       *walk
}

// Solve finds one solution or, with an objective, ever better ones. It may call
// build twice. It unwinds with work.Abort when it is stopped.
func Solve(build func() *post.Model, seed uint64, monitor csp.Monitor) {
	p := newPortfolio(build, seed, monitor)
	defer p.reportStats()
	p.scheduleSerially()
	for p.restart() {
		p.takeTurn(p.next())
		p.reportStats()
	}
}

func newPortfolio(build func() *post.Model, seed uint64, monitor csp.Monitor) *portfolio {
	s := newSearch(build(), seed, monitor)
	p := &portfolio{search: s, walk: &walk{home: s, buildWork: s.Solver.Work()}}
	if s.Solver.Fits(7 * s.Solver.Bytes()) {
		p.walk.build = build
	}
	if s.Flat.Objective != nil {
		s.prepareObjective()
	}
	p.lineUp()
	return p
}

func (p *portfolio) lineUp() {
	add := func(share func() float64, run func(work int64)) {
		p.strategies = append(p.strategies, &strategy{share: share, run: run})
	}
	for _, b := range p.greedyBranchers() {
		add(p.fading(0.25, 0.05), p.searching(lcg.Plan{Brancher: b, Phases: lcg.BestSolution}))
	}
	add(p.fading(0.7, 0.3), p.searchByWeight)
	add(func() float64 { return 1 }, p.focused(p.searching(lcg.Plan{Restarts: lcg.Luby, Phases: lcg.BestSolution})))
	add(func() float64 { return 0.8 }, p.focused(p.searching(lcg.Plan{})))
	if p.Flat.Objective != nil {
		n, c := &neighbourhoods{search: p.search}, &cores{search: p.search}
		add(n.share, n.run)
		add(c.share, c.run)
		add(p.walk.share, p.walk.run)
	}
}

// fading returns a share for before and after the first solution, which falls to
// a quarter over the run: such heuristics tend to succeed early or not at all.
func (p *portfolio) fading(before, after float64) func() float64 {
	const halfLife = 2e8
	return func() float64 {
		factor := 0.25 + 0.75*halfLife/(halfLife+float64(p.Solver.Work()))
		if p.best == nil {
			return before * factor
		}
		return after * factor
	}
}

// focused lets a strategy resume where it was, whatever the others have done.
func (p *portfolio) focused(run func(work int64)) func(work int64) {
	var focus cdcl.Focus
	return func(work int64) {
		p.Solver.RestoreFocus(&focus)
		if run(work); p.restart() {
			p.Solver.SaveFocus(&focus)
		}
	}
}

// next returns the strategy that is furthest behind. Those without a share save
// up nothing.
func (p *portfolio) next() *strategy {
	var next *strategy
	for _, st := range p.strategies {
		if st.share() > 0 && (next == nil || st.used < next.used) {
			next = st
		}
	}
	for _, st := range p.strategies {
		st.used = max(st.used, next.used)
	}
	return next
}

func (p *portfolio) work() int64 {
	if p.walk.neighbourhoods == nil {
		return p.Solver.Work()
	}
	return p.Solver.Work() + p.walk.Solver.Work()
}

// found counts the solutions of this engine, as opposed to the others'.
func (p *portfolio) found() int64 {
	if p.walk.neighbourhoods == nil {
		return p.solutions
	}
	return p.solutions + p.walk.solutions
}

func (p *portfolio) takeTurn(st *strategy) {
	// Turns grow with the run, so that each strategy gets to go deep.
	const shortest, longest, turnsPerRun, maxReward = 2_000_000, 400_000_000, 20, 8
	fastest := 1e-30
	for _, other := range p.strategies {
		fastest = max(fastest, other.rate)
	}
	start, found, ceiling, solved := p.work(), p.found(), p.ceiling, p.best != nil
	share := st.share() + maxReward*st.success*st.rate/fastest
	st.run(int64(float64(min(shortest+start/turnsPerRun, longest)) * min(share, 1)))
	work := float64(p.work() - start + 1)
	st.used += work / share
	st.success, st.rate = 0.7*st.success, 0.6*st.rate
	if p.restart(); solved && p.found() > found {
		st.success, st.rate = st.success+0.3, st.rate+float64(ceiling-p.ceiling)/work
	}
}
