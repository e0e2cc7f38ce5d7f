package search

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

// decisionVariables returns the model's advice, or else the declared variables
// that are not the results of functions.
func (s *search) decisionVariables() []flat.Var {
	skip := make([]bool, len(s.Flat.Domains))
	candidates := s.Flat.Decision
	if len(candidates) == 0 {
		candidates = s.Flat.Declared
		s.markResults(skip)
	}
	var vars []flat.Var
	for _, v := range candidates {
		if !skip[v] && !s.Fixed(v) {
			vars, skip[v] = append(vars, v), true
		}
	}
	return vars
}

// markResults marks the variables that others determine, as far as that helps
// to measure the cost.
func (s *search) markResults(results []bool) {
	if s.Flat.Objective == nil {
		return
	}
	for _, c := range s.Flat.Constraints {
		switch c := c.(type) {
		case *flat.Extremum:
			results[c.Result] = true
		case *flat.Abs:
			results[c.Result] = true
		case *flat.Product:
			results[c.Result] = true
		case *flat.Linear:
			if i := s.definedTerm(c); i >= 0 && len(c.Terms) > 2 {
				results[c.Terms[i].Var] = true
			}
		}
	}
	if terms := s.Flat.Objective.Terms; len(terms) == 1 {
		results[terms[0].Var] = true
	}
	for v, start := range s.Starts {
		results[v] = results[v] && !start
	}
}

// towards returns an open decision that leads to v = value, if that is possible.
func (s *search) towards(v flat.Var, value int64) (lcg.Atom, bool) {
	if l, known := s.Equality(v, value); known {
		return l.Atom(), s.Solver.Open(l.Atom())
	}
	lo, hi := s.Bounds(v)
	if value < hi {
		return s.AtMost(v, value), lo <= value
	}
	return s.AtMost(v, value-1).Not(), value == hi && lo < hi
}

// weighted branches on the variable with the fewest values for its part in
// conflicts. It looks only at the first few of a ranking made at each restart.
type weighted struct {
	*search
	ranked []flat.Var
	memory []float64 // by variable: its weight over earlier restarts
	rounds int
}

func newWeighted(s *search) *weighted {
	w := &weighted{search: s, ranked: slices.Clone(s.decisions), memory: make([]float64, len(s.Flat.Domains))}
	w.rank()
	return w
}

func (w *weighted) score(v flat.Var) float64 {
	return (w.memory[v] + w.Weight(v) + 0.01) / float64(w.Choices(v))
}

func (w *weighted) rank() {
	w.ranked = slices.DeleteFunc(w.ranked, w.Fixed)
	type scored struct {
		v     flat.Var
		score float64
	}
	scores := make([]scored, len(w.ranked))
	for i, v := range w.ranked {
		w.memory[v] = 0.9*w.memory[v] + 0.3*w.Weight(v)
		scores[i] = scored{v, w.score(v)}
	}
	slices.SortFunc(scores, func(a, b scored) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.v, b.v)) })
	for i, x := range scores {
		w.ranked[i] = x.v
	}
	w.Solver.Charge(150 * len(scores))
}

func (w *weighted) Branch() (lcg.Atom, bool) {
	const window = 150
	s := w.Solver
	for s.Cursor < len(w.ranked) && w.Fixed(w.ranked[s.Cursor]) {
		s.Cursor++
	}
	chosen, top, seen := flat.Zero, -1.0, 0
	rest := w.ranked[min(s.Cursor, len(w.ranked)):]
	rest = rest[:min(len(rest), 8*window)]
	for _, v := range rest {
		if w.Fixed(v) {
			continue
		}
		// A variable has at least two values, so most need no count.
		if (w.memory[v]+w.Weight(v)+0.01)/2 > top {
			if score := w.score(v); score > top {
				chosen, top = v, score
			}
		}
		if seen++; seen == window {
			break
		}
	}
	s.Charge(3*len(rest) + 10*seen)
	if seen == 0 {
		return lcg.Atom{}, false
	}
	if w.best != nil {
		if a, possible := w.towards(chosen, w.best[chosen]); possible {
			return a, true
		}
	}
	return w.Narrow(chosen), true
}

func (s *search) searchByWeight(work int64) {
	for end := s.Solver.Work() + work; s.Solver.Work() < end && s.restart(); {
		s.weighted.rounds++
		s.weighted.rank()
		s.attempt(lcg.Plan{Brancher: s.weighted, Restarts: lcg.Luby, Phases: lcg.BestSolution, Conflicts: int64(100 + s.weighted.rounds), Work: end - s.Solver.Work()})
	}
}

// earliest starts next the task that can start first.
type earliest struct {
	*search
	starts []flat.Var
}

func (e *earliest) Branch() (lcg.Atom, bool) {
	chosen, first, deadline := flat.Zero, int64(0), int64(0)
	e.Solver.Charge(6 * len(e.starts))
	for _, v := range e.starts {
		if lo, hi := e.Bounds(v); lo < hi && (chosen == flat.Zero || lo < first || lo == first && hi < deadline) {
			chosen, first, deadline = v, lo, hi
		}
	}
	return e.AtMost(chosen, first), chosen != flat.Zero
}

// inOrder takes the variables as they were declared, which often follows the
// steps of a plan or a route.
type inOrder struct{ *search }

func (o inOrder) Branch() (lcg.Atom, bool) {
	for s := o.Solver; s.Cursor < len(o.decisions); s.Cursor++ {
		s.Charge(5)
		if v := o.decisions[s.Cursor]; !o.Fixed(v) {
			return o.Narrow(v), true
		}
	}
	return lcg.Atom{}, false
}

// cheapest keeps the terms of the objective low, in their order.
type cheapest struct{ *search }

func (c cheapest) Branch() (lcg.Atom, bool) {
	for s := c.Solver; s.Cursor < len(c.terms); s.Cursor++ {
		s.Charge(5)
		if v := c.terms[s.Cursor].Var; !c.Fixed(v) {
			lo, hi := c.Bounds(v)
			if c.terms[s.Cursor].Coeff > 0 {
				return c.AtMost(v, lo+(hi-lo)/8), true
			}
			return c.AtMost(v, hi-(hi-lo)/8-1).Not(), true
		}
	}
	return lcg.Atom{}, false
}

// greedyBranchers returns the constructive heuristics that suit the model.
func (s *search) greedyBranchers() []lcg.Brancher {
	var branchers []lcg.Brancher
	e := &earliest{search: s}
	for v, start := range s.Starts {
		if start && !s.Fixed(flat.Var(v)) {
			e.starts = append(e.starts, flat.Var(v))
		}
	}
	if len(e.starts) > 0 {
		branchers = append(branchers, e)
	}
	branchers = append(branchers, inOrder{s})
	if len(s.terms) > 1 {
		branchers = append(branchers, cheapest{s})
	}
	return branchers
}

// keeper decides each of its atoms that is still open.
type keeper struct {
	solver *lcg.Solver
	atoms  []lcg.Atom
	// wishes is how many of the last atoms are merely worth a try.
	wishes int
	// refusals counts the times that a conflict has undone one of the others.
	reached, refusals int
}

func (k *keeper) Branch() (lcg.Atom, bool) {
	s := k.solver
	if s.Cursor < min(k.reached, len(k.atoms)-k.wishes) {
		k.refusals++
	}
	defer func() { k.reached = s.Cursor }()
	for ; s.Cursor < len(k.atoms); s.Cursor++ {
		s.Charge(4)
		if a := k.atoms[s.Cursor]; s.Open(a) {
			return a, true
		}
	}
	return lcg.Atom{}, false
}

// spent reports whether the search keeps having to give up what it should keep.
func (k *keeper) spent() bool { return k.refusals >= 5 }

// keep adds what fixes v to a value.
func (s *search) keep(atoms []lcg.Atom, v flat.Var, value int64) []lcg.Atom {
	if l, known := s.Equality(v, value); known {
		return append(atoms, l.Atom())
	}
	return append(atoms, s.AtMost(v, value), s.AtMost(v, value-1).Not())
}
