package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

// neighbourhoods searches around the best solution. The values to keep are
// decisions, so what is learnt holds everywhere, and a value that the bound
// rules out is simply skipped.
type neighbourhoods struct {
	*search
	kinds []*kind
	graph *graph
	// free marks the variables that the current neighbourhood lets go.
	free  []bool
	times []flat.Var
	turns int
}

// kind is a way to choose the free variables, with what it has learnt.
type kind struct {
	choose func(n int)
	// ordered keeps the order of tasks rather than their times.
	ordered bool
	// fraction of the variables to free, which adapts so that about half of the
	// neighbourhoods are exhausted.
	fraction    float64
	tries, wins float64
}

func (n *neighbourhoods) share() float64 {
	switch {
	case n.best == nil || len(n.basis) < 4:
		return 0
	case n.turns < 2:
		return 1
	}
	return 0.1 + 0.7*n.freshness()
}

func (n *neighbourhoods) prepare() {
	n.free, n.graph = make([]bool, len(n.Flat.Domains)), newGraph(n.search)
	timed := slices.Clone(n.Starts)
	for _, o := range n.Orders {
		timed[o.First], timed[o.Second] = true, true
	}
	for _, v := range n.basis {
		if timed[v] {
			n.times = append(n.times, v)
		}
	}
	for _, choose := range []func(int){n.atRandom, n.inSequence, n.connected, n.costly, n.byValue} {
		n.kinds = append(n.kinds, &kind{choose: choose, fraction: 0.15})
	}
	if len(n.times) > 2 {
		for _, choose := range []func(int){n.atRandom, n.connected, n.inWindow, n.inWindow} {
			n.kinds = append(n.kinds, &kind{choose: choose, fraction: 0.15, ordered: true})
		}
	}
}

func (n *neighbourhoods) run(work int64) {
	if n.kinds == nil {
		n.prepare()
	}
	for end := n.Solver.Work() + work; n.Solver.Work() < end && n.restart(); {
		n.explore(n.pick())
	}
	n.turns++
}

// pick draws a kind in proportion to its recent rate of success.
func (n *neighbourhoods) pick() *kind {
	var chosen *kind
	var total float64
	for _, k := range n.kinds {
		rate := (k.wins + 0.3) / (k.tries + 1)
		if total += rate; n.random.Float64()*total <= rate {
			chosen = k
		}
	}
	return chosen
}

// neighbourhood draws one of a kind, and returns how to search it.
func (n *neighbourhoods) neighbourhood(k *kind) (*keeper, lcg.Plan) {
	clear(n.free)
	k.choose(max(int(k.fraction*float64(len(n.basis))), 2))
	kept := &keeper{solver: n.Solver, atoms: n.atomsToKeep(k.ordered)}
	hurry := len(kept.atoms)
	if n.random.IntN(4) == 0 {
		hurry = 0
	}
	if len(n.terms) > 1 && n.random.IntN(2) == 0 {
		wishes := n.cheaperTerms()
		kept.atoms, kept.wishes = append(kept.atoms, wishes...), len(wishes)
	}
	return kept, lcg.Plan{Brancher: kept, DeferUntil: hurry, Until: kept.spent, Conflicts: 100, Work: math.MaxInt32, Restarts: lcg.NoRestarts, Phases: lcg.Phases(n.random.IntN(2))}
}

func (n *neighbourhoods) explore(k *kind) {
	kept, plan := n.neighbourhood(k)
	before := n.solutions
	// Where there was one improvement there are often more.
	for n.attempt(plan) == lcg.Solved && n.restart() {
		kept.reached, kept.refusals = 0, 0
	}
	n.adapt(k, n.solutions > before, kept.spent())
}

func (n *neighbourhoods) adapt(k *kind, improved, exhausted bool) {
	const growth = 1.15
	k.tries, k.wins = 0.98*k.tries+1, 0.98*k.wins
	if improved {
		k.wins++
	}
	if exhausted {
		k.fraction = min(k.fraction*growth, 0.95)
	} else {
		k.fraction = max(k.fraction/growth, 1/float64(len(n.basis)))
	}
}

func (n *neighbourhoods) atomsToKeep(ordered bool) []lcg.Atom {
	var atoms []lcg.Atom
	floating := map[flat.Var]bool{}
	if ordered {
		for _, v := range n.times {
			floating[v] = true
		}
		n.Solver.Charge(40*len(n.times) + 10*len(n.Orders))
	}
	for _, i := range n.random.Perm(len(n.basis)) {
		switch v := n.basis[i]; {
		case n.free[v]:
		case !floating[v]:
			atoms = n.keep(atoms, v, n.best[v])
		case n.Loaded[v]:
			atoms = append(atoms, n.AtMost(v, n.best[v]))
		}
	}
	n.Solver.Charge(40 * len(n.basis))
	if ordered {
		for _, o := range n.Orders {
			if !n.free[o.First] && !n.free[o.Second] && n.Solver.Preferred(o.Lit) == o.Lit {
				atoms = append(atoms, o.Lit.Atom())
			}
		}
	}
	return atoms
}

// cheaperTerms states, in a shaken order, that each term of the objective is at
// its least or well below its value in the best solution.
func (n *neighbourhoods) cheaperTerms() []lcg.Atom {
	atoms := make([]lcg.Atom, len(n.terms))
	for i, t := range n.terms {
		lo, hi := n.Bounds(t.Var)
		if value := n.best[t.Var]; t.Coeff > 0 {
			atoms[i] = n.AtMost(t.Var, lo+max(value-lo, 0)/2)
		} else {
			atoms[i] = n.AtMost(t.Var, hi-max(hi-value, 0)/2-1).Not()
		}
		// The terms are sorted by span, and the largest should stay in front.
		j := i - n.random.IntN(i/2+1)
		atoms[i], atoms[j] = atoms[j], atoms[i]
	}
	n.Solver.Charge(30 * len(atoms))
	return atoms
}

func (n *neighbourhoods) anyDecision() flat.Var { return n.basis[n.random.IntN(len(n.basis))] }

func (n *neighbourhoods) atRandom(size int) {
	for range size {
		n.free[n.anyDecision()] = true
	}
}

// freeRuns frees a few runs of neighbours in a list.
func (n *neighbourhoods) freeRuns(list []flat.Var, size, runs int) {
	for range runs {
		first := n.random.IntN(len(list))
		for i := range (size + runs - 1) / runs {
			n.free[list[(first+i)%len(list)]] = true
		}
	}
}

// inSequence relies on related variables being declared together.
func (n *neighbourhoods) inSequence(size int) { n.freeRuns(n.basis, size, 1+n.random.IntN(3)) }

func (n *neighbourhoods) sortedByValue(vars []flat.Var) []flat.Var {
	vars = slices.Clone(vars)
	n.random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	slices.SortFunc(vars, func(a, b flat.Var) int { return cmp.Compare(n.best[a], n.best[b]) })
	n.Solver.Charge(100 * len(vars))
	return vars
}

// byValue frees variables with like values, such as the items of a few bins.
func (n *neighbourhoods) byValue(size int) {
	n.freeRuns(n.sortedByValue(n.basis), size, 2+n.random.IntN(2))
}

// inWindow frees the tasks of a span of time, and some of the other variables.
func (n *neighbourhoods) inWindow(size int) {
	n.freeRuns(n.sortedByValue(n.times), max(size*len(n.times)/len(n.basis), 2), 1)
	if len(n.times) < len(n.basis) {
		n.graph.spread(n.free, nil, size)
	}
}

func (n *neighbourhoods) connected(size int) {
	n.graph.spread(n.free, []flat.Var{n.anyDecision()}, size)
}

// costly frees the surroundings of terms that are above their least.
func (n *neighbourhoods) costly(size int) {
	var seeds []flat.Var
	for _, t := range n.terms {
		if d := n.Flat.Domains[t.Var]; t.Coeff > 0 && n.best[t.Var] > d.Min() || t.Coeff < 0 && n.best[t.Var] < d.Max() {
			seeds = append(seeds, t.Var)
		}
	}
	n.random.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	n.Solver.Charge(20 * len(n.terms))
	n.graph.spread(n.free, seeds[:min(len(seeds), 1+n.random.IntN(4))], size)
}
