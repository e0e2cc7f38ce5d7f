package lcg

import "github.com/tandem-csp/tandem/sat/cdcl"

// Credit picks the literal that states what the conflict needs, and also credits
// its integer.
func (s theory) Credit(cited cdcl.Literal) cdcl.Literal {
	s.work += 40
	l, at := Lit(cited), s.eventOf[cited>>1]
	x := s.booleans[l>>1].owner
	if at > 0 {
		a := s.need(l)
		if x, l = a.view, True; x&1 == 1 {
			a = a.Not()
		}
		ladder := s.integers[x>>1].ladder
		if i := above(ladder, a.bound-1); i < len(ladder) && (ladder[i].bound == a.bound || s.eventOf[ladder[i].lit>>1] == at) {
			l = ladder[i].lit
		}
	}
	if x != NoView {
		s.integers[x>>1].weight += s.weightStep
	}
	return cdcl.Literal(l)
}

func (s *Solver) decayWeights() {
	const factor, ceiling = 0.95, 1e100
	if s.weightStep /= factor; s.weightStep < ceiling {
		return
	}
	s.weightStep /= ceiling
	for v := range s.integers {
		s.integers[v].weight /= ceiling
	}
}

// Weight returns about how many of the last conflicts involved x.
func (s *Solver) Weight(x View) float64 { return s.integers[x>>1].weight / s.weightStep }

// Activity returns about how many of the last conflicts involved l.
func (s *Solver) Activity(l Lit) float64 { return s.kernel.Activity(cdcl.Literal(l)) }

// SaveFocus stores the activities and phases, at the root.
func (s *Solver) SaveFocus(f *cdcl.Focus) { s.kernel.SaveFocus(f) }

// RestoreFocus brings them back, at the root.
func (s *Solver) RestoreFocus(f *cdcl.Focus) { s.kernel.RestoreFocus(f) }
