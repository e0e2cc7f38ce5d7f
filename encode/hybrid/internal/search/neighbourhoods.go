package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/encode/hybrid/internal/lcg"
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
	// success is how many of the recent turns found something.
	success float64
	turns   int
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
	case n.best == nil || len(n.decisions) < 4:
		return 0
	case n.turns < 2:
		return 1
	}
	// A search that has stalled for most of the run is better spent on a proof.
	fresh := float64(n.improvedAt) / float64(n.Solver.Work())
	return 0.15 + 0.5*fresh + 4*n.success
}

func (n *neighbourhoods) prepare() {
	n.free, n.graph = make([]bool, len(n.Flat.Domains)), newGraph(n.search)
	timed := slices.Clone(n.Starts)
	for _, o := range n.Orders {
		timed[o.First], timed[o.Second] = true, true
	}
	for _, v := range n.decisions {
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
	before := n.solutions
	for end := n.Solver.Work() + work; n.Solver.Work() < end && n.restart(); {
		n.explore(n.pick())
	}
	n.turns++
	if n.success *= 0.7; n.solutions > before {
		n.success += 0.3
	}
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

func (n *neighbourhoods) explore(k *kind) {
	const rounds, conflictsPerRound, maxRefusals = 15, 10, 8
	clear(n.free)
	k.choose(max(int(k.fraction*float64(len(n.decisions))), 2))
	kept := &keeper{solver: n.Solver, atoms: n.atomsToKeep(k.ordered)}
	plan := lcg.Plan{Brancher: kept, Conflicts: conflictsPerRound, Work: math.MaxInt32, Steady: true, Guided: n.random.IntN(2) == 0}
	outcome := lcg.Paused
	for round := 0; round < rounds && outcome == lcg.Paused && kept.refusals < maxRefusals; round++ {
		outcome = n.attempt(plan)
	}
	k.tries, k.wins = 0.98*k.tries+1, 0.98*k.wins
	switch {
	case outcome != lcg.Paused:
		k.wins++
	case kept.refusals >= maxRefusals:
		k.fraction = min(k.fraction*1.1, 0.95)
	default:
		k.fraction = max(k.fraction/1.1, 1/float64(len(n.decisions)))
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
	for _, i := range n.random.Perm(len(n.decisions)) {
		switch v := n.decisions[i]; {
		case n.free[v]:
		case !floating[v]:
			atoms = n.keep(atoms, v, n.best[v])
		case n.Loaded[v]:
			atoms = append(atoms, n.AtMost(v, n.best[v]))
		}
	}
	n.Solver.Charge(40 * len(n.decisions))
	if ordered {
		for _, o := range n.Orders {
			if !n.free[o.First] && !n.free[o.Second] && n.Solver.Preferred(o.Lit) == o.Lit {
				atoms = append(atoms, o.Lit.Atom())
			}
		}
	}
	return atoms
}

func (n *neighbourhoods) anyDecision() flat.Var { return n.decisions[n.random.IntN(len(n.decisions))] }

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
func (n *neighbourhoods) inSequence(size int) { n.freeRuns(n.decisions, size, 1+n.random.IntN(3)) }

func (n *neighbourhoods) sortedByValue(vars []flat.Var) []flat.Var {
	vars = slices.Clone(vars)
	n.random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	slices.SortFunc(vars, func(a, b flat.Var) int { return cmp.Compare(n.best[a], n.best[b]) })
	n.Solver.Charge(100 * len(vars))
	return vars
}

// byValue frees variables with like values, such as the items of a few bins.
func (n *neighbourhoods) byValue(size int) {
	n.freeRuns(n.sortedByValue(n.decisions), size, 2+n.random.IntN(2))
}

// inWindow frees the tasks of a span of time, and some of the other variables.
func (n *neighbourhoods) inWindow(size int) {
	n.freeRuns(n.sortedByValue(n.times), max(size*len(n.times)/len(n.decisions), 2), 1)
	if len(n.times) < len(n.decisions) {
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
