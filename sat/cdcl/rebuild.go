package cdcl

// detach moves the binary clauses into the arena and drops all watches, for a
// pass over whole clauses at the root. Reattach ends it.
func (s *Solver) detach() {
	s.protectReasons()
	s.arena = enlarged(&s.budget, s.arena, s.detachedWords())
	for l := range Literal(len(s.watches.lists)) {
		partners := s.watches.partners(l)
		for _, other := range partners {
			if l < other && s.trail.values[l] <= 0 && s.trail.values[other] <= 0 {
				s.store([]Literal{l, other}, irredundant)
			}
		}
		s.inprocessed(1 + len(partners)>>1)
	}
	clear(s.watches.lists)
	s.watches.pool = s.watches.pool[:0]
}

// detachedWords is the length of the arena once it holds the binary clauses.
func (s *Solver) detachedWords() int {
	watched := 0
	for _, list := range s.watches.lists {
		watched += int(list.long - list.start)
	}
	return len(s.arena) + watched/2*(headerWords+2)
}

// replace puts a clause that follows from the formula in the place of r, while
// detached. It returns the new clause, or 0 for a unit or a satisfied one.
func (s *Solver) replace(r ref, lits []Literal) ref {
	glue := irredundant
	if s.arena.is(r, learnt) {
		glue = s.arena.glue(r)
	}
	s.discard(r)
	return s.derive(lits, glue)
}

func (s *Solver) discard(r ref) {
	s.arena[r] |= garbage
	if !s.arena.is(r, learnt) {
		s.touch(s.arena.lits(r))
	}
}

// derive stores an implied clause while detached, or assigns it. It changes lits.
func (s *Solver) derive(lits []Literal, glue int) ref {
	lits, needed := s.simplified(lits)
	if !needed || s.refuted {
		return 0
	}
	switch len(lits) {
	case 0:
		s.refute()
		return 0
	case 1:
		s.proof.add(lits)
		s.trail.assign(lits[0], noReason)
		return 0
	case 2:
		glue = irredundant
	}
	s.proof.add(lits)
	return s.store(lits, min(glue, len(lits)-1))
}

// dropAssigned simplifies the clauses by the root's units, while detached.
func (s *Solver) dropAssigned() {
	if s.progress.cleanedUnits == len(s.trail.lits) {
		return
	}
	s.progress.cleanedUnits = len(s.trail.lits)
	s.clock.ticks += int64(len(s.arena)) >> 2
	for r := range s.arena.all {
		for _, l := range s.arena.lits(r) {
			if s.trail.values[l] != 0 {
				s.buffer = append(s.buffer[:0], s.arena.lits(r)...)
				s.replace(r, s.buffer)
				break
			}
		}
	}
}

// reattach compacts the arena, and lays the watch lists out in one block.
// Units found meanwhile are left to propagate.
func (s *Solver) reattach() {
	s.trail.propagated = min(s.trail.propagated, s.progress.cleanedUnits)
	s.collect()
	room := make([]uint32, len(s.watches.lists))
	for r := range s.arena.all {
		lits := s.arena.lits(r)
		words := uint32(min(len(lits), 3) - 1)
		room[lits[0]] += words
		room[lits[1]] += words
	}
	s.watches.layOut(room)
	for r := range s.arena.all {
		if lits := s.arena.lits(r); len(lits) == 2 {
			s.watches.addPair(lits[0], lits[1], 0)
			s.inprocessed(2)
		}
	}
	a, to := s.arena, ref(1)
	for r := ref(1); int(r) < len(a); {
		next := a.next(r)
		if lits := a.lits(r); len(lits) > 2 {
			s.watches.addPair(lits[0], lits[1], to)
			s.inprocessed(2)
			to += ref(copy(a[to:], a[r:next]))
		}
		r = next
	}
	s.arena = a[:to]
}
