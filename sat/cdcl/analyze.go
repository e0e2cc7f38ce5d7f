package cdcl

// analysis is the scratch space of conflict analysis.
type analysis struct {
	marks  []mark // by variable
	marked []uint32
	// learning holds the clause being learnt. The first literal is the asserting one.
	learning       []Literal
	levels         []levelInfo
	seenLevels     []int32
	stamp          uint64
	pair, binary   [2]Literal
	conflictClause ref
	block          []uint32
}

type mark uint8

const (
	seen mark = 1 << iota
	removable
	poisoned
	inBlock
	// The last two tell a literal's sign, outside conflict analysis.
	positiveMark
	negativeMark
)

func signMark(l Literal) mark { return positiveMark << (l & 1) }

// levelInfo describes the learnt literals of one level.
type levelInfo struct {
	count, earliest int32
	stamp           uint64
}

// antecedents returns the clause that implied a variable's value. The variable's
// own literal may be in it. A binary clause lasts until the next call.
func (s *Solver) antecedents(v int) []Literal {
	why := s.vars[v].reason
	if why&binaryReason != 0 {
		s.binary[0] = Literal(why &^ binaryReason)
		return s.binary[:1]
	}
	s.ticks++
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
	if s.level() == 0 {
		s.refute()
		return
	}
	s.recordTarget(int(s.levelStart[s.level()-1]))
	s.deriveUIP()
	glue, analysed := len(s.seenLevels), len(s.marked)
	s.minimize()
	s.bumpAnalysed(analysed)
	s.clearMarks()
	s.noteGlue(glue)

	s.backtrack(s.jumpLevel(s.learning))
	s.proof.add(s.learning)
	s.share(s.learning, glue)
	s.assertLearnt(s.learning, glue)
}

func (s *Solver) jumpLevel(learnt []Literal) int {
	if len(learnt) == 1 {
		return 0
	}
	return int(s.vars[learnt[1].variable()].level)
}

func (s *Solver) assertLearnt(lits []Literal, glue int) {
	if len(lits) == 1 {
		s.assign(lits[0], noReason)
	} else {
		s.assign(lits[0], s.attach(lits, glue))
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
	for len(s.levels) <= s.level() {
		s.levels = append(s.levels, levelInfo{})
	}
	s.learning = append(s.learning[:0], noLiteral)
	current, open, next := int32(s.level()), 0, len(s.trail)
	s.noteUse(s.conflictClause)
	for clause := s.conflict; ; {
		for _, l := range clause {
			v := l.variable()
			if s.marks[v] != 0 {
				continue
			}
			a := s.vars[v]
			if a.level == 0 {
				continue
			}
			s.marks[v] = seen
			s.marked = append(s.marked, uint32(v))
			if a.level == current {
				open++
				continue
			}
			s.learning = append(s.learning, l)
			info := &s.levels[a.level]
			if info.count == 0 {
				s.seenLevels = append(s.seenLevels, a.level)
				info.earliest = a.position
			}
			info.count, info.earliest = info.count+1, min(info.earliest, a.position)
		}
		next--
		for s.marks[s.trail[next].variable()] == 0 {
			next--
		}
		pivot := s.trail[next]
		open--
		if open == 0 {
			s.learning[0] = pivot.not()
			s.ticks += 3 * int64(len(s.marked))
			return
		}
		if why := s.vars[pivot.variable()].reason; why&binaryReason == 0 {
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
	if old <= s.tuned.coreGlue {
		s.arena[r] |= usedTwice
		return
	}
	s.stamp++
	glue := -1
	for _, l := range s.arena.lits(r) {
		if info := &s.levels[s.vars[l.variable()].level]; info.stamp != s.stamp {
			info.stamp = s.stamp
			glue++
			if glue >= old {
				break
			}
		}
	}
	s.arena.setGlue(r, glue)
	if glue <= s.tuned.keptGlue {
		s.arena[r] |= usedTwice
	}
}

func (s *Solver) clearMarks() {
	for _, v := range s.marked {
		s.marks[v] = 0
	}
	for _, level := range s.seenLevels {
		s.levels[level].count = 0
	}
	s.marked, s.seenLevels = s.marked[:0], s.seenLevels[:0]
}

func (s *Solver) setMark(v int, m mark) {
	if s.marks[v] == 0 {
		s.marked = append(s.marked, uint32(v))
	}
	s.marks[v] |= m
}

// sortByTrail puts the latest literal first.
func (s *Solver) sortByTrail(lits []Literal) {
	s.keys = s.keys[:0]
	for _, l := range lits {
		s.keys = append(s.keys, ranked(^uint32(s.vars[l.variable()].position), uint32(l)))
	}
	s.sort()
	for i, key := range s.keys {
		lits[i] = Literal(key)
	}
}
