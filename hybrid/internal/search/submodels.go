package search

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/presolve"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/lns"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// submodelDelay is the work before the first one. Small problems are solved by then.
	submodelDelay = 50_000_000
	// A submodel is searched for shortestSubmodel, or for twice its set-up so that this
	// pays, or for the work since the last improvement divided by submodelsPerStall so that
	// a stalled search tries larger ones, whichever is most.
	shortestSubmodel  = 4_000_000
	submodelsPerStall = 100
	// submodelTurn lets each strategy have a turn within the shortest.
	submodelTurn = 500_000
	// submodelExtensions bounds how long other workers wait for its solution.
	submodelExtensions = 6
	// chanceOfSideways is how often a submodel may answer with an equally good solution.
	// That crosses plateaus, while the other half ask for a gain.
	chanceOfSideways = 0.5
)

// submodels solves each neighbourhood as a presolved model of its own, in a new solver
// (Perron, Didier and Gay, "The CP-SAT-LP solver", 2023). Then propagation and
// explanations cost by the size of the neighbourhood, all complete strategies can work
// on it, and any solution of the pool can be the start.
type submodels struct {
	*search
	chooser *lns.Chooser
	// tunables are those of the nested searches.
	tunables params.Values
	// start is the solution whose neighbourhood is searched, and found what came of it.
	start, found []int64
}

func (m *submodels) prior() effort.Prior {
	if !m.warmedUp(m.work(), submodelDelay+2*m.buildWork) {
		return effort.Prior{}
	}
	return m.improverPrior()
}

func (m *submodels) run(budget int64) {
	if m.chooser == nil {
		m.chooser = m.newChooser(m.Starts)
		m.tunables = m.params.With(params.NeighbourhoodShare.Tunable, 0).With(params.SearchTurn.Tunable, submodelTurn)
		m.found = make([]int64, len(m.Flat.Domains))
	}
	m.repeat(budget, func(int64) { m.explore() })
	m.tallyKinds(submodelStrategy, m.chooser)
}

func (m *submodels) explore() {
	begin, gained := m.work(), m.gained
	drawn, sum := m.pool.Draw(m.random)
	m.start = append(m.start[:0], drawn...)
	around := m.chooser.Next(m.start)
	var outcome lns.Outcome
	m.withinMemory(func() { outcome = m.solve(m.restrict(around, sum), sum, begin) })
	outcome.Work, outcome.Gain = m.work()-begin, m.gained-gained
	m.chooser.Report(around, outcome)
}

// restrict returns the presolved model of a neighbourhood whose start has that sum.
func (m *submodels) restrict(around *lns.Neighbourhood, sum int64) *presolve.Result {
	model, domains := m.Flat, slices.Clone(m.Flat.Domains)
	if added := m.chooser.Restriction(around, domains); len(added) > 0 {
		model = model.Clone()
		for _, c := range added {
			model.Add(c, nil)
		}
	}
	if terms := model.Objective.Terms; len(terms) == 1 {
		// The limit on a makespan, say, narrows every time window.
		v, value := terms[0].Var, sum/terms[0].Coeff
		allowed := csp.Range(domains[v].Min(), max(value, domains[v].Min()))
		if terms[0].Coeff < 0 {
			allowed = csp.Range(min(value, domains[v].Max()), domains[v].Max())
		}
		domains[v] = domains[v].Intersect(allowed)
	}
	m.Solver.Charge(10 * len(domains))
	small, err := presolve.Restrict(model, domains, m.params, m.meter)
	if err != nil {
		work.Abort(err)
	}
	return small
}

// solve searches a submodel for solutions no worse than the start, which has that sum.
func (m *submodels) solve(small *presolve.Result, sum, begin int64) lns.Outcome {
	if small.Model.Refuted() {
		return lns.Outcome{Exhausted: true}
	}
	nested := newPortfolio(m.helperJob(small.Model, m.tunables))
	nested.upperBound = sum + m.Flat.Objective.Offset - small.Model.Objective.Offset
	if !m.chance(chanceOfSideways) {
		nested.offer(carried(small, m.start))
	}
	setUp := m.work() - begin
	open := nested.runWhileGaining(max(shortestSubmodel, 2*setUp, (m.work()-m.improvedAt)/submodelsPerStall))
	if nested.best == nil {
		return lns.Outcome{Exhausted: !open}
	}
	small.Restore(func(v flat.Var) int64 { return nested.best[v] }, m.found)
	reached := m.sumOf(m.found)
	m.pool.Add(m.found, reached)
	improved := reached <= m.cutoff()
	if improved {
		m.publish(m.found)
	}
	return lns.Outcome{Improved: improved, Exhausted: !open}
}

// runWhileGaining is runFor with extensions while the search still improves, since
// its set-up is paid for.
func (p *portfolio) runWhileGaining(budget int64) bool {
	open := p.runFor(budget)
	for range submodelExtensions {
		if !open || p.best == nil || p.work()-p.improvedAt > budget/2 {
			break
		}
		open = p.runFor(budget / 2)
	}
	return open
}

// carried returns the values that a solution of the whole gives to the variables of a part.
func carried(part *presolve.Result, whole []int64) []int64 {
	values := make([]int64, len(part.Model.Domains))
	for v, d := range part.Model.Domains {
		values[v] = d.Min()
		if source, known := part.Source(flat.Var(v)); known {
			values[v] = whole[source]
		}
	}
	return values
}
