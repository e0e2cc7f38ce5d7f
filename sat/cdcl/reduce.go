package cdcl

import (
	"cmp"
	"math"
	"slices"
)

// Learnt clauses up to coreGlue stay for good, and those up to keptGlue for two
// reductions after each use (Audemard and Simon, 2009; Oh, 2015).
const (
	coreGlue = 2
	keptGlue = 6
	// reducedFraction of the unused clauses goes each time.
	reducedFraction = 0.75
)

func (s *Solver) reduce() {
	s.reductions.postpone(s.stats.conflicts, reduceInterval*math.Sqrt(float64(s.reductions.count+1)))
	s.protectReasons()
	a := s.arena
	var candidates []ref
	for r := range s.arena.all {
		switch {
		case !a.is(r, learnt) || a.glue(r) <= coreGlue && s.hook.theory == nil:
		case a.is(r, usedTwice):
			a[r] &^= usedTwice
		case a.is(r, usedOnce) && (a.glue(r) <= keptGlue || a[r+sizeWord] <= 30):
			a[r] &^= usedOnce
		case !a.is(r, protected):
			candidates = append(candidates, r)
		}
	}
	slices.SortFunc(candidates, func(x, y ref) int {
		return cmp.Or(a.glue(y)-a.glue(x), cmp.Compare(a[y+sizeWord], a[x+sizeWord]), cmp.Compare(x, y))
	})
	for _, r := range candidates[:int(reducedFraction*float64(len(candidates)))] {
		a[r] |= garbage
	}
	s.collect()
}

// protectReasons marks the clauses that the trail needs. The root needs none,
// once the proof has its units.
func (s *Solver) protectReasons() {
	s.proveUnits()
	for _, l := range s.trail {
		if a := &s.vars[l.Var()]; a.level == 0 {
			a.reason = noReason
		} else if a.reason != noReason && a.reason&reasonKind == 0 {
			s.arena[a.reason] = s.arena[a.reason]&^garbage | protected
		}
	}
}

// collect closes the gaps that garbage leaves in the arena, and mends what
// points into it. Reasons must be protected.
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
		if a[r] &^= protected; r > first {
			a[r+searchWord] = Lit(to)
		}
		to += a.next(r) - r
	}
	s.ticks += int64(len(a)) >> 3
	if int(first) == len(a) {
		return
	}
	for l, list := range s.watches {
		s.watches[l] = s.forward(list, first)
	}
	for _, l := range s.trail {
		if why := &s.vars[l.Var()].reason; *why&reasonKind == 0 && ref(*why) > first {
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

// forward updates a watch list for the clauses that move, and puts the binary
// clauses first, since they are the cheapest to propagate.
func (s *Solver) forward(list []watch, first ref) []watch {
	s.ticks += 1 + int64(len(list))>>2
	kept, binaries := list[:0], 0
	for _, w := range list {
		if w.clause >= first {
			if s.arena.is(w.clause, garbage) {
				continue
			}
			w.clause = ref(s.arena[w.clause+searchWord])
		}
		if kept = append(kept, w); w.clause == 0 {
			kept[len(kept)-1], kept[binaries] = kept[binaries], w
			binaries++
		}
	}
	return kept
}
