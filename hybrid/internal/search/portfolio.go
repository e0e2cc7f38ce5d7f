package search

import (
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/lns"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// A turn is about a twentieth of the work so far, so that each strategy comes round
	// several times as the work doubles. It stops growing where the cost of a change of
	// strategy no longer shows.
	turnsPerRun = 20
	longestTurn = 400_000_000
	// gainBonus gives a strategy that keeps improving about two thirds of the work.
	gainBonus = 8
	// usualDemand is that of the activity searches and the floors of the others. A tight
	// relaxation or independent parts add to it, and raise the worker's share in proportion.
	usualDemand = 2.4
	// idleWork is charged for each turn, so that a worker whose strategies find nothing
	// to do can still be stopped.
	idleWork = 1000
)

// strategy is one use of the solver.
type strategy struct {
	// name shows in the log, and is what a role refers to.
	name string
	// prior is asked before each turn. With a share of 0 the strategy sits out.
	prior func() effort.Prior
	// run takes a turn of about that much work. It may leave decisions open.
	run func(budget int64)
	// improves says that it searches near the best solution. Each new one gives it a
	// fresh start, whoever has found it.
	improves bool
}

// entry is a strategy with its account.
type entry struct {
	strategy
	arm    *effort.Arm
	earned int64
}

// portfolio lets the strategies take turns.
type portfolio struct {
	*search
	role      role
	allocator effort.Allocator
	entries   []*entry
	// renewedAt is what improvedAt was when the improving strategies last had a fresh start.
	renewedAt int64
}

// Solve finds one solution or, with an objective, ever better ones. It must run
// inside work.Run.
func Solve(job Job) {
	p := newPortfolio(job)
	defer p.reportStats()
	p.scheduleSerially()
	for p.takeTurn() {
		p.reportStats()
		// The factors of a role say nothing of how promising the worker is.
		if job.Worker.Role == worker.Mix {
			job.Worker.ScaleShare(max(p.allocator.Demand()/usualDemand, 1))
		}
	}
	p.meter.Flush()
}

func newPortfolio(job Job) *portfolio {
	p := &portfolio{search: newSearch(job), role: roleOf(job.Worker.Role)}
	p.allocator = effort.Allocator{
		Bonus:        gainBonus,
		ShortestTurn: int64(params.SearchTurn.In(p.params)), LongestTurn: longestTurn, TurnsPerRun: turnsPerRun,
	}
	if exchange := job.Worker.Exchange; exchange != nil {
		p.join(exchange)
		if job.Worker.Role.Kind() == worker.Split {
			p.splitter = newSplitter(p.search)
		}
	}
	p.addStrategies()
	return p
}

// add enters a strategy.
func (p *portfolio) add(st strategy) *effort.Arm {
	arm := p.allocator.Add(st.name, effort.Prior{})
	p.entries = append(p.entries, &entry{strategy: st, arm: arm})
	return arm
}

// next returns the strategy whose turn it is.
func (p *portfolio) next() *entry {
	for _, e := range p.entries {
		e.arm.Prior = p.role.prior(e.name, e.prior())
		if e.improves && p.improvedAt > p.renewedAt {
			e.arm.Renew()
		}
	}
	p.renewedAt = p.improvedAt
	arm := p.allocator.Next()
	for _, e := range p.entries {
		if e.arm == arm || arm == nil && e.name == stableStrategy {
			return e
		}
	}
	panic("hybrid: the stable strategy, which runs when all are off, is missing")
}

// takeTurn runs the next strategy, and reports whether anything is left to do.
func (p *portfolio) takeTurn() bool {
	if !p.restart() {
		return false
	}
	e := p.next()
	p.announce(e.name)
	start, gained, solutions, bound := p.work(), p.gained, p.solutions, p.lowerBound
	budget := p.allocator.Turn(e.arm)
	if e.arm.Share == 0 {
		budget = p.allocator.ShortestTurn
	}
	p.deadline = start + budget + start/overrunsPerRun
	e.run(budget)
	p.Solver.Charge(idleWork)
	open := p.restart()
	p.allocator.Credit(e.arm, p.work()-start, p.gained-gained+p.boundGain(bound, p.work()-start))
	e.earned += p.solutions - solutions
	if p.lowerBound > bound {
		e.earned++
	}
	if !p.nested {
		p.journal.Tally(worker.Tally{Kind: "strategy", Name: e.name, Work: e.arm.Work, Calls: e.arm.Turns, Earned: e.earned})
		p.Solver.Tally(p.journal)
	}
	return open
}

// boundGain returns how far a turn of that much work has raised the lower bound from
// an earlier one, if that counts as a gain. It does if, at that pace, the gap would close
// before the work so far has doubled. A bound that only creeps leads to no proof.
func (p *portfolio) boundGain(earlier, work int64) float64 {
	if p.lowerBound <= earlier {
		return 0
	}
	rise := float64(p.lowerBound) - float64(earlier)
	gap := float64(p.Solver.Max(p.Cost))*float64(p.Scale) - float64(p.lowerBound)
	if rise*float64(p.work()) < gap*float64(work) {
		return 0
	}
	return rise
}

// runFor takes turns for about that much work, and reports whether anything is left to do.
func (p *portfolio) runFor(budget int64) bool {
	defer p.meter.Flush()
	end := p.work() + budget
	for p.takeTurn() {
		if p.work() >= end {
			return true
		}
	}
	return false
}

// announce names the strategy that earns what is found from now on.
func (s *search) announce(name string) {
	if !s.nested {
		s.journal.Strategy(name)
	}
}

// tallyKinds gives each kind of a strategy's neighbourhoods a row of its own.
func (s *search) tallyKinds(strategy string, c *lns.Chooser) {
	if s.nested {
		return
	}
	for _, r := range c.Records() {
		s.journal.Tally(worker.Tally{Kind: "strategy", Name: strategy + "/" + r.Name, Work: r.Work, Calls: r.Tries, Earned: r.Wins})
	}
}
