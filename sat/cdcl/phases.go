package cdcl

// phases holds the value to try for each variable: 1, -1, or 0 for none.
// Target and best are those of the longest trail without a conflict (Biere and
// Fleury, 2020), since the last rephasing and the last use of best.
type phases struct {
	saved, target, best  []int8
	targetSize, bestSize int
	initial              int8
	// probing keeps trial assignments out of the saved phases.
	probing bool
	// hinted says that the user has chosen phases, which rephasing should not lose.
	hinted bool
}

func (p *phases) addVar() {
	p.saved, p.target, p.best = append(p.saved, p.initial), append(p.target, 0), append(p.best, 0)
}

// clear removes all variables, and keeps their memory.
func (p *phases) clear() { p.saved, p.target, p.best = p.saved[:0], p.target[:0], p.best[:0] }

func (p *phases) set(l Literal) {
	p.saved[l.variable()], p.target[l.variable()], p.best[l.variable()] = l.sign(), l.sign(), l.sign()
}

// save remembers literals that lose their values.
func (p *phases) save(undone []Literal) {
	if p.probing {
		return
	}
	saved := p.saved
	for _, l := range undone {
		*at(saved, uint32(l>>1)) = l.sign()
	}
}

func (p *phases) preferred(v uint32, followTarget bool) Literal {
	if followTarget && p.target[v] != 0 {
		return phased(v, p.target[v])
	}
	return phased(v, p.saved[v])
}

// recordTarget takes a start of the trail that had no conflict.
func (p *phases) recordTarget(lits []Literal) {
	if len(lits) > p.targetSize {
		p.targetSize = len(lits)
		copyPhases(p.target, lits)
	}
	if len(lits) > p.bestSize {
		p.bestSize = len(lits)
		copyPhases(p.best, lits)
	}
}

func phased(v uint32, phase int8) Literal {
	if phase < 0 {
		return positive(v).not()
	}
	return positive(v)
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
	step := s.schedule.rephases.count
	s.schedule.rephases.postpone(s.stats.conflicts, float64(s.tuned.rephaseInterval*(step+1)))
	s.phases.reset(step, s.walk)
}

// reset takes a step of the cycle. Walk must write the saved phases.
func (p *phases) reset(step int64, walk func()) {
	cycle := phaseCycle
	if p.hinted {
		cycle = hintedCycle
	}
	switch cycle[step%int64(len(cycle))] {
	case bestPhases:
		for v, phase := range p.best {
			if phase != 0 {
				p.saved[v] = phase
			}
		}
		p.bestSize = 0
	case walkedPhases:
		walk()
	case invertedPhases:
		p.fill(-p.initial)
	case originalPhases:
		p.fill(p.initial)
	}
	clear(p.target)
	p.targetSize = 0
}

func (p *phases) fill(phase int8) {
	for v := range p.saved {
		p.saved[v] = phase
	}
}
