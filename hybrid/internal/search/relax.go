package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// relaxing is the strategy that searches with the linear relaxation switched on. It
// solves the root, and then alternates rounds of cuts with its searches.
type relaxing struct {
	*search
	name string
	arm  *effort.Arm
	// auxiliaries is how many columns it may have for tuples and transitions. They make it
	// tighter but much slower, so only a second strategy has them. That one is judged by
	// what it adds to the first, which is its plain.
	auxiliaries int
	plain       *relaxing
	// abridged says that it lacked auxiliaries for some constraint.
	abridged bool
	// lp is nil before the first turn, and for good once unfit is set.
	lp    *relax.Relaxation
	unfit bool
	// forced keeps the relaxation on in all strategies.
	forced bool
	// trivial is the bound on Cost that is known without it, and reached is the best that
	// its roots, cuts and searches have given.
	trivial, reached float64
	// spent is the strategy's work, and rootWork what it was when the root was first solved.
	spent, rootWork int64
	// conflicts counts all those in the strategy's turns.
	conflicts int64

	cutting
	tactics
}

// addRelaxation enters the strategies of the linear relaxation.
func (p *portfolio) addRelaxation() {
	if !params.Relaxation.In(p.params) {
		return
	}
	auxiliaries := params.RelaxationAuxiliaries.In(p.params)
	plain := p.addRelaxing(relaxationStrategy)
	if params.RelaxationForced.In(p.params) {
		// It runs at once, or else a small model would be solved before its turn.
		plain.forced, plain.auxiliaries = true, auxiliaries
		plain.run(int64(params.SearchTurn.Default))
	} else if auxiliaries > 0 {
		extended := p.addRelaxing(extendedStrategy)
		extended.plain, extended.auxiliaries = plain, auxiliaries
	}
}

func (p *portfolio) addRelaxing(name string) *relaxing {
	r := &relaxing{search: p.search, name: name}
	if p.Flat.Objective != nil {
		r.trivial = float64(p.Solver.Min(p.Cost))
		r.reached = r.trivial
	}
	r.addTactics()
	r.arm = p.add(strategy{name: name, prior: r.prior, run: r.run})
	return r
}

func (r *relaxing) run(budget int64) {
	start, conflicts := r.work(), r.Solver.Conflicts()
	if r.lp == nil && r.restart() {
		r.setUp()
	}
	if r.lp == nil {
		r.unfit = true
		return
	}
	r.spent += r.work() - start
	// A restart may replay another worker's solution, which needs no relaxation.
	r.lp.RootOnly = !r.forced
	r.Solver.SetFinal(r.lp)
	end := r.work() + budget
	for r.work() < end && !r.lp.Broken() && r.step(end) {
		r.lp.Tidy()
	}
	r.conflicts += r.Solver.Conflicts() - conflicts
	if !r.forced {
		r.Solver.SetFinal(nil)
	}
}

func (r *relaxing) setUp() {
	r.lp, r.abridged = r.Relax(r.auxiliaries)
	if r.plain != nil {
		r.trivial = r.plain.reached
	}
}

// step goes on solving the root until the work reaches end. Once the root is solved, it
// adds cuts or runs a tactic. It reports whether anything is left to do.
func (r *relaxing) step(end int64) bool {
	start := r.work()
	defer r.noteBound(r.leastCost())
	r.lp.Deadline = end
	if !r.restart() {
		r.creditLastCuts()
		return false
	}
	r.chargeResolving(r.work() - start)
	if r.lp.Solved() && r.rootWork == 0 {
		r.rootWork = r.spent + r.work() - start + 1
	}
	switch {
	case !r.lp.Solved():
	case r.cutsAreDue():
		r.cutOnce()
	default:
		r.runTactic(max(end-r.work(), 1))
	}
	r.spent += r.work() - start
	return !r.done && !r.Solver.Refuted()
}

// leastCost returns the proved bound, or 0 without an objective.
func (r *relaxing) leastCost() int64 {
	if r.Flat.Objective == nil {
		return 0
	}
	return r.Solver.RootMin(r.Cost)
}

// tally gives a part of the strategy a row of its own.
func (r *relaxing) tally(name string, t worker.Tally) {
	if !r.nested {
		t.Kind, t.Name = "strategy", r.name+"/"+name
		r.journal.Tally(t)
	}
}
