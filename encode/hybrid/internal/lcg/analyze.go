package lcg

// What conflict analysis knows of an event.
const (
	unseen = iota
	needed
	implied
	unimplied
)

type finding struct {
	bound int64 // the most that the conflict needs of the event
	state uint8
}

type analysis struct {
	findings []finding
	touched  []int32
	earlier  []int32 // the needed events below the conflict's level
	learnt   []Lit
	stamps   []int64 // by level: the last conflict that met it
	newest   []int32 // by view: its last event in the clause
}

func grown[T any](list []T, n int) []T {
	if len(list) >= n {
		return list
	}
	return append(list, make([]T, n-len(list))...)
}

// resolveConflict learns the first-UIP clause, backjumps and asserts it.
func (s *Solver) resolveConflict() {
	s.Conflicts++
	var last int32
	for _, c := range s.conflict {
		last = max(last, c.at)
	}
	if last == 0 || s.refuted {
		s.refuted = true
		return
	}
	s.findings = grown(s.findings, len(s.trail))
	s.stamps = grown(s.stamps, len(s.levels)+1)
	s.newest = grown(s.newest, len(s.lower))
	pivot := s.findPivot(last)
	s.minimize()
	s.dropWeakerBounds(pivot)
	jump, glue := s.buildClause(pivot)
	s.forgetFindings()
	s.decay()
	s.noteGlue(glue)
	s.Backtrack(jump)
	if len(s.learnt) == 1 {
		s.Require(s.learnt[0].Atom())
		return
	}
	s.assign(s.learnt[0], s.attach(s.learnt, glue))
}

func (s *Solver) forgetFindings() {
	for _, at := range s.touched {
		s.findings[at].state = unseen
	}
	s.touched, s.earlier = s.touched[:0], s.earlier[:0]
}

// findPivot resolves until one event of the last one's level is left.
func (s *Solver) findPivot(last int32) int32 {
	first := int32(s.levels[s.trail[last].level-1].events)
	open := s.need(s.conflict, first)
	for at := last; ; at-- {
		if s.findings[at].state != needed {
			continue
		}
		if open--; open == 0 {
			return at
		}
		if why := s.trail[at].reason; why.by == byClause {
			s.refresh(why.data)
		}
		from := len(s.causes)
		s.explainEvent(cause{at, s.findings[at].bound})
		open += s.need(s.causes[from:], first)
		s.causes = s.causes[:from]
		s.Charge(0)
	}
}

// need marks the causes, and counts the new ones from event first on.
func (s *Solver) need(causes []cause, first int32) (recent int) {
	for _, c := range causes {
		f := &s.findings[c.at]
		if f.state == needed {
			f.bound = max(f.bound, c.bound)
			continue
		}
		*f = finding{c.bound, needed}
		s.touched = append(s.touched, c.at)
		s.bumpEvent(c)
		if c.at >= first {
			recent++
		} else {
			s.earlier = append(s.earlier, c.at)
		}
	}
	return recent
}

// refresh lets a clause that took part in a conflict live longer.
func (s *Solver) refresh(c int32) {
	if s.arena[c+glueWord] <= middleGlue {
		s.arena[c+lifeWord] = 2
	} else {
		s.arena[c+lifeWord] = 1
	}
}

// minimize drops the events that the others imply.
func (s *Solver) minimize() {
	for _, at := range s.earlier {
		s.stamps[s.trail[at].level] = s.Conflicts
	}
	kept := s.earlier[:0]
	for _, at := range s.earlier {
		if !s.follows(cause{at, s.findings[at].bound}, 0) {
			kept = append(kept, at)
		}
	}
	s.earlier = kept
}

func (s *Solver) follows(c cause, depth int) bool {
	const maxDepth = 40
	why := s.trail[c.at].reason
	if why.by == byDecision || depth > maxDepth || why.by >= 0 && s.states[why.by].tier != Cheap {
		return false
	}
	from := len(s.causes)
	s.explainEvent(c)
	all := true
	for i := from; all && i < len(s.causes); i++ {
		premise := s.causes[i]
		switch f := &s.findings[premise.at]; f.state {
		case needed:
			all = f.bound >= premise.bound
		case unimplied:
			all = false
		case unseen:
			e := &s.trail[premise.at]
			all = s.stamps[e.level] == s.Conflicts && s.follows(cause{premise.at, e.asked}, depth+1)
			if f.state = unimplied; all {
				f.state = implied
			}
			s.touched = append(s.touched, premise.at)
		}
	}
	s.causes = s.causes[:from]
	return all
}

// dropWeakerBounds keeps one bound of each view.
func (s *Solver) dropWeakerBounds(pivot int32) {
	events := append(s.earlier, pivot) //nolint:gocritic // earlier is rebuilt from it below
	for _, at := range events {
		if x := s.trail[at].view; x != NoView {
			s.newest[x] = max(s.newest[x], at)
		}
	}
	kept := events[:0]
	for _, at := range events {
		if x := s.trail[at].view; x == NoView {
			kept = append(kept, at)
		} else if s.newest[x] == at {
			kept, s.newest[x] = append(kept, at), 0
		}
	}
	s.earlier = kept[:len(kept)-1]
}

// buildClause fills learnt, with the pivot first and the next newest second.
func (s *Solver) buildClause(pivot int32) (jump, glue int) {
	s.learnt = append(s.learnt[:0], s.literalOf(pivot).Not())
	glue = 1
	for _, at := range s.earlier {
		s.learnt = append(s.learnt, s.literalOf(at).Not())
		level := int(s.trail[at].level)
		if s.stamps[level] != -s.Conflicts {
			s.stamps[level] = -s.Conflicts
			glue++
		}
		if last := len(s.learnt) - 1; level > jump {
			jump = level
			s.learnt[1], s.learnt[last] = s.learnt[last], s.learnt[1]
		}
	}
	return jump, glue
}

// literalOf returns a true literal for what is needed of an event.
func (s *Solver) literalOf(at int32) Lit {
	e := &s.trail[at]
	l := s.literal(Atom{e.view, s.findings[at].bound})
	if s.values[l] == 0 {
		s.values[l], s.values[l^1], s.position[l>>1] = 1, -1, at
		s.levels[e.level-1].late = append(s.levels[e.level-1].late, l)
		s.activity[l>>1] = 0
		s.bump(int32(l >> 1))
	}
	return l
}

// Core returns the positions of the assumptions that rule out the given one,
// after Search has returned Blocked.
func (s *Solver) Core(blocked Atom) []int {
	var core []int
	s.findings = grown(s.findings, len(s.trail))
	from := len(s.causes)
	s.becauseAtom(blocked.Not())
	for at, open := int32(len(s.trail)-1), 0; ; at-- {
		open += s.need(s.causes[from:], 0)
		s.causes = s.causes[:from]
		if s.Charge(5); open == 0 {
			break
		}
		f := s.findings[at]
		if f.state != needed {
			continue
		}
		if open--; s.trail[at].reason.by == byDecision {
			core = append(core, int(s.trail[at].level)-1)
		} else {
			s.explainEvent(cause{at, f.bound})
		}
	}
	s.forgetFindings()
	return core
}
