package search

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// The strategy starts with rootShare, which fades with its work.
	rootShare = 8
	// After fadeWork, a share has halved this many times.
	fadeWork, slowly, quickly = 200_000_000, 1.5, 3.5
	// A relaxation that leaves none of the gap open gets tightShare, one that leaves
	// tightGap half of it, and one that leaves all looseShare.
	tightShare, looseShare, tightGap = 12, 0.02, 0.03
	// Whatever the gap, it has earningShare just after it has earned something.
	earningShare = 3
	// A share that earns nothing falls to idleShare of itself, and is halfway after
	// idleHalfLife of its own work.
	idleShare, idleHalfLife = 0.05, 1_000_000_000
	// A rise of the bound counts as earned once it is this part of the gap.
	notableRise = 0.1
	// The extended relaxation starts after the plain one has done this much work, or
	// has fallen below a share of 1.
	plainWork = 1_000_000_000

	extendedStrategy = "extended-relaxation"
)

// relaxing is the strategy that searches with the linear relaxation switched on. It
// solves the root, and then alternates rounds of cuts with its tactics.
type relaxing struct {
	*search
	name string
	// auxiliaries is how many such columns it may have. They make it tighter but much
	// slower, so a second strategy has them, which is judged by what it adds to plain.
	auxiliaries int
	plain       *relaxing
	// abridged says that it lacked auxiliaries for some constraint.
	abridged bool
	// lp is nil before the first turn, and for good once unfit is set.
	lp    *relax.Relaxation
	unfit bool
	// forced keeps the relaxation on in all strategies.
	forced bool
	// trivial is the bound on Cost that is known without it.
	trivial float64
	// spent is the strategy's work, and rootWork what it was when the root was first solved.
	spent, rootWork int64
	// earnedAt is what spent was at the last solution or notable rise of the bound,
	// and rise is by how much the strategy has raised the bound since.
	earnedAt, rise int64
	// conflicts counts all those in the strategy's turns.
	conflicts int64

	cutting
	tactics
}

// addRelaxation enters the strategy of the linear relaxation.
func (p *portfolio) addRelaxation() {
	if !params.Relaxation.In(p.params) {
		return
	}
	auxiliaries := params.RelaxationAuxiliaries.In(p.params)
	plain := p.addRelaxing(relaxationStrategy)
	if params.RelaxationForced.In(p.params) {
		// It runs at once, or else a small model would be solved before its turn.
		const firstTurn = 2_000_000
		plain.forced, plain.auxiliaries = true, auxiliaries
		plain.run(firstTurn)
	} else if auxiliaries > 0 {
		extended := p.addRelaxing(extendedStrategy)
		extended.plain, extended.auxiliaries = plain, auxiliaries
	}
}

func (p *portfolio) addRelaxing(name string) *relaxing {
	r := &relaxing{search: p.search, name: name}
	if p.Flat.Objective != nil {
		r.trivial = float64(p.Solver.Min(p.Cost))
	}
	r.lineUpTactics()
	p.add(strategy{name: name, share: r.share, run: r.run})
	return r
}

func (r *relaxing) share() float64 {
	switch {
	case r.unfit || r.lp != nil && r.lp.Broken():
		return 0
	case r.forced:
		return 1
	case r.lp == nil && !r.mayStart():
		return 0
	case r.Flat.Objective == nil:
		return r.shareWithoutObjective()
	case r.lp == nil:
		return rootShare
	}
	switch {
	case r.rootWork == 0 && r.informative():
		return looseShare + rootShare*fade(r.spent, slowly)
	case r.rootWork == 0:
		return looseShare + rootShare*fade(r.spent, quickly)
	case !r.informative():
		return looseShare
	}
	// Early on the gap says little, since the solution may be what is poor.
	opening := rootShare * fade(r.spent, quickly)
	return looseShare + max(opening, earningShare*fade(r.spent-r.earnedAt, quickly), r.promise())
}

// fade falls from 1 as work is done.
func fade(work int64, pace float64) float64 {
	return math.Pow(fadeWork/(fadeWork+float64(work)), pace)
}

// promise is the share that the gap deserves, less if nothing has been earned lately.
func (r *relaxing) promise() float64 {
	if r.ceiling == unbounded {
		return 0
	}
	deserved := tightShare / (1 + math.Pow(r.openGap()/tightGap, 2))
	return deserved * (idleShare + (1-idleShare)*idleHalfLife/(idleHalfLife+float64(r.spent-r.earnedAt)))
}

// mayStart puts off setting up, which costs about half as much as building the solver did.
func (r *relaxing) mayStart() bool {
	if p := r.plain; p != nil && (!p.abridged || p.spent < plainWork && p.share() >= 1) {
		return false
	}
	// It seldom helps without an objective, and most nested searches are short.
	const satisfactionDelay, nestedDelay, extendedDelay = 10, 4, 10
	delay := r.buildWork/2 + int64(params.RelaxationDelay.In(r.params))
	if r.Flat.Objective == nil {
		delay *= satisfactionDelay
	}
	if r.nested {
		delay *= nestedDelay
	}
	if r.plain != nil {
		delay *= extendedDelay
	}
	return r.work() >= r.buildWork+delay
}

// shareWithoutObjective grows with the part of its conflicts that only the
// relaxation sees.
func (r *relaxing) shareWithoutObjective() float64 {
	const firstShare, bestShare, priorConflicts = 0.1, 0.5, 20
	if r.lp == nil {
		return firstShare
	}
	own := float64(r.lp.Conflicts) / float64(r.conflicts+priorConflicts)
	return looseShare + bestShare*own*own
}

// informative reports whether the strategy's bound is above the trivial one, and not
// far behind what other strategies have proved.
func (r *relaxing) informative() bool {
	const roundingError, leastPart = 1e-3, 0.7
	gain := r.lp.RootBound() + r.raised - r.trivial
	return gain > roundingError && math.Ceil(gain) >= leastPart*(float64(r.leastCost())-r.trivial)
}

// openGap returns what part the strategy leaves of the gap between the trivial
// bound and the cost that a better solution may have.
func (r *relaxing) openGap() float64 {
	ceiling := float64(r.Solver.Max(r.Cost))
	return max(ceiling-r.lp.RootBound()-r.raised, 0) / max(ceiling-r.trivial, 1)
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
	if r.plain != nil && r.plain.lp != nil {
		r.trivial = max(r.trivial, r.plain.lp.RootBound())
	}
}

// step works on the root until some time and, once that is solved, adds cuts or runs
// a tactic. It reports whether anything is left to do.
func (r *relaxing) step(end int64) bool {
	start, solutions, floor := r.work(), r.solutions, r.leastCost()
	r.lp.Deadline = end
	if !r.restart() {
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
	r.rise += r.leastCost() - floor
	if r.solutions > solutions || r.rise > 0 && float64(r.rise) > notableRise*float64(r.Solver.Max(r.Cost)-r.leastCost()) {
		r.earnedAt, r.rise = r.spent, 0
	}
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
