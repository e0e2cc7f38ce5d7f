package search

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

type optimizer struct {
	// terms and offset are the objective's sum with definitions spelt out.
	terms  []flat.Term
	offset int64
	// sum is that of best, ceiling is the greatest sum still of interest, and
	// floor is the last bound reported.
	sum, ceiling, floor int64
	// gain is how much the last solution improved on the one before.
	gain int64
	// improvedAt is the work done when the last solution came.
	improvedAt int64
}

func (s *search) prepareObjective() {
	s.ceiling, s.floor = math.MaxInt64, math.MinInt64
	s.expandObjective()
	slices.SortStableFunc(s.terms, func(a, b flat.Term) int { return cmp.Compare(s.span(b), s.span(a)) })
	for v, start := range s.Starts {
		if start && s.Flat.Domains[v].Size() > 2 {
			s.PreferLow(flat.Term{Coeff: 1, Var: flat.Var(v)})
		}
	}
	for _, t := range slices.Concat(s.terms, s.Flat.Objective.Terms) {
		s.PreferLow(t)
	}
	s.Solver.PreferLow(s.Cost)
}

func (s *search) span(t flat.Term) float64 {
	d := s.Flat.Domains[t.Var]
	return math.Abs(float64(t.Coeff)) * float64(d.Max()-d.Min())
}

// definedTerm returns the position of the term that an equation seems to
// define, being much the widest and of coefficient 1 or -1, or else -1.
func (s *search) definedTerm(c *flat.Linear) int {
	if c.Rel != flat.Eq || c.If != flat.True {
		return -1
	}
	widest, tied := -1, false
	for i, t := range c.Terms {
		switch {
		case t.Coeff != 1 && t.Coeff != -1:
		case widest < 0 || s.span(t) > s.span(c.Terms[widest]):
			widest, tied = i, false
		case s.span(t) == s.span(c.Terms[widest]):
			tied = true
		}
	}
	if tied || widest < 0 || s.span(c.Terms[widest]) < 2 {
		return -1
	}
	return widest
}

// expandObjective replaces variables by the sums that define them, which gives
// the cores and the phases smaller parts to work on.
func (s *search) expandObjective() {
	const maxMagnitude, maxDepth = 1 << 45, 3
	definitions := map[flat.Var]*flat.Linear{}
	goal := s.Flat.Objective.Terms
	for _, c := range s.Flat.Constraints {
		c, linear := c.(*flat.Linear)
		if !linear {
			continue
		}
		if i := s.definedTerm(c); i >= 0 && definitions[c.Terms[i].Var] == nil {
			definitions[c.Terms[i].Var] = c
		}
	}
	coeffs := map[flat.Var]int64{}
	var expand func(t flat.Term, depth int)
	expand = func(t flat.Term, depth int) {
		c := definitions[t.Var]
		if c == nil || depth == maxDepth || math.Abs(float64(t.Coeff))*(s.magnitude(c.Terms)+math.Abs(float64(c.RHS))) > maxMagnitude/float64(len(goal)) {
			coeffs[t.Var] += t.Coeff
			return
		}
		delete(definitions, t.Var)
		factor := t.Coeff * c.Terms[s.definedTerm(c)].Coeff
		s.offset += factor * c.RHS
		for _, part := range c.Terms {
			if part.Var != t.Var {
				expand(flat.Term{Coeff: -factor * part.Coeff, Var: part.Var}, depth+1)
			}
		}
	}
	for _, t := range goal {
		expand(t, 0)
	}
	for _, v := range slices.Sorted(maps.Keys(coeffs)) {
		if coeffs[v] != 0 {
			s.terms = append(s.terms, flat.Term{Coeff: coeffs[v], Var: v})
		}
	}
}

func (s *search) magnitude(terms []flat.Term) (total float64) {
	for _, t := range terms {
		d := s.Flat.Domains[t.Var]
		total += math.Abs(float64(t.Coeff)) * float64(max(d.Max(), -d.Min(), 1))
	}
	return total
}

// adoptSolution makes best, which the solver holds, the one to beat.
func (s *search) adoptSolution() {
	s.Solver.KeepAsTarget()
	s.sum = s.sumOfBest()
	if s.basis == nil {
		s.findBasis()
	}
	if s.gain = 1; s.ceiling != math.MaxInt64 {
		s.gain = max((s.ceiling+1-s.sum)/s.Scale, 1)
	}
	s.ceiling, s.improvedAt = min(s.ceiling, s.sum-1), s.Solver.Work()
	if cutoff, known := s.Flat.Objective.Cutoff(s.monitor); known {
		s.ceiling = min(s.ceiling, cutoff)
	}
}

// exchangeBounds takes the incumbent's cost and reports the proved bound, at
// the root. It returns false once nothing better exists.
func (s *search) exchangeBounds() bool {
	if cutoff, known := s.Flat.Objective.Cutoff(s.monitor); known && cutoff < s.ceiling {
		s.replayIncumbent(cutoff)
		s.ceiling = min(s.ceiling, cutoff)
	}
	if s.ceiling != math.MaxInt64 {
		s.Solver.Require(s.costAtMost(s.ceiling))
	}
	if !s.Solver.Restart() {
		return false
	}
	if floor := s.Solver.Min(s.Cost) * s.Scale; floor > s.floor {
		s.floor = floor
		s.monitor.Bound(s.Flat.Objective.Cost(floor))
	}
	return true
}

// replayIncumbent finds the auxiliary values of another engine's solution, so
// that it can guide the search.
func (s *search) replayIncumbent(cutoff int64) {
	if s.Solver.Search(lcg.Plan{Brancher: s.incumbentKeeper(), DeferUntil: math.MaxInt, Conflicts: 100, Restarts: lcg.Luby, Phases: lcg.BestSolution}) == lcg.Solved {
		if s.readSolution(); s.sumOfBest() <= cutoff {
			s.report()
		}
		s.adoptSolution()
	}
	s.Solver.Restart()
}

// stride asks for ever larger improvements while they come easily.
func (s *search) stride(p lcg.Plan) {
	p.Conflicts = 50
	for step := int64(1); s.restart(); {
		lo, hi := s.Solver.Min(s.Cost), s.Solver.Max(s.Cost)
		if step = min(2*max(step, s.gain), (hi-lo+1)/2); step < 2 {
			return
		}
		p.Assume = []lcg.Atom{s.Cost.AtMost(hi + 1 - step)}
		if s.Solver.Search(p) != lcg.Solved {
			return
		}
		s.record()
	}
}

// freshness is near 1 just after an improvement, and falls as the search stalls,
// when effort is better spent on a proof.
func (s *search) freshness() float64 { return float64(s.improvedAt) / float64(s.Solver.Work()) }

func (s *search) sumOfBest() (sum int64) {
	for _, t := range s.Flat.Objective.Terms {
		sum += t.Coeff * s.best[t.Var]
	}
	return sum
}

// costAtMost states that the objective's sum is within a limit.
func (s *search) costAtMost(limit int64) lcg.Atom {
	if limit%s.Scale < 0 {
		return s.Cost.AtMost(limit/s.Scale - 1)
	}
	return s.Cost.AtMost(limit / s.Scale)
}

func (s *search) incumbentKeeper() *keeper {
	values, _ := s.monitor.Incumbent()
	k := &keeper{solver: s.Solver}
	for i, v := range s.Flat.Declared {
		k.atoms = s.keep(k.atoms, v, values[i])
	}
	return k
}
