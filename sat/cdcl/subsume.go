package cdcl

// subsumeFresh applies the new units, and lets each fresh clause remove the
// clauses that it subsumes and strengthen those that it subsumes but for one sign
// (Eén and Biere, 2005). What the limit leaves undone waits for the next elimination.
func (e *eliminator) subsumeFresh(limit int64) {
	e.applyUnits()
	for e.tuned.subsume && len(e.fresh) > 0 && e.clock.ticks < limit && e.running() {
		r := e.fresh[len(e.fresh)-1]
		e.fresh = e.fresh[:len(e.fresh)-1]
		if !e.arena.is(r, garbage) {
			e.arena[r] |= subsumed
			e.subsumeWith(r)
		}
		e.applyUnits()
	}
	e.fresh = e.fresh[:0]
}

func (e *eliminator) applyUnits() {
	for ; e.units < len(e.trail.lits) && !e.refuted; e.units++ {
		unit := e.trail.lits[e.units]
		for _, r := range e.live(unit) {
			e.discard(r)
		}
		for _, r := range e.live(unit.not()) {
			e.strengthen(r, unit.not())
		}
	}
}

func (e *eliminator) strengthen(r ref, needless Literal) {
	e.buffer = e.buffer[:0]
	for _, l := range e.arena.lits(r) {
		if l != needless {
			e.buffer = append(e.buffer, l)
		}
	}
	e.register(e.replace(r, e.buffer))
}

func (e *eliminator) subsumeWith(r ref) {
	lits := e.arena.lits(r)
	both := func(l Literal) int { return len(e.occurrences[l]) + len(e.occurrences[l.not()]) }
	rarest := lits[0]
	for _, l := range lits[1:] {
		if both(l) < both(rarest) {
			rarest = l
		}
	}
	e.clock.ticks += int64(len(lits))
	if both(rarest) > maxOccurrences/4 || len(lits) > maxResolvent {
		return
	}
	type strengthening struct {
		clause   ref
		needless Literal
	}
	var found []strengthening
	e.marks.setSigns(lits)
	for _, l := range [2]Literal{rarest, rarest.not()} {
		for _, other := range e.live(l) {
			if other == r {
				continue
			}
			if ok, flipped := e.covers(len(lits), e.arena.lits(other)); ok && flipped == noLiteral {
				e.discard(other)
			} else if ok {
				found = append(found, strengthening{other, flipped})
			}
		}
	}
	e.marks.unset(lits)
	for _, f := range found {
		e.strengthen(f.clause, f.needless)
	}
}

// covers reports whether a clause has all n marked literals, with at most one flipped.
func (e *eliminator) covers(n int, clause []Literal) (ok bool, flipped Literal) {
	flipped = noLiteral
	spare := len(clause) - n
	for _, l := range clause {
		switch m := e.marks.of[l.variable()]; {
		case spare < 0:
			return false, noLiteral
		case m == 0:
			spare--
		case m == signMark(l):
		case flipped != noLiteral:
			return false, noLiteral
		default:
			flipped = l
		}
	}
	return spare == 0, flipped
}
