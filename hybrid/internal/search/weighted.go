package search

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// At each ranking, a variable's memory keeps weightMemory of itself and gains
	// weightUptake of its recent conflicts. So it spans about ten restarts, and at most
	// triples the weight of the last conflicts.
	weightMemory = 0.9
	weightUptake = 0.3
	// leastWeight lets the domain's size decide before there are conflicts. A seed
	// adds up to weightNoise to it, which breaks the ties.
	leastWeight = 0.01
	weightNoise = 0.0005
	// A decision compares the first openWindow open variables of the ranking, among
	// its next scanWindow. That keeps its cost near that of propagating it.
	openWindow = 150
	scanWindow = 8 * openWindow
	// firstRunConflicts is the length of the first run. Each is one conflict longer,
	// so the ranking stays fresh.
	firstRunConflicts = 100
)

// weighted branches on the variable with the fewest values for its part in conflicts
// (Boussemart, Hemery, Lecoutre and Sais, "Boosting systematic search by weighting
// constraints", 2004). It looks only at the front of a ranking made at each restart.
type weighted struct {
	*search
	ranked []flat.Var
	// By variable: its weight over earlier restarts, and the weight that it always has.
	memory, prior []float64
	runs          int64
}

func newWeighted(s *search) *weighted {
	n := len(s.Flat.Domains)
	w := &weighted{search: s, ranked: slices.Clone(s.decisions), memory: make([]float64, n), prior: make([]float64, n)}
	for _, v := range w.ranked {
		w.prior[v] = leastWeight
		if s.job.Seed != 0 {
			w.prior[v] += weightNoise * s.random.Float64()
		}
	}
	return w
}

func (w *weighted) run(budget int64) {
	w.repeat(budget, func(left int64) { w.runWith(w, left) })
}

// runWith ranks the variables anew, and searches until the next restart.
func (w *weighted) runWith(b lcg.Brancher, budget int64) {
	w.runs++
	w.rank()
	w.searchOnce(lcg.Plan{Brancher: b, Restarts: lcg.Luby, Phases: lcg.BestSolution, Conflicts: firstRunConflicts + w.runs}, budget)
}

func (w *weighted) weight(v flat.Var) float64 { return w.prior[v] + w.memory[v] + w.Weight(v) }

func (w *weighted) score(v flat.Var) float64 { return w.weight(v) / float64(w.Choices(v)) }

func (w *weighted) rank() {
	w.ranked = slices.DeleteFunc(w.ranked, w.Fixed)
	type scored struct {
		v     flat.Var
		score float64
	}
	scores := make([]scored, len(w.ranked))
	for i, v := range w.ranked {
		w.memory[v] = weightMemory*w.memory[v] + weightUptake*w.Weight(v)
		scores[i] = scored{v, w.score(v)}
	}
	slices.SortFunc(scores, func(a, b scored) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.v, b.v)) })
	for i, x := range scores {
		w.ranked[i] = x.v
	}
	w.Solver.Charge(150 * len(scores))
}

// choose returns the variable to branch on, or false if all are fixed.
func (w *weighted) choose() (flat.Var, bool) {
	s, first := w.Solver, w.Solver.Cursor()
	for first < len(w.ranked) && w.Fixed(w.ranked[first]) {
		first++
	}
	s.SetCursor(first)
	rest := w.ranked[min(first, len(w.ranked)):]
	rest = rest[:min(len(rest), scanWindow)]
	chosen, top, open := flat.Zero, -1.0, 0
	for _, v := range rest {
		if open == openWindow {
			break
		}
		if w.Fixed(v) {
			continue
		}
		open++
		// A variable has at least two values, so most lose without a count.
		if w.weight(v)/2 <= top {
			continue
		}
		if score := w.score(v); score > top {
			chosen, top = v, score
		}
	}
	s.Charge(3*len(rest) + 10*open)
	return chosen, open > 0
}

// Branch tries the value of the best solution first.
func (w *weighted) Branch() (lcg.Atom, bool) {
	v, found := w.choose()
	if !found {
		return lcg.Atom{}, false
	}
	if w.best != nil {
		if a, possible := w.towards(v, w.best[v]); possible {
			return a, true
		}
	}
	return w.Narrow(v), true
}
