package kernel

import "math/big"

// This file holds the three ways to show a nogood. Each narrows the domains by the nogood's
// atoms, reports whether its argument then fails, and leaves the state as it was.

// Infer argues by evaluating a term from its arguments up. Each term on the way keeps just
// those values of its domain that its arguments allow. The window is for a Cumulative.
func (s *State) Infer(atoms []Atom, t Term, window Window) bool {
	return s.refutes(atoms, func() {
		// The last pass alone would decide the same. The others spare most steps a deep walk.
		for _, depth := range [...]int{1, 2, 4, maxDepth} {
			s.pass++
			if whole := s.evaluate(t, depth, window); whole {
				return
			}
		}
	})
}

// evaluate goes through some levels of a term, and reports whether a deeper pass is needless.
func (s *State) evaluate(t Term, depth int, window Window) (whole bool) {
	n := s.g.nodes[t]
	if s.failed || len(n.Args) == 0 || s.visited[t] == s.pass {
		return true
	}
	// An In or a multiple of one term is just another way to speak of that, and is no level.
	if n.Op != In && !isAffine(n) {
		if depth--; depth < 0 {
			return false
		}
	}
	s.visited[t], whole = s.pass, true
	if n.Op == Element {
		whole = s.evaluate(n.Args[0], depth, window)
		for i := range positions(s.domains[n.Args[0]], len(n.Args)-1).All() {
			whole = s.evaluate(n.Args[1+i], depth, window) && whole
		}
	} else {
		for _, arg := range n.Args {
			whole = s.evaluate(arg, depth, window) && whole
		}
	}
	if !s.failed {
		s.intersect(t, s.domains.evaluate(n, s.domains[t], window))
	}
	return whole || s.failed
}

// Combine argues as Farkas does. A Linear term less its sum is 0, and so is any weighted total
// of such differences. The argument fails if the bounds keep that total from 0. Other kinds of
// term add nothing. An In of a sum's arguments is evaluated first.
func (s *State) Combine(atoms []Atom, terms []Term, multipliers []int64) bool {
	return s.refutes(atoms, func() {
		s.pass++
		s.coeffs = append(s.coeffs, make([]big.Int, len(s.domains)-len(s.coeffs))...)
		var touched []Term
		var lo, hi, multiplier, factor, product big.Int
		add := func(total, a *big.Int, b int64) { total.Add(total, product.Mul(a, factor.SetInt64(b))) }
		collect := func(t Term, coeff int64) {
			if s.coeffs[t].Sign() == 0 {
				touched = append(touched, t)
			}
			add(&s.coeffs[t], &multiplier, coeff)
		}
		for i, t := range terms {
			if n := s.g.nodes[t]; n.Op == Linear {
				add(&lo, multiplier.SetInt64(multipliers[i]), n.Offset)
				collect(t, -1)
				for j, arg := range n.Args {
					s.evaluate(arg, 0, Window{})
					collect(arg, n.Coeffs[j])
				}
			}
		}
		hi.Set(&lo)
		for _, t := range touched {
			coeff, least, most := &s.coeffs[t], s.domains[t].Min(), s.domains[t].Max()
			if coeff.Sign() < 0 {
				least, most = most, least
			}
			add(&lo, coeff, least)
			add(&hi, coeff, most)
			coeff.SetInt64(0)
		}
		s.failed = s.failed || lo.Sign() > 0 || hi.Sign() < 0
	})
}

// Resolve argues by earlier nogoods, in order. If all atoms of one hold, the argument fails.
// If all but one hold, that one is false from then on. Any other is passed over.
func (s *State) Resolve(atoms []Atom, hints [][]Atom) bool {
	return s.refutes(atoms, func() {
		for _, hint := range hints {
			open, count := Atom{}, 0
			for _, a := range hint {
				if !a.holdsIn(s.domains[a.Term]) && (count == 0 || a != open) {
					open, count = a, count+1
				}
			}
			switch count {
			case 0:
				s.failed = true
			case 1:
				s.assume(open.Not())
			}
			if s.failed {
				return
			}
		}
	})
}
