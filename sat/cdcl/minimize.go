package cdcl

// maxMinimizeDepth bounds the recursion, which seldom gains anything deeper.
const maxMinimizeDepth = 200

// minimize shortens the learnt clause, and leaves it sorted by level. The
// literals of a level are replaced by one where they have a unique implication
// point (Fleury and Biere, 2021); otherwise those that the others imply are
// dropped (Sörensson and Biere, 2009).
func (s *Solver) minimize() {
	rest := s.analysis.learnt[1:]
	s.trail.sortLatestFirst(rest, &s.analysis.sorter)
	kept := s.analysis.learnt[:1]
	for len(rest) > 0 {
		level := s.trail.vars[rest[0].variable()].level
		block := rest[:s.analysis.levels[level].count]
		rest = rest[len(block):]
		if uip := s.shrink(block, level); uip != noLiteral {
			kept = append(kept, uip)
			continue
		}
		for _, l := range block {
			if !s.tuned.minimize || !s.implied(l.variable(), 0) {
				kept = append(kept, l)
			}
		}
	}
	s.analysis.learnt = kept
}

// implied reports whether the learnt clause's other literals falsify v's.
func (s *Solver) implied(v, depth int) bool {
	a, m := s.trail.vars[v], s.marks.of[v]
	if a.level == 0 || m&removable != 0 || depth > 0 && m&seen != 0 {
		return true
	}
	info := s.analysis.levels[a.level]
	if a.reason == noReason || m&poisoned != 0 || info.count == 0 || a.position <= info.earliest || depth > maxMinimizeDepth {
		return false
	}
	var result bool
	if a.reason&binaryReason != 0 && s.theory == nil {
		result = s.implied(Literal(a.reason&^binaryReason).variable(), depth+1)
	} else {
		var premises []Literal
		premises, result = s.premises(v, true)
		for _, l := range premises {
			if l.variable() != v && !s.implied(l.variable(), depth+1) {
				result = false
				break
			}
		}
	}
	if result {
		s.marks.set(v, removable)
	} else {
		s.marks.set(v, poisoned)
	}
	return result
}

// shrink returns the one literal of a level that can stand for a block of the
// learnt clause, or noLiteral. The block has its latest literal first.
func (s *Solver) shrink(block []Literal, level int32) Literal {
	if len(block) == 1 {
		return block[0]
	}
	if !s.tuned.shrink {
		return noLiteral
	}
	s.analysis.block = s.analysis.block[:0]
	for _, l := range block {
		s.enterBlock(l.variable())
	}
	uip := s.blockUIP(s.trail.vars[block[0].variable()].position, level)
	for _, v := range s.analysis.block {
		s.marks.of[v] &^= inBlock
		if uip != noLiteral {
			s.marks.set(int(v), removable)
		}
	}
	return uip
}

func (s *Solver) enterBlock(v int) {
	s.marks.of[v] |= inBlock
	s.analysis.block = append(s.analysis.block, uint32(v))
}

func (s *Solver) blockUIP(position, level int32) Literal {
	for resolved := 0; ; position-- {
		pivot := s.trail.lits[position]
		if s.marks.of[pivot.variable()]&inBlock == 0 {
			continue
		}
		resolved++
		if resolved == len(s.analysis.block) {
			return pivot.not()
		}
		premises, ok := s.premises(pivot.variable(), true)
		if !ok {
			return noLiteral
		}
		for _, l := range premises {
			if v := l.variable(); s.trail.vars[v].level != level {
				if !s.implied(v, 1) {
					return noLiteral
				}
			} else if s.marks.of[v]&inBlock == 0 {
				s.enterBlock(v)
			}
		}
	}
}
