package prop

import "github.com/tandem-csp/tandem/internal/model/flat"

// lex orders two lists. Only the first pair that may differ can lose values
// (Frisch et al., 2002).
type lex struct {
	flat.Lex
	// The pairs before first are fixed and equal.
	first int
}

func (*lex) Name() string { return "lex" }

func (p *lex) Filter(s *Store) bool {
	for i := p.first; i < len(p.X); i++ {
		x, y := p.X[i], p.Y[i]
		s.Meter.Add(10)
		if x == y {
			continue
		}
		var gap int64
		if (!s.Fixed(x) || !s.Fixed(y)) && !p.mayTie(s, i) {
			gap = 1
		}
		switch {
		case !s.LowerMax(x, s.Max(y)-gap) || !s.RaiseMin(y, s.Min(x)+gap):
			return false
		case s.Max(x) < s.Min(y):
			return s.Entail()
		case !s.Fixed(x) || !s.Fixed(y):
			s.SetInt(&p.first, i)
			return true
		}
	}
	return !p.Strict && s.Entail()
}

// mayTie reports whether the pairs after i can be in order.
func (p *lex) mayTie(s *Store, i int) bool {
	for i++; i < len(p.X); i++ {
		s.Meter.Add(3)
		if lo, hi := s.Min(p.X[i]), s.Max(p.Y[i]); lo != hi {
			return lo < hi
		}
	}
	return !p.Strict
}
