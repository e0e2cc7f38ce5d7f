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

// restore brings back an eliminated variable that the user needs, and in turn
// those in its clauses. The proof never lost these clauses. Each call reads the
// whole extension, so after a few it brings back every variable.
func (s *Solver) restore(needed Lit) {
	const selectiveRestores = 8
	s.backtrack(0)
	s.flags[needed.Var()] = s.flags[needed.Var()]&^eliminated | frozen
	if s.restores++; s.restores > selectiveRestores {
		for v := range s.flags {
			s.flags[v] &^= eliminated
		}
	}
	clauses, kept := slices.Collect(s.extension.backwards), extension(nil)
	for _, clause := range slices.Backward(clauses) {
		if s.flags[clause[0].Var()]&eliminated != 0 {
			kept.push(clause[0], clause)
			continue
		}
		for _, l := range clause {
			s.flags[l.Var()] &^= eliminated
		}
		s.addAtRoot(clause, irredundant)
	}
	s.extension = kept
	s.resetOrder()
}
