package cdcl

import "slices"

// extension holds the clauses of eliminated variables, from which a model gets
// their values. Each is its witness, its other literals, and their number.
type extension []Lit

func (e *extension) push(witness Lit, clause []Lit) {
	*e = append(*e, witness)
	for _, l := range clause {
		if l != witness {
			*e = append(*e, l)
		}
	}
	*e = append(*e, Lit(len(clause)))
}

// backwards yields the clauses, last first, each with its witness in front.
func (e extension) backwards(yield func([]Lit) bool) {
	for end := len(e) - 1; end > 0; end -= int(e[end]) + 1 {
		if !yield(e[end-int(e[end]) : end]) {
			return
		}
	}
}

func (e extension) complete(model []bool) {
	holds := func(l Lit) bool { return model[l.Var()] == (l&1 == 0) }
	for clause := range e.backwards {
		if !slices.ContainsFunc(clause, holds) {
			model[clause[0].Var()] = clause[0]&1 == 0
		}
	}
}

// restore brings back every eliminated variable, since the user needs one. The
// proof never lost their clauses.
func (s *Solver) restore() {
	for v := range s.flags {
		s.flags[v] &^= eliminated
	}
	for clause := range s.extension.backwards {
		s.addAtRoot(clause, irredundant)
	}
	s.extension = s.extension[:0]
	s.resetOrder()
}
