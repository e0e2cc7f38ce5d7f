package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// shaving serves any term that has no propagator. It asks the checker's own rule whether the
// bounds are possible, and cuts off the ends of a domain that are not (Lhomme, "Consistency
// techniques for numeric CSPs", 1993). That is slow, and explains by all bounds.
type shaving struct {
	*Model
	term kernel.Term
	// views holds the term's own and then its arguments'.
	views []lcg.View
	atoms []kernel.Atom
}

// mostShaved covers a function of two arguments. Of a longer term, only the result is narrowed.
const mostShaved = 3

func (m *Model) shave(t kernel.Term) {
	p := &shaving{Model: m, term: t, views: m.views(append([]kernel.Term{t}, m.Graph.Node(t).Args...))}
	m.Solver.OnBounds(m.Solver.Add(p, lcg.Costly), p.views...)
}

func (*shaving) Name() string { return "shaving" }

func (p *shaving) Propagate(s *lcg.Store) bool {
	shaved := p.views
	if len(shaved) > mostShaved {
		shaved = shaved[:1]
	}
	var premises []lcg.Atom
	p.atoms = p.atoms[:0]
	for _, x := range p.views {
		premises = append(premises, x.AtLeast(s.Min(x)), x.AtMost(s.Max(x)))
	}
	for _, a := range premises {
		p.atoms = append(p.atoms, p.Meaning(a))
	}
	if p.impossible(s) {
		return s.Fail(s.Given(premises...))
	}
	for _, x := range shaved {
		for _, end := range []lcg.View{x, x.Neg()} {
			if least := p.leastPossible(s, end); least > s.Min(end) {
				return s.SetMin(end, least, s.Given(premises...))
			}
		}
	}
	return true
}

// leastPossible searches by halves for the longest lower part of x that the rule refutes.
func (p *shaving) leastPossible(s *lcg.Store, x lcg.View) int64 {
	lo, hi := s.Min(x), s.Max(x)
	for v := lo; lo < hi; v = lo + (hi-lo)/2 {
		if p.impossible(s, p.Meaning(x.AtMost(v))) {
			lo = v + 1
		} else {
			hi = v
		}
	}
	return lo
}

func (p *shaving) impossible(s *lcg.Store, more ...kernel.Atom) bool {
	s.Charge(1000 + 200*len(p.atoms))
	return p.State.Infer(slices.Concat(p.atoms, more), p.term, kernel.Window{})
}
