package cdcl

import "unsafe"

// at is slice[i] without the bounds check, for the one loop where the checks
// cost a tenth of the run time.
func at[T any](slice []T, i uint32) *T {
	var item T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(slice)), uintptr(i)*unsafe.Sizeof(item)))
}

func (s *Solver) level() int { return len(s.levelStart) }

func (s *Solver) assign(l Lit, why reason) {
	*at(s.values, uint32(l)), *at(s.values, uint32(l^1)) = 1, -1
	*at(s.vars, uint32(l>>1)) = assignment{int32(len(s.levelStart)), int32(len(s.trail)), why}
	s.trail = append(s.trail, l)
}

func (s *Solver) decide(l Lit) {
	s.levelStart = append(s.levelStart, int32(len(s.trail)))
	s.assign(l, noReason)
}

// propagate assigns what the clauses imply. If it returns true, no clause is
// unit or false. Otherwise s.conflict is a false clause.
func (s *Solver) propagate() bool {
	start, ok := s.propagated, true
	for ok && s.propagated < len(s.trail) {
		s.propagated++
		ok = s.falsify(s.trail[s.propagated-1].Not())
	}
	s.stats.propagations += int64(s.propagated - start)
	return ok
}

// falsify visits the clauses that watch a literal which has become false.
func (s *Solver) falsify(lit Lit) bool {
	list, values, arena := s.watches[lit], s.values, s.arena
	ticks := 1 + len(list)>>3
	i, kept, n := uint32(0), uint32(0), uint32(len(list))
	ok := true
	for i < n {
		w := *at(list, i)
		*at(list, kept) = w
		i++
		kept++
		blocker := *at(values, uint32(w.blocker))
		if blocker > 0 {
			continue
		}
		if w.clause == 0 {
			if blocker < 0 {
				s.pair = [2]Lit{lit, w.blocker}
				s.conflict, s.conflictClause, ok = s.pair[:], 0, false
				break
			}
			s.assign(w.blocker, binaryReason|reason(lit))
			continue
		}
		ticks++
		lits := uint32(w.clause) + headerWords
		other := *at(arena, lits) ^ *at(arena, lits+1) ^ lit
		otherValue := *at(values, uint32(other))
		if otherValue > 0 {
			at(list, kept-1).blocker = other
			continue
		}
		search := at(arena, uint32(w.clause)+searchWord)
		middle, end := lits+uint32(*search), lits+uint32(*at(arena, uint32(w.clause)+sizeWord))
		k := middle
		for k < end && *at(values, uint32(*at(arena, k))) < 0 {
			k++
		}
		if k == end {
			for k = lits + 2; k < middle && *at(values, uint32(*at(arena, k))) < 0; {
				k++
			}
			if k == middle {
				if otherValue < 0 {
					s.conflict, s.conflictClause, ok = arena.lits(w.clause), w.clause, false
					break
				}
				s.assign(other, reason(w.clause))
				ticks++
				continue
			}
		}
		*search = Lit(k - lits)
		replacement := *at(arena, k)
		if *at(values, uint32(replacement)) > 0 {
			at(list, kept-1).blocker = replacement
			continue
		}
		*at(arena, lits), *at(arena, lits+1), *at(arena, k) = other, replacement, lit
		moved := at(s.watches, uint32(replacement))
		*moved = append(*moved, watch{other, w.clause})
		kept--
		ticks++
	}
	if kept < i {
		s.watches[lit] = s.watches[lit][:int(kept)+copy(list[kept:], list[i:])]
	}
	s.ticks += int64(ticks)
	return ok
}

// backtrack undoes the levels above the given one, and saves their phases.
func (s *Solver) backtrack(level int) {
	if level >= s.level() {
		return
	}
	start := int(s.levelStart[level])
	for _, l := range s.trail[start:] {
		*at(s.values, uint32(l)), *at(s.values, uint32(l^1)) = 0, 0
		if !s.probing {
			*at(s.saved, uint32(l>>1)) = l.sign()
		}
	}
	s.order.release(s.trail[start:])
	s.ticks += int64(len(s.trail)-start) >> 1
	s.trail, s.levelStart, s.propagated = s.trail[:start], s.levelStart[:level], min(s.propagated, start)
	if s.hook.theory != nil {
		s.hook.backtrack(level)
	}
}
