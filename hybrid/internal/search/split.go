package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// The conflicts before a split show which variables matter. The first split gets more,
	// since all workers must live with it.
	firstSplitConflicts = 500
	splitConflicts      = 50
	// splitMemory is what remains of the variables' scores after each search. It is the
	// usual decay of activities.
	splitMemory = 0.95
	// manyValues caps the domain size in a variable's score, or else times and amounts
	// would never be split.
	manyValues = 16
)

// splitter confines a worker to a cube, a part of the search space that the other
// splitting workers leave to it. See [worker.Link.Cube].
type splitter struct {
	*search
	// scores holds the part that each decision variable has had in conflicts.
	scores []float64
	// splitAt is the number of conflicts at the last split.
	splitAt int64
}

func newSplitter(s *search) *splitter {
	return &splitter{search: s, scores: make([]float64, len(s.decisions))}
}

// attempt runs one search within the cube, and then closes or splits that if it is due.
func (sp *splitter) attempt(p lcg.Plan) {
	cube, crowded := sp.link.Cube()
	for _, l := range cube {
		p.Assume = append(p.Assume, sp.atom(l))
	}
	due := int64(splitConflicts)
	if len(cube) == 0 {
		due = firstSplitConflicts
	}
	if crowded {
		p.Conflicts = min(p.Conflicts, splitConflicts)
	}
	outcome := sp.search.attempt(p)
	sp.updateScores()
	if outcome == lcg.Paused && crowded && sp.warmedUp(sp.Solver.Conflicts()-sp.splitAt, due) && sp.Solver.Restart() {
		outcome = sp.Solver.Search(lcg.Plan{Assume: p.Assume, AssumptionsOnly: true, Conflicts: noConflictLimit})
		if outcome == lcg.Paused {
			sp.split()
		}
	}
	if outcome == lcg.Blocked {
		sp.close(cube, p.Assume)
	}
}

// atom takes a bound, which is all that cubes hold.
func (sp *splitter) atom(l flat.Lit) lcg.Atom {
	if l.Rel == flat.Gt {
		return sp.AtMost(l.Var, l.Value).Not()
	}
	return sp.AtMost(l.Var, l.Value)
}

func (sp *splitter) updateScores() {
	for i, v := range sp.decisions {
		sp.scores[i] = splitMemory*sp.scores[i] + sp.Weight(v)
	}
	sp.Solver.Charge(10 * len(sp.decisions))
}

// split halves the domain with the most conflicts for its size, under the cube.
func (sp *splitter) split() {
	chosen, top := flat.Zero, -1.0
	for i, v := range sp.decisions {
		if sp.Fixed(v) {
			continue
		}
		if score := sp.scores[i] / float64(min(sp.Choices(v), manyValues)); score > top {
			chosen, top = v, score
		}
	}
	sp.splitAt = sp.Solver.Conflicts()
	if chosen != flat.Zero {
		lo, hi := sp.Bounds(chosen)
		sp.link.Split(flat.Lit{Var: chosen, Rel: flat.Le, Value: lo + (hi-lo)/2})
	}
}

// close tells all workers which literals of the cube have blocked the search.
func (sp *splitter) close(cube []flat.Lit, assumed []lcg.Atom) {
	core := sp.blockedCore(assumed)
	nogood := make([]flat.Lit, len(core))
	for i, k := range core {
		nogood[i] = cube[k].Not()
	}
	sp.link.Send(nogood, true)
	if sp.Solver.Restart() {
		sp.Import(nogood)
	}
	// The clause goes out before the cube is closed, for whoever takes its parent.
	sp.nextSync = 0
	sp.restart()
	sp.link.Close(core[0] + 1)
}
