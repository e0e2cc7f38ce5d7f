package cdcl

// arena holds the clauses of three or more literals one after another, so that
// propagation stays in cache and the collector has no pointers to follow.
// Binary clauses live only in the watch lists.
type arena []Literal

// ref is a clause's place in the arena. Place 0 is unused.
type ref uint32

// The words before a clause's literals.
const (
	infoWord = iota
	sizeWord
	// searchWord is where the last search for a watch ended (Gent, 2013).
	searchWord
	headerWords
)

// The info word holds these, and the glue above them.
const (
	learnt Literal = 1 << iota
	garbage
	vivified
	protected
	usedOnce
	usedTwice
	// subsumed marks a clause that has been tried for subsuming others.
	subsumed
	// retained garbage stays in the proof, since restore may bring it back.
	retained
	glueShift = 8
)

// irredundant stands in place of the glue for a clause that is kept for good.
const irredundant = -1

func (a arena) lits(r ref) []Literal {
	first := int(r) + headerWords
	return a[first : first+int(a[r+sizeWord])]
}

func (a arena) is(r ref, flag Literal) bool { return a[r]&flag != 0 }

func (a arena) glue(r ref) int { return int(a[r] >> glueShift) }

func (a arena) setGlue(r ref, glue int) { a[r] = a[r]&(1<<glueShift-1) | Literal(glue)<<glueShift }

func (a arena) next(r ref) ref { return r + headerWords + ref(a[r+sizeWord]) }

// all yields the clauses that are not garbage, and were there at the start.
func (a *arena) all(yield func(ref) bool) {
	for r, end := ref(1), ref(len(*a)); r < end; r = a.next(r) {
		if !a.is(r, garbage) && !yield(r) {
			return
		}
	}
}

// maxGlue fits in the info word.
const maxGlue = 1 << 20

func (s *Solver) store(lits []Literal, glue int) ref {
	r := ref(len(s.arena))
	var info Literal
	if glue != irredundant {
		info = learnt | usedOnce | Literal(min(glue, maxGlue))<<glueShift
	}
	s.arena = s.budget.extended(s.arena, headerWords+len(lits))
	words := s.arena[r:]
	words[infoWord] = info
	words[sizeWord] = Literal(len(lits))
	words[searchWord] = 2
	copy(words[headerWords:], lits)
	return r
}

// attach adds a clause of two or more literals, watching the first two, and
// returns it as the reason for the first.
func (s *Solver) attach(lits []Literal, glue int) reason {
	r, why := ref(0), binaryReason|reason(lits[1])
	if len(lits) > 2 {
		r = s.store(lits, glue)
		why = reason(r)
	}
	if s.adding {
		s.watches.addLater(lits[0], lits[1], r, len(s.trail.lits))
	} else {
		s.watches.addPair(lits[0], lits[1], r)
	}
	return why
}

// simplified drops repeated literals and those false at the root, in place. It
// reports false for a clause that always holds.
func (s *Solver) simplified(lits []Literal) (kept []Literal, needed bool) {
	kept, needed = lits[:0], true
	for _, l := range lits {
		mark, value := s.marks.of[l.variable()], s.trail.rootValue(l)
		if value > 0 || mark == signMark(l.not()) {
			needed = false
		} else if value == 0 && mark == 0 {
			s.marks.of[l.variable()] = signMark(l)
			kept = append(kept, l)
		}
	}
	s.marks.unset(kept)
	return kept, needed
}

// addAtRoot adds a clause that the proof has already. It changes lits.
func (s *Solver) addAtRoot(lits []Literal, glue int) {
	kept, needed := s.simplified(lits)
	if !needed || s.refuted {
		return
	}
	if len(kept) < len(lits) {
		s.proof.add(kept)
	}
	switch len(kept) {
	case 0:
		s.refute()
	case 1:
		s.trail.assign(kept[0], noReason)
	default:
		s.attach(kept, glue)
		if glue == irredundant {
			s.touch(kept)
		}
	}
}

func (s *Solver) touch(lits []Literal) {
	for _, l := range lits {
		s.flags[l.variable()] |= touched
	}
}

func (s *Solver) refute() {
	if !s.refuted {
		s.refuted = true
		s.proof.add(nil)
	}
}
