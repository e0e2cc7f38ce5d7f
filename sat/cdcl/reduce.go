package cdcl

import (
	"cmp"
	"math"
	"slices"
)

const (
	// Clauses up to coreGlue link so few levels that they stay while memory lasts. Those up
	// to keptGlue stay for two reductions after each use. These are Oh's tiers.
	coreGlue, keptGlue = 2, 6
	// Others stay for one reduction after a use, unless they are longer than keptSize and
	// so seldom propagate.
	keptSize = 30
	// reducedFraction of the unused clauses go: few are ever used again, and all slow propagation.
	reducedFraction = 0.75
)

// reduce forgets learnt clauses that are neither of low glue (Audemard and Simon,
// 2009) nor lately used (Oh, 2015). Each use marks a clause for one reduction, or
// for two if its glue is moderate.
func (s *Solver) reduce() {
	s.schedule.reductions.postpone(s.stats.conflicts, float64(s.tuned.reduceInterval)*math.Sqrt(float64(s.schedule.reductions.count+1)))
	s.protectReasons()
	a := s.arena
	var candidates []ref
	for r := range s.arena.all {
		switch {
		case !a.is(r, learnt) || a.glue(r) <= coreGlue:
		case a.is(r, usedTwice):
			a[r] &^= usedTwice
		case a.is(r, usedOnce) && (a.glue(r) <= keptGlue || int(a[r+sizeWord]) <= keptSize):
			a[r] &^= usedOnce
		case !a.is(r, protected):
			candidates = append(candidates, r)
		}
	}
	s.dropWorst(candidates, reducedFraction)
}

// dropWorst removes a fraction of some clauses, by glue and then by size.
func (s *Solver) dropWorst(candidates []ref, fraction float64) {
	a := s.arena
	slices.SortFunc(candidates, func(x, y ref) int {
		return cmp.Or(a.glue(y)-a.glue(x), cmp.Compare(a[y+sizeWord], a[x+sizeWord]), cmp.Compare(x, y))
	})
	for _, r := range candidates[:int(fraction*float64(len(candidates)))] {
		a[r] |= garbage
	}
	s.collect()
}

// protectReasons marks the clauses that the trail needs. The root needs none,
// once the proof has its units.
func (s *Solver) protectReasons() {
	s.proveUnits()
	for _, l := range s.trail.lits {
		if a := &s.trail.vars[l.variable()]; a.level == 0 {
			a.reason = noReason
		} else if a.reason != noReason && a.reason&binaryReason == 0 {
			s.arena[a.reason] = s.arena[a.reason]&^garbage | protected
		}
	}
}

// collect closes the gaps that garbage leaves in the arena, and mends what
// points into it. Reasons must be protected. A clause that moves first notes its new
// place in its search word, where watches and reasons look it up.
func (s *Solver) collect() {
	a := s.arena
	first, to := ref(len(a)), ref(1)
	for r := ref(1); int(r) < len(a); r = a.next(r) {
		if a.is(r, garbage) {
			if !a.is(r, retained) {
				s.proof.delete(a.lits(r))
			}
			first = min(first, r)
			continue
		}
		a[r] &^= protected
		if r > first {
			a[r+searchWord] = Literal(to)
		}
		to += a.next(r) - r
	}
	s.clock.ticks += int64(len(a)) >> 3
	if int(first) == len(a) {
		return
	}
	s.watches.forward(a, first)
	for _, l := range s.trail.lits {
		if why := &s.trail.vars[l.variable()].reason; *why&binaryReason == 0 && ref(*why) > first {
			*why = reason(a[*why+searchWord])
		}
	}
	for r := first; int(r) < len(a); {
		next := a.next(r)
		if !a.is(r, garbage) {
			target := a[r+searchWord]
			a[r+searchWord] = 2
			copy(a[target:], a[r:next])
		}
		r = next
	}
	s.arena = a[:to]
}
