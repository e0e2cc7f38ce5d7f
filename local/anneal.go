package local

// uphillRates are the fractions of worsening moves that successive phases of
// annealing accept. The temperature follows, whatever the scale of the penalties.
var uphillRates = [...]float64{0.02, 0.005, 0.06}

// anneal makes a step's worth of Metropolis moves, with all weights at 1.
func (s *search) anneal(phase int, first bool) {
	if first {
		s.temperature = max(s.temperature, 0.1)
		for _, i := range s.penalties {
			s.reweigh(i, 1)
		}
	}
	const adaptation = 0.02
	rate := uphillRates[phase%len(uphillRates)]
	for moves := 0; moves < 2*maxCandidates && len(s.violated) > 0; moves++ {
		m, ok := s.propose(s.violated[s.random.IntN(len(s.violated))])
		if !ok {
			continue
		}
		before := s.cost
		s.apply(m)
		switch rise := float64(s.cost - before); {
		case rise <= 0:
			s.commit()
		case rise < s.temperature*s.random.ExpFloat64():
			s.commit()
			s.temperature *= 1 - adaptation
		default:
			s.undo()
			s.temperature *= 1 + adaptation*rate
		}
	}
}
