package cdcl

import (
	"cmp"
	"math"
	"slices"
)

// reduce forgets learnt clauses that are neither of low glue (Audemard and Simon,
// 2009) nor lately used (Oh, 2015). Each use marks a clause for one reduction, or
// for two if its glue is moderate.
func (s *Solver) reduce() {
	tuned := &s.tuned
	s.reductions.postpone(s.stats.conflicts, float64(tuned.reduceInterval)*math.Sqrt(float64(s.reductions.count+1)))
	s.protectReasons()
	a := s.arena
	var candidates []ref
	for r := range s.arena.all {
		switch {
		case !a.is(r, learnt) || a.glue(r) <= tuned.coreGlue:
		case a.is(r, usedTwice):
			a[r] &^= usedTwice
		case a.is(r, usedOnce) && (a.glue(r) <= tuned.keptGlue || int(a[r+sizeWord]) <= tuned.keptSize):
			a[r] &^= usedOnce
		case !a.is(r, protected):
			candidates = append(candidates, r)
		}
	}
	s.dropWorst(candidates, tuned.reducedFraction)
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
	for _, l := range s.trail {
		if a := &s.vars[l.variable()]; a.level == 0 {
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
	s.ticks += int64(len(a)) >> 3
	if int(first) == len(a) {
		return
	}
	s.forwardWatches(first)
	for _, l := range s.trail {
		if why := &s.vars[l.variable()].reason; *why&binaryReason == 0 && ref(*why) > first {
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

// forwardWatches updates the watches of the clauses that go or move, from first on.
func (s *Solver) forwardWatches(first ref) {
	pool, used := s.pool, 0
	for l := range s.watches {
		list := &s.watches[l]
		kept := list.long
		for i := kept; i < list.end; i += 2 {
			r := ref(pool[i+1])
			if r >= first {
				if s.arena.is(r, garbage) {
					continue
				}
				r = ref(s.arena[r+searchWord])
			}
			pool[kept], pool[kept+1] = pool[i], Literal(r)
			kept += 2
		}
		s.ticks += int64(list.end-list.long) >> 3
		list.end = kept
		used += int(kept - list.start)
	}
	s.ticks += int64(len(s.watches)) >> 2
	// Lists grow back, so only a pool that is mostly gaps is laid out anew.
	const wordsPerUsed, wordsPerList = 6, 4
	if len(pool) > wordsPerUsed*used+wordsPerList*len(s.watches) && s.fits(4*len(pool)) {
		s.layOut(make([]uint32, len(s.watches)))
	}
}
