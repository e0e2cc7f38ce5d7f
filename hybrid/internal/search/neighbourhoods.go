package search

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/lns"
)

const (
	// neighbourhoodConflicts is the budget of one search. Many small neighbourhoods gain
	// more than a few large ones.
	neighbourhoodConflicts = 30
	// How often the costly propagators run while the kept values are set, how often the
	// objective's terms are pushed down, and how often the best solution gives the phases.
	// Each helps on some models and hurts on others, so each is left to chance.
	chanceOfFullPropagation = 0.25
	chanceOfCheaperTerms    = 0.5
	chanceOfBestPhases      = 0.5
)

// neighbourhoods is large neighbourhood search within the main solver. The values
// to keep are decisions, so what is learnt holds everywhere, and a value that the
// bound rules out is simply skipped.
type neighbourhoods struct {
	*search
	planner *planner
}

func (n *neighbourhoods) run(budget int64) {
	if n.planner == nil {
		n.planner = newPlanner(n.search, neighbourhoodConflicts)
	}
	n.repeat(budget, func(int64) { n.explore() })
	n.tallyKinds(neighbourhoodStrategy, n.planner.chooser)
}

func (n *neighbourhoods) explore() {
	start, solutions, gained := n.work(), n.solutions, n.gained
	around, kept, plan := n.planner.next()
	// Where there was one improvement there are often more.
	for n.attempt(plan) == lcg.Solved && !n.overdue() && n.restart() {
		kept.rewind()
	}
	n.planner.chooser.Report(around, lns.Outcome{
		Work: n.work() - start, Improved: n.solutions > solutions, Gain: n.gained - gained, Exhausted: kept.exhausted(),
	})
}

// planner turns neighbourhoods of a search's best solution into plans for its solver.
type planner struct {
	*search
	chooser *lns.Chooser
	// timed marks the start times, and whatever else literals put in order.
	timed []bool
	// conflicts is the budget of one search, to which the sizes adapt.
	conflicts int64
}

func newPlanner(s *search, conflicts int64) *planner {
	timed := slices.Clone(s.Starts)
	for _, o := range s.Orders {
		timed[o.First], timed[o.Second] = true, true
	}
	chooser := lns.New(lns.Config{
		Model: s.Flat, Shape: s.Shape, Candidates: s.candidates, Costs: s.terms, Fixed: s.Fixed, Pool: s.pool, Meter: s.meter, Random: s.random,
		Times: slices.DeleteFunc(slices.Clone(s.candidates), func(v flat.Var) bool { return !timed[v] }),
	})
	return &planner{search: s, chooser: chooser, timed: timed, conflicts: conflicts}
}

func (s *search) chance(p float64) bool { return s.random.Float64() < p }

// next draws a neighbourhood, and returns how to search it.
func (p *planner) next() (*lns.Neighbourhood, *keeper, lcg.Plan) {
	around := p.chooser.Next(p.best)
	kept := &keeper{solver: p.Solver, atoms: p.atomsToKeep(around)}
	plan := lcg.Plan{
		Brancher: kept, Until: kept.exhausted, Restarts: lcg.NoRestarts,
		Conflicts: p.conflicts, Work: p.untilOverdue(),
	}
	if !p.chance(chanceOfFullPropagation) {
		plan.DeferUntil = len(kept.atoms)
	}
	if len(p.terms) > 1 && p.chance(chanceOfCheaperTerms) {
		kept.atoms, kept.optional = append(kept.atoms, p.cheaperTerms()...), len(p.terms)
	}
	if p.chance(chanceOfBestPhases) {
		plan.Phases = lcg.BestSolution
	}
	return around, kept, plan
}

func (p *planner) atomsToKeep(around *lns.Neighbourhood) []lcg.Atom {
	var atoms []lcg.Atom
	for _, v := range around.Kept() {
		switch {
		case !around.KeepOrder || !p.timed[v]:
			atoms = p.keep(atoms, v, p.best[v])
		case p.Loaded[v]:
			// A cumulative resource has no literals for the order, so its tasks may move earlier.
			atoms = append(atoms, p.AtMost(v, p.best[v]))
		}
	}
	p.Solver.Charge(25 * len(p.candidates))
	if !around.KeepOrder {
		return atoms
	}
	for _, o := range p.Orders {
		if !around.Free[o.First] && !around.Free[o.Second] && p.Solver.Preferred(o.Lit) == o.Lit {
			atoms = append(atoms, o.Lit.Atom())
		}
	}
	p.Solver.Charge(10 * len(p.Orders))
	return atoms
}

// cheaperTerms states, in a shaken order, that each term of the objective is at
// least halfway down from its value in the best solution.
func (p *planner) cheaperTerms() []lcg.Atom {
	atoms := make([]lcg.Atom, len(p.terms))
	for i, t := range p.terms {
		lo, hi := p.Bounds(t.Var)
		excess := p.best[t.Var] - lo
		if t.Coeff < 0 {
			excess = hi - p.best[t.Var]
		}
		atoms[i] = p.nearCheapest(t, max(excess, 0)/2)
		// The terms are sorted by span, and the largest should stay in front.
		j := i - p.random.IntN(i/2+1)
		atoms[i], atoms[j] = atoms[j], atoms[i]
	}
	p.Solver.Charge(30 * len(atoms))
	return atoms
}
