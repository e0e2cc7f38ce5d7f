package post

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// xor chains the literals: odd says that an odd number of those so far hold.
func (m *Model) xor(lits []lcg.Lit) {
	s, odd := m.Solver, lcg.False
	for i, l := range lits {
		next := lcg.True
		switch {
		case i == len(lits)-1:
		case i == 0:
			odd = l
			continue
		default:
			next = s.NewLit()
		}
		s.AddClause(odd, l, next.Not())
		s.AddClause(odd.Not(), l.Not(), next.Not())
		s.AddClause(odd.Not(), l, next)
		s.AddClause(odd, l.Not(), next)
		odd = next
	}
	s.AddClause(odd)
}
