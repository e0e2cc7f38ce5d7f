package cdcl

// phases holds the value to try for each variable: 1, -1, or 0 for none.
// Target and best are those of the longest trail without a conflict (Biere and
// Fleury, 2020), since the last rephasing and the last use of best.
type phases struct {
	saved, target, best  []int8
	targetSize, bestSize int
	initialPhase         int8
	// probing keeps trial assignments out of the saved phases.
	probing bool
	// hinted says that the user has chosen phases, which rephasing should not lose.
	hinted bool
}

func (s *Solver) setPhase(l Literal) {
	s.saved[l.variable()], s.target[l.variable()], s.best[l.variable()] = l.sign(), l.sign(), l.sign()
}

func (s *Solver) preferred(v uint32) Literal {
	phase := s.saved[v]
	if s.stable && s.target[v] != 0 {
		phase = s.target[v]
	}
	return phased(v, phase)
}

func phased(v uint32, phase int8) Literal {
	if phase < 0 {
		return positive(v).not()
	}
	return positive(v)
}

// recordTarget notes that the first n literals of the trail had no conflict.
func (s *Solver) recordTarget(n int) {
	if !s.stable {
		return
	}
	if n > s.targetSize {
		s.targetSize = n
		copyPhases(s.target, s.trail[:n])
	}
	if n > s.bestSize {
		s.bestSize = n
		copyPhases(s.best, s.trail[:n])
	}
}

func copyPhases(to []int8, trail []Literal) {
	for _, l := range trail {
		to[l.variable()] = l.sign()
	}
}

// rephase cycles through best, walked, inverted, best, walked and original phases.
func (s *Solver) rephase() {
	s.backtrack(0)
	step := s.rephases.count
	s.rephases.postpone(s.stats.conflicts, rephaseInterval*float64(step+1))
	switch {
	case step%3 == 0 || s.hinted && step%6 != 4:
		for v, phase := range s.best {
			if phase != 0 {
				s.saved[v] = phase
			}
		}
		s.bestSize = 0
	case step%3 == 1:
		s.walk()
	default:
		phase := s.initialPhase
		if step%6 == 2 {
			phase = -phase
		}
		for v := range s.saved {
			s.saved[v] = phase
		}
	}
	clear(s.target)
	s.targetSize = 0
}
