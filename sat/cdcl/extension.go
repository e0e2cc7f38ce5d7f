package cdcl

import "slices"

// extension holds the clauses of eliminated variables, from which a model gets
// their values. Each is its witness, its other literals, and their number.
type extension []Literal

func (e *extension) push(witness Literal, clause []Literal) {
	*e = append(reserved(*e, len(*e)+len(clause)+1), witness)
	for _, l := range clause {
		if l != witness {
			*e = append(*e, l)
		}
	}
	*e = append(*e, Literal(len(clause)))
}

// remember is push within the memory limit.
func (s *Solver) remember(witness Literal, clause []Literal) {
	s.extension = enlarged(&s.budget, s.extension, len(s.extension)+len(clause)+1)
	s.extension.push(witness, clause)
}

// backwards yields the clauses, last first, each with its witness in front.
func (e extension) backwards(yield func([]Literal) bool) {
	for end := len(e) - 1; end > 0; end -= int(e[end]) + 1 {
		if !yield(e[end-int(e[end]) : end]) {
			return
		}
	}
}

// complete undoes the eliminations, last first: where a clause is false, its witness
// becomes true. That breaks no clause with the opposite literal, since the model
// satisfies their resolvents.
func (e extension) complete(model []bool) {
	holds := func(l Literal) bool { return model[l.variable()] == (l&1 == 0) }
	for clause := range e.backwards {
		if !slices.ContainsFunc(clause, holds) {
			model[clause[0].variable()] = clause[0]&1 == 0
		}
	}
}

// restore brings back an eliminated variable that the user needs, and in turn
// those in its clauses. The proof never lost these clauses. Each call reads the
// whole extension, so after a few it brings back every variable.
func (s *Solver) restore(needed Literal) {
	const selectiveRestores = 8
	s.backtrack(0)
	s.flags[needed.variable()] = s.flags[needed.variable()]&^eliminated | frozen
	s.progress.restores++
	if s.progress.restores > selectiveRestores {
		for v := range s.flags {
			s.flags[v] &^= eliminated
		}
	}
	clauses, kept := slices.Collect(s.extension.backwards), extension(nil)
	for _, clause := range slices.Backward(clauses) {
		if s.flags[clause[0].variable()]&eliminated != 0 {
			kept.push(clause[0], clause)
			continue
		}
		for _, l := range clause {
			s.flags[l.variable()] &^= eliminated
		}
		s.addAtRoot(clause, irredundant)
	}
	s.extension = kept
	s.resetOrder()
}
