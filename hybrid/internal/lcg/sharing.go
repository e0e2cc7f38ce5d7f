package lcg

// sharing passes on what the solver finds out.
type sharing struct {
	onLearn       func(clause []Atom)
	maxSharedSize int
	shared        []Atom
}

// OnLearn has each learnt clause of 2 to maxSize atoms passed to a function, which
// must neither keep the slice nor change the solver.
func (s *Solver) OnLearn(maxSize int, hear func(clause []Atom)) {
	s.onLearn, s.maxSharedSize = hear, maxSize
}

// share takes the statements that a learnt clause denies.
func (s *Solver) share(denied []part) {
	if len(denied) < 2 || len(denied) > s.maxSharedSize {
		return
	}
	s.shared = s.shared[:0]
	for _, p := range denied {
		s.shared = append(s.shared, p.Not())
	}
	s.onLearn(s.shared)
}

// RootLiterals visits the literals that hold for good and state no bound, from a
// position on. It returns the position from which to go on next time.
func (s *Solver) RootLiterals(from int, visit func(Lit)) int {
	for _, l := range s.kernel.Trail()[from:s.settled] {
		if s.atoms[l].view == NoView {
			visit(Lit(l))
		}
	}
	return s.settled
}
