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
	if s.stable && s.tuned.target && s.target[v] != 0 {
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

// phaseSource is where the saved phases come from at a reset.
type phaseSource uint8

const (
	bestPhases phaseSource = iota
	walkedPhases
	invertedPhases
	originalPhases
)

var (
	phaseCycle = [...]phaseSource{bestPhases, walkedPhases, invertedPhases, bestPhases, walkedPhases, originalPhases}
	// hintedCycle stays near the phases that the user has chosen.
	hintedCycle = [...]phaseSource{bestPhases, bestPhases, bestPhases, bestPhases, walkedPhases, bestPhases}
)

// rephase resets the saved phases, so that the search looks elsewhere.
func (s *Solver) rephase() {
	s.backtrack(0)
	step := s.rephases.count
	s.rephases.postpone(s.stats.conflicts, float64(s.tuned.rephaseInterval*(step+1)))
	cycle := phaseCycle
	if s.hinted {
		cycle = hintedCycle
	}
	switch cycle[step%int64(len(cycle))] {
	case bestPhases:
		for v, phase := range s.best {
			if phase != 0 {
				s.saved[v] = phase
			}
		}
		s.bestSize = 0
	case walkedPhases:
		s.walk()
	case invertedPhases:
		s.fillPhases(-s.initialPhase)
	case originalPhases:
		s.fillPhases(s.initialPhase)
	}
	clear(s.target)
	s.targetSize = 0
}

func (s *Solver) fillPhases(phase int8) {
	for v := range s.saved {
		s.saved[v] = phase
	}
}
