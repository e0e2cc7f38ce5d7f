package lcg

import (
	"math/rand/v2"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/restart"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// steering is what the search remembers besides clauses and the kernel's activities.
type steering struct {
	// weightStep is what a conflict adds to an integer's weight. It grows, so that
	// older conflicts count for less.
	weightStep float64
	// fixedIntegers is a number of integers, from the first on, that are all fixed.
	fixedIntegers int
	// longestTrail is the longest assignment without a conflict since Restart.
	longestTrail int

	glue restart.Glue
	luby restart.Luby
	// restartedAt and reduceAt count conflicts.
	restartedAt, reduceAt, reductions int64
}

// glueRestarts compares about the last 32 conflicts with the last 4,096, and restarts
// when their glue is a tenth higher (Biere and Fröhlich, 2015).
var glueRestarts = restart.Glue{Fast: 32, Slow: 4096, Margin: 1.1}

func newSteering(tunables params.Values) steering {
	return steering{
		weightStep: 1,
		glue:       glueRestarts,
		reduceAt:   int64(params.ReduceInterval.In(tunables)),
	}
}

// Credit picks the literal that states what the conflict needs, for the kernel to
// make more active (Moskewicz et al., "Chaff", 2001). It also credits its integer.
func (s theory) Credit(cited cdcl.Literal) cdcl.Literal {
	s.count(40)
	l, x := Lit(cited), s.booleans[cited>>1].owner
	if at := s.boundEvent[cited>>1]; at != 0 {
		a := s.need(l)
		if a.view.Negated() {
			a = a.Not()
		}
		l, x = s.nearestRung(a, at), a.view
	}
	if x != NoView {
		s.integers[x>>1].weight += s.weightStep
	}
	return cdcl.Literal(l)
}

// nearestRung returns the literal of a bound, or else the next one up if the same
// event decided it, or else True.
func (s *Solver) nearestRung(a Atom, event int32) Lit {
	ladder := s.integers[a.view>>1].ladder
	i := above(ladder, a.bound-1)
	if i < len(ladder) && (ladder[i].bound == a.bound || s.boundEvent[ladder[i].lit>>1] == event) {
		return ladder[i].lit
	}
	return True
}

func (s *Solver) decayWeights() {
	// The decay is the usual one of activities. The ceiling only prevents overflow.
	const decay, ceiling = 0.95, 1e100
	s.weightStep /= decay
	if s.weightStep < ceiling {
		return
	}
	s.weightStep /= ceiling
	for v := range s.integers {
		s.integers[v].weight /= ceiling
	}
}

// Weight returns about how many of the last conflicts involved x.
func (s *Solver) Weight(x View) float64 { return s.integers[x>>1].weight / s.weightStep }

// Activity returns about how many of the last conflicts involved l.
func (s *Solver) Activity(l Lit) float64 { return s.kernel.Activity(cdcl.Literal(l)) }

// SaveFocus stores the activities and phases, at the root.
func (s *Solver) SaveFocus(f *cdcl.Focus) { s.kernel.SaveFocus(f) }

// RestoreFocus brings them back, at the root.
func (s *Solver) RestoreFocus(f *cdcl.Focus) { s.kernel.RestoreFocus(f) }

// Randomize lets a seed choose the first few decisions and their values, at the
// root. The search diverges from there, while the other variables keep the order of
// the model, which is often a good one. Seed 0 changes nothing.
func (s *Solver) Randomize(seed uint64) {
	const chosen, belowOneConflict = 16, 1e-3
	if seed == 0 {
		return
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for range chosen {
		if l := Lit(random.IntN(len(s.atoms))); s.values[l] == 0 {
			s.kernel.SetActivity(cdcl.Literal(l), belowOneConflict*random.Float64())
			s.Prefer(l)
		}
		if len(s.integers) > 0 {
			x := View(2 * random.IntN(len(s.integers)))
			s.integers[x>>1].goal = s.roundUp(x, s.Min(x)+random.Int64N(s.Max(x)-s.Min(x)+1))
		}
	}
}

// Prefer makes l the first choice for its variable.
func (s *Solver) Prefer(l Lit) { s.kernel.Hint(cdcl.Literal(l)) }

// Preferred returns l or its negation, whichever the target has.
func (s *Solver) Preferred(l Lit) Lit { return Lit(s.kernel.Target(cdcl.Literal(l))) }

// PreferLow makes the search try low values of x first.
func (s *Solver) PreferLow(x View) {
	n := &s.integers[x>>1]
	n.keptLow, n.goal = x, s.lower[x]
	if x.Negated() {
		n.goal = -n.goal
	}
	for _, r := range n.ladder {
		s.Prefer(r.lit.If(n.goal >= r.bound))
	}
}

// KeepAsTarget remembers the current solution, for plans with BestSolution.
func (s *Solver) KeepAsTarget() {
	for l := Lit(0); int(l) < len(s.atoms); l += 2 {
		s.kernel.SetTarget(cdcl.Literal(l.If(s.IsTrue(l))))
	}
	for v := range s.integers {
		s.integers[v].goal = s.lower[2*v]
	}
	s.Charge(3 * (len(s.booleans) + len(s.integers)))
}

// aimAtLongestTrail makes the assignment before a conflict the target, if it is the
// longest so far.
func (s *Solver) aimAtLongestTrail() {
	if len(s.levels) == 0 {
		return
	}
	sound := s.kernel.Trail()[s.settled:s.levels[len(s.levels)-1].assigned]
	if len(sound) <= s.longestTrail {
		return
	}
	s.longestTrail = len(sound)
	for _, l := range sound {
		s.kernel.SetTarget(l)
	}
	s.Charge(2 * len(sound))
}

// Narrow returns a decision that moves x, which is not fixed, towards its
// preferred value.
func (s *Solver) Narrow(x View) Atom {
	n := &s.integers[x>>1]
	x &^= 1
	switch {
	case n.keptLow != NoView:
		x = n.keptLow
	case n.goal >= s.Max(x):
		x = x.Neg()
	case n.goal > s.Min(x):
		return x.AtLeast(n.goal)
	}
	// Refuting the values of a wide domain one by one would take for ever.
	const wide = 64
	if width := s.Max(x) - s.Min(x); width > wide && s.Weight(x) > 1 {
		return x.AtMost(s.Min(x) + width/2)
	}
	return x.AtMost(s.Min(x))
}
