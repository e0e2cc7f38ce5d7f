package cdcl

// analysis is the scratch space of conflict analysis.
type analysis struct {
	// learnt holds the clause being learnt. The first literal is the asserting one.
	learnt []Literal
	// levels is by level, and seenLevels lists those that the clause has.
	levels     []levelInfo
	seenLevels []int32
	stamp      uint64
	// binary holds the other literal of a binary reason.
	binary [1]Literal
	// block lists the variables that shrinking has reached.
	block  []uint32
	sorter sorter
}

// levelInfo describes the learnt literals of one level.
type levelInfo struct {
	count, earliest int32
	stamp           uint64
}

// antecedents returns the clause that implied a variable's value. The variable's
// own literal may be in it. A binary clause lasts until the next call.
func (s *Solver) antecedents(v int) []Literal {
	why := s.trail.vars[v].reason
	if why&binaryReason != 0 {
		s.analysis.binary[0] = Literal(why &^ binaryReason)
		return s.analysis.binary[:1]
	}
	s.clock.ticks++
	return s.arena.lits(ref(why))
}

// premises is antecedents for an analysis that a theory may take part in.
func (s *Solver) premises(v int, optional bool) (lits []Literal, ok bool) {
	if s.theory == nil {
		return s.antecedents(v), true
	}
	return s.askTheory(v, optional)
}

// learn analyses s.conflict, backjumps, and asserts the first unique implication
// point (Marques-Silva and Sakallah, 1996).
func (s *Solver) learn() {
	s.stats.conflicts++
	if s.trail.level() == 0 {
		s.refute()
		return
	}
	if s.order.stable {
		s.phases.recordTarget(s.trail.lits[:s.trail.levelStart[s.trail.level()-1]])
	}
	s.deriveUIP()
	glue, analysed := len(s.analysis.seenLevels), len(s.marks.marked)
	s.minimize()
	s.bumpAnalysed(analysed)
	s.clearMarks()
	if !s.order.stable {
		s.restarts.glue.Add(glue)
	}

	s.backtrack(s.trail.jumpLevel(s.analysis.learnt))
	s.proof.add(s.analysis.learnt)
	s.share(s.analysis.learnt, glue)
	s.assertLearnt(s.analysis.learnt, glue)
}

func (s *Solver) assertLearnt(lits []Literal, glue int) {
	if len(lits) == 1 {
		s.trail.assign(lits[0], noReason)
	} else {
		s.trail.assign(lits[0], s.attach(lits, glue))
	}
}

// deriveUIP resolves the conflict with reasons, backwards along the trail, until one
// literal of the current level is left. Say that a is from an earlier level, b is
// the decision, and the trail goes on with c by (!b | c), d by (!a | !c | d) and e
// by (!c | e). The conflict (!d | !e) becomes (!d | !c), and then (!c | !a), which
// makes c false on a's level.
//
// The variables met are marked seen; open counts those of the current level that
// have yet to be resolved.
func (s *Solver) deriveUIP() {
	for len(s.analysis.levels) <= s.trail.level() {
		s.analysis.levels = append(s.analysis.levels, levelInfo{})
	}
	s.analysis.learnt = append(s.analysis.learnt[:0], noLiteral)
	current, open, next := int32(s.trail.level()), 0, len(s.trail.lits)
	s.noteUse(s.conflict.clause)
	for clause := s.conflict.lits; ; {
		for _, l := range clause {
			v := l.variable()
			if s.marks.of[v] != 0 {
				continue
			}
			a := s.trail.vars[v]
			if a.level == 0 {
				continue
			}
			s.marks.of[v] = seen
			s.marks.marked = append(s.marks.marked, uint32(v))
			if a.level == current {
				open++
				continue
			}
			s.analysis.learnt = append(s.analysis.learnt, l)
			info := &s.analysis.levels[a.level]
			if info.count == 0 {
				s.analysis.seenLevels = append(s.analysis.seenLevels, a.level)
				info.earliest = a.position
			}
			info.count, info.earliest = info.count+1, min(info.earliest, a.position)
		}
		next--
		for s.marks.of[s.trail.lits[next].variable()] == 0 {
			next--
		}
		pivot := s.trail.lits[next]
		open--
		if open == 0 {
			s.analysis.learnt[0] = pivot.not()
			s.clock.ticks += 3 * int64(len(s.marks.marked))
			return
		}
		if why := s.trail.vars[pivot.variable()].reason; why&binaryReason == 0 {
			s.noteUse(ref(why))
		}
		clause, _ = s.premises(pivot.variable(), false)
	}
}

// noteUse protects a learnt clause from the next reductions, and lowers its glue.
func (s *Solver) noteUse(r ref) {
	if r == 0 || !s.arena.is(r, learnt) {
		return
	}
	s.arena[r] |= usedOnce
	old := s.arena.glue(r)
	if old <= coreGlue {
		s.arena[r] |= usedTwice
		return
	}
	glue := s.analysis.glueOf(s.arena.lits(r), &s.trail, old)
	s.arena.setGlue(r, glue)
	if glue <= keptGlue {
		s.arena[r] |= usedTwice
	}
}

// glueOf counts the levels of a clause, less one, and stops at the limit.
func (a *analysis) glueOf(lits []Literal, t *trail, limit int) int {
	a.stamp++
	glue := -1
	for _, l := range lits {
		if info := &a.levels[t.vars[l.variable()].level]; info.stamp != a.stamp {
			info.stamp = a.stamp
			glue++
			if glue >= limit {
				break
			}
		}
	}
	return glue
}

// clearMarks ends an analysis.
func (s *Solver) clearMarks() {
	s.marks.keepFirst(0)
	a := &s.analysis
	for _, level := range a.seenLevels {
		a.levels[level].count = 0
	}
	a.seenLevels = a.seenLevels[:0]
}
