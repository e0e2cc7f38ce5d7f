package cdcl

import "unsafe"

// conflict is the clause that propagation last found false.
type conflict struct {
	lits []Literal
	// clause is 0 unless the arena holds it. The literals of a binary clause are in pair.
	clause ref
	pair   [2]Literal
}

// propagate assigns what the clauses imply, by two watched literals (Moskewicz et
// al., 2001). If it returns true, no clause is unit or false.
// Otherwise s.conflict is a false clause.
func (s *Solver) propagate() bool {
	start, ok := s.trail.propagated, true
	for ok && s.trail.propagated < len(s.trail.lits) {
		lit := s.trail.lits[s.trail.propagated].not()
		s.trail.propagated++
		list := at(s.watches.lists, uint32(lit))
		s.clock.ticks += 1 + int64(list.end-list.start)>>4
		for i, end, pool, values := list.start, list.long, s.watches.pool, s.trail.values; i < end; i++ {
			other := *at(pool, i)
			if value := *at(values, uint32(other)); value == 0 {
				s.trail.assign(other, binaryReason|reason(lit))
			} else if value < 0 {
				s.conflict.pair = [2]Literal{lit, other}
				s.conflict.lits = s.conflict.pair[:]
				s.conflict.clause = 0
				ok = false
				break
			}
		}
		if ok && list.long < list.end {
			ok = s.propagateLong(lit, list)
		}
	}
	s.stats.propagations += int64(s.trail.propagated - start)
	return ok
}

func (s *Solver) propagateLong(lit Literal, list *watchList) bool {
	if n := int(list.end-list.long) / 2; n > cap(s.watches.overflow) {
		s.watches.overflow = make([]movedWatch, 0, 2*n)
		s.watches.unblocked = make([]longWatch, 2*n)
	}
	conflict := s.visit(lit, list)
	if len(s.watches.overflow) > 0 {
		for _, w := range s.watches.overflow {
			s.watches.add(w.lit, w.blocker, w.clause)
		}
		s.watches.overflow = s.watches.overflow[:0]
	}
	if conflict != 0 {
		s.conflict.lits, s.conflict.clause = s.arena.lits(conflict), conflict
	}
	return conflict == 0
}

// longWatch is a pair in the pool.
type longWatch struct {
	blocker Literal
	clause  ref
}

// clauseView is the start of a clause in the arena.
type clauseView struct {
	_, size, search uint32
	first, second   Literal
}

func (c *clauseView) lit(i uint32) *Literal {
	return (*Literal)(unsafe.Add(unsafe.Pointer(&c.first), uintptr(i)*4))
}

// visit looks at the long clauses that watch a literal which has become false,
// and returns a false one or 0. Most of the run time is here. It is one function
// without calls, so that its variables stay in registers.
func (s *Solver) visit(lit Literal, list *watchList) ref {
	pool, values, open := s.watches.pool, s.trail.values, s.watches.unblocked
	kept, n := list.long, uint32(0)
	// The processor cannot predict which blockers are true, so sort them out without a branch.
	for i, end := kept, list.end; i < end; i += 2 {
		w := *(*uint64)(unsafe.Pointer(at(pool, i)))
		blocked := uint32(*at(values, uint32(*at(pool, i)))+1) >> 1
		*(*uint64)(unsafe.Pointer(at(pool, kept))), *(*uint64)(unsafe.Pointer(at(open, n))) = w, w
		kept += 2 * blocked
		n += 1 - blocked
	}
	for i := uint32(0); i < n; i++ {
		w := *at(open, i)
		*(*longWatch)(unsafe.Pointer(at(pool, kept))) = w
		kept += 2
		s.clock.ticks++
		c := (*clauseView)(unsafe.Pointer(at(s.arena, uint32(w.clause))))
		other := c.first ^ c.second ^ lit
		if *at(values, uint32(other)) > 0 {
			*at(pool, kept-2) = other
			continue
		}
		k := c.search
		for *at(values, uint32(*c.lit(k))) < 0 {
			k++
			if k == c.size {
				k = 2
			}
			if k == c.search {
				goto unit
			}
		}
		{
			replacement := *c.lit(k)
			c.search = k
			c.first = other
			c.second = replacement
			*c.lit(k) = lit
			kept -= 2
			s.clock.ticks++
			if to := at(s.watches.lists, uint32(replacement)); to.end+2 <= to.limit {
				*at(pool, to.end), *at(pool, to.end+1) = other, Literal(w.clause)
				to.end += 2
			} else {
				s.watches.overflow = s.watches.overflow[:len(s.watches.overflow)+1]
				s.watches.overflow[len(s.watches.overflow)-1] = movedWatch{replacement, other, w.clause}
			}
			continue
		}
	unit:
		if *at(values, uint32(other)) == 0 {
			s.trail.assign(other, reason(w.clause))
			s.clock.ticks++
			continue
		}
		for i++; i < n; i, kept = i+1, kept+2 {
			*(*longWatch)(unsafe.Pointer(at(pool, kept))) = *at(open, i)
		}
		list.end = kept
		return w.clause
	}
	list.end = kept
	return 0
}

// backtrack undoes the levels above the given one.
func (s *Solver) backtrack(level int) {
	if level < s.trail.level() {
		s.unassign(s.trail.cutAbove(level))
	}
}

func (s *Solver) unassign(undone []Literal) {
	s.trail.erase(undone)
	s.phases.save(undone)
	s.order.release(undone)
	s.clock.ticks += int64(len(undone)) >> 1
}
