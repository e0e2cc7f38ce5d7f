package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/restart"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// leaderShare goes to the strategy that has come closest to a proof. All divide the rest,
// since any of them may be the one that finds a solution.
const leaderShare = 0.5

// strategy is a way to choose variables, with how well it has refuted.
type strategy struct {
	rule VarOrder
	pool *pool
	// halves says to split domains, which suits sums and packing, rather than try values.
	halves bool
	// merit says how close its runs come to a proof. It is a moving average of the
	// logarithm of the part of the search space that a run refutes, over the rated runs:
	// those that refuted anything.
	merit float64
	rated int
	arm   *effort.Arm
	tally worker.Tally
}

// schedule gives each complete run its heuristics and its length. No one heuristic
// suits all models, and restarts cut the heavy tail of each (Gomes, Selman and
// Kautz, 1998).
type schedule struct {
	strategies []strategy
	strategy   *strategy
	// allocator has an arm for each strategy, and one for shaving.
	allocator effort.Allocator
	// runs counts those so far, and runStart is the work before the last.
	runs       int
	runStart   int64
	runLengths restart.Geometric
	// account is the tally that the work since bookedAt goes to, if any.
	account  *worker.Tally
	bookedAt int64
}

func (e *Search) initSchedule() {
	e.runLengths, e.allocator.Bonus = e.tuned.runLengths, shavingBonus
	if !e.adaptive() {
		e.addStrategy(&e.declared, e.options.VarOrder, false)
		return
	}
	add := func(p *pool, rules ...VarOrder) {
		for _, rule := range rules {
			if len(p.vars) > 0 || p == &e.declared {
				e.addStrategy(p, rule, false)
			}
		}
	}
	add(&e.starts, earliest)
	add(&e.declared, DomWdeg, focused, failureRate, active, Input)
	if len(e.net.Permutations) > 0 && e.tuned.duals {
		e.initDuals()
		add(&e.declared, dual)
	}
	add(&e.orders, focused, DomWdeg)
	add(&e.advised, focused)
	if slices.ContainsFunc(e.declared.vars, func(v Var) bool { return e.s.Size(v) > 2*halvedSize }) {
		e.addStrategy(&e.declared, DomWdeg, true)
	}
	if len(e.everything.vars) > len(e.declared.vars) {
		add(&e.everything, focused, DomWdeg, failureRate)
	}
}

func (e *Search) addStrategy(p *pool, rule VarOrder, halves bool) {
	name := p.name + "-" + ruleNames[rule]
	if halves {
		name += "-halves"
	}
	e.strategies = append(e.strategies, strategy{
		rule: rule, pool: p, halves: halves, merit: math.Log(math.SmallestNonzeroFloat64),
		arm: e.allocator.Add(name, effort.Prior{Share: 1}), tally: worker.Tally{Kind: "strategy", Name: name},
	})
}

// bookWork brings the open account up to date.
func (e *Search) bookWork() {
	if e.account != nil {
		e.account.Work += e.s.Work() - e.bookedAt
	}
	e.bookedAt = e.s.Work()
}

// openAccount books the work from now on to a tally, or with nil to none.
func (e *Search) openAccount(t *worker.Tally) {
	e.bookWork()
	e.account = t
	if t != nil {
		t.Calls++
		e.journal.Strategy(t.Name)
	}
}

// nextRun sets the heuristics of the next run, and returns its failure limit.
func (e *Search) nextRun() int64 {
	arm := e.allocator.Next()
	e.strategy = &e.strategies[slices.IndexFunc(e.strategies, func(st strategy) bool { return st.arm == arm })]
	e.runStart = e.s.Work()
	e.openAccount(&e.strategy.tally)
	e.useStrategy(e.strategy)
	if !e.adaptive() {
		e.useValues(Preferred, false)
		return math.MaxInt64
	}
	e.nextValues()
	e.fadeWeights()
	e.runs++
	return e.runLengths.Next()
}

func (e *Search) bestStrategy() *strategy {
	best := &e.strategies[0]
	for i := range e.strategies {
		if e.strategies[i].merit > best.merit {
			best = &e.strategies[i]
		}
	}
	return best
}

// nextValues draws a rule for values. Three runs in four follow the best solution
// first, where there is one (Demirović, Chu and Stuckey, 2018).
func (e *Search) nextValues() {
	const runsPerUnguided = 4
	rules := [...]ValOrder{Preferred, Preferred, saved, saved, saved, randomly, Greatest}
	rule := rules[e.random.IntN(len(rules))]
	switch {
	case e.runs == 0 || e.rule == earliest:
		rule = Preferred
	case e.guide != nil && (rule == Greatest || e.runs == 1):
		rule = cheapest
	}
	e.useValues(rule, e.runs > 1 && e.random.IntN(runsPerUnguided) > 0)
}

// rateRun updates the strategy's merit, and then charges it for the run at its new share.
func (e *Search) rateRun() {
	// Merits change quickly as the weights learn and the runs grow.
	const rememberedRuns = 3
	st := e.strategy
	if part := e.explored(); part > 0 {
		st.rated++
		st.merit += (math.Log(part) - st.merit) / float64(min(st.rated, rememberedRuns))
	}
	for i := range e.strategies {
		e.strategies[i].arm.Share = (1 - leaderShare) / float64(len(e.strategies))
	}
	e.bestStrategy().arm.Share += leaderShare
	e.allocator.Credit(st.arm, e.s.Work()-e.runStart, 0)
}
