package relax

import (
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// Rule is a way to choose among the fractional columns.
type Rule uint8

// The rules. All but the first dive: they aim at a solution and not at a proof.
const (
	// PseudoCost takes the column whose two branches have raised the bound most.
	PseudoCost Rule = iota
	// RoundUp raises the column that is nearest to its next integer.
	RoundUp
	// RoundNearest rounds the column that is nearest to an integer.
	RoundNearest
	// TowardsGuide rounds the column that is nearest to its value in the guide.
	TowardsGuide
)

// Brancher decides by the relaxation's optimum. When that is integral, it proposes
// its values one after the other.
type Brancher struct {
	Relaxation *Relaxation
	Rule       Rule
	// Guide is a solution of the flat model. Only TowardsGuide needs one.
	Guide []int64
	// Keep lists decisions that come first, as far as they are open.
	Keep   []lcg.Atom
	Random *rand.Rand

	// reached is how far into Keep the search has been, and setbacks how often a
	// conflict has sent it back from there.
	reached, setbacks int
	// pending holds the rest of an integral optimum.
	pending []lcg.Atom
}

// Exhausted reports whether the search keeps having to give up what it should keep.
func (b *Brancher) Exhausted() bool {
	const toleratedSetbacks = 5
	return b.setbacks > toleratedSetbacks
}

// Branch implements [lcg.Brancher].
func (b *Brancher) Branch() (lcg.Atom, bool) {
	r := b.Relaxation
	if a, found := b.nextKept(); found {
		return a, true
	}
	if r.asleep {
		return b.nextWish()
	}
	if !r.solved {
		return lcg.Atom{}, false
	}
	// Literals first: a wide integer often just measures them.
	for _, kind := range []columnKind{literalColumn, viewColumn} {
		if candidates := r.fractionals(kind); len(candidates) > 0 {
			return b.split(candidates), true
		}
	}
	b.pending = r.fixings(b.pending[:0], r.point, func(int32, int64) bool { return true })
	r.sleep()
	return b.nextWish()
}

// nextKept lets the relaxation sleep until the last of Keep is decided.
func (b *Brancher) nextKept() (lcg.Atom, bool) {
	r, s := b.Relaxation, b.Relaxation.solver
	if s.Cursor >= len(b.Keep) {
		return lcg.Atom{}, false
	}
	if s.Cursor < b.reached {
		b.setbacks++
	}
	for s.Cursor < len(b.Keep) && !s.Open(b.Keep[s.Cursor]) {
		s.Cursor++
		s.Charge(4)
	}
	b.reached = s.Cursor
	if s.Cursor < len(b.Keep) {
		r.sleep()
		return b.Keep[s.Cursor], true
	}
	// A decision that holds already changes nothing, but lets the relaxation run.
	r.asleep = false
	return lcg.True.Atom(), true
}

// nextWish wakes the relaxation if propagation has ruled out a part of its optimum.
func (b *Brancher) nextWish() (lcg.Atom, bool) {
	r := b.Relaxation
	for ; len(b.pending) > 0; b.pending = b.pending[1:] {
		a := b.pending[0]
		r.solver.Charge(4)
		if r.solver.Open(a) {
			return a, true
		}
		if !r.solver.Holds(a) {
			r.asleep = false
		}
	}
	return lcg.Atom{}, false
}

// fractionals lists the open columns of a kind whose values are not integers.
func (r *Relaxation) fractionals(kind columnKind) (list []int32) {
	for _, l := range r.live {
		value := r.point[l.column]
		if l.lo == l.hi || value == float64(l.lo) || !fractional(value) {
			continue
		}
		c := &r.columns[l.column]
		if lo, hi := c.bounds(r.solver); c.kind == kind && !r.isCost(c) && floor(value) >= lo && floor(value) < hi {
			list = append(list, l.column)
		}
	}
	r.solver.Charge(2 * len(r.live))
	return list
}

func floor(value float64) int64 { return int64(math.Floor(value)) }

// fixings appends the decisions that fix the wanted columns at their integer values
// in a point. True literals come first, since they imply the most.
func (r *Relaxation) fixings(atoms []lcg.Atom, point []float64, wanted func(j int32, value int64) bool) []lcg.Atom {
	var later []lcg.Atom
	for _, l := range r.live {
		c, value := &r.columns[l.column], int64(math.Round(point[l.column]))
		lo, hi := c.bounds(r.solver)
		switch {
		case lo == hi || value < lo || value > hi || c.kind == auxiliaryColumn || r.isCost(c):
		case fractional(point[l.column]) || !wanted(l.column, value):
		case c.kind == viewColumn:
			later = append(later, c.view.AtMost(value), c.view.AtLeast(value))
		case value == 1:
			atoms = append(atoms, c.lit.Atom())
		default:
			later = append(later, c.lit.Not().Atom())
		}
	}
	r.solver.Charge(15 * len(r.live))
	return append(atoms, later...)
}

// Neighbourhood returns decisions that keep a random share of the literals and
// integers on which the root's optimum agrees with a solution (RINS: Danna, Rothberg
// and Le Pape 2005). Without a solution, they keep those on which it is integral
// (RENS: Berthold 2014).
func (r *Relaxation) Neighbourhood(solution []int64, share float64, random *rand.Rand) []lcg.Atom {
	if r.rootPoint == nil {
		return nil
	}
	// All columns of one variable are kept or freed together.
	salt := random.Uint64()
	return r.fixings(nil, r.rootPoint, func(j int32, value int64) bool {
		c := &r.columns[j]
		var draw rand.PCG
		draw.Seed(salt, uint64(c.meaning.Var))
		return (solution == nil || c.valueIn(solution) == value) && float64(draw.Uint64()) < share*math.MaxUint64
	})
}

// split returns the decision on one of some fractional columns.
func (b *Brancher) split(candidates []int32) lcg.Atom {
	r := b.Relaxation
	var chosen int32
	var up bool
	if b.Rule == PseudoCost {
		chosen, up = r.mostCostly(candidates)
	} else {
		chosen, up = b.easiest(candidates)
	}
	r.expect(chosen, up)
	down := r.columns[chosen].atMost(floor(r.point[chosen]))
	if up {
		return down.Not()
	}
	return down
}

// easiest returns the column that a dive has to move least, give or take some noise.
func (b *Brancher) easiest(candidates []int32) (chosen int32, up bool) {
	const noise = 0.15
	r, least := b.Relaxation, math.Inf(1)
	for _, j := range candidates {
		value := r.point[j]
		distance := value - math.Floor(value)
		raise := b.Rule == RoundUp || distance > 0.5
		if b.Rule == TowardsGuide {
			raise = float64(r.columns[j].valueIn(b.Guide)) > value
		}
		if raise {
			distance = 1 - distance
		}
		distance += noise * b.Random.Float64()
		if distance < least {
			chosen, up, least = j, raise, distance
		}
	}
	r.solver.Charge(20 * len(candidates))
	return chosen, up
}
