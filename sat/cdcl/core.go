package cdcl

// decisionsBehind appends to found the negated decisions that make the literals
// of a clause false. It never walks the trail, which would slow vivification.
func (s *Solver) decisionsBehind(clause, found []Literal) []Literal {
	visit := func(clause []Literal) {
		for _, l := range clause {
			if a := s.trail.vars[l.variable()]; a.level > 0 && s.marks.of[l.variable()] == 0 {
				s.marks.set(l.variable(), seen)
				if a.reason == noReason {
					found = append(found, l)
				}
			}
		}
	}
	visit(clause)
	for i := 0; i < len(s.marks.marked); i++ {
		if v := int(s.marks.marked[i]); s.trail.vars[v].reason != noReason {
			visit(s.antecedents(v))
		}
	}
	s.clearMarks()
	return found
}

// assumptionsBehind returns the decisions that make a literal true, latest first.
// It keeps to the order of the trail, which a theory may rely on.
func (s *Solver) assumptionsBehind(l Literal) (found []Literal) {
	open := 0
	visit := func(clause []Literal) {
		for _, l := range clause {
			if s.trail.vars[l.variable()].level > 0 && s.marks.of[l.variable()] == 0 {
				s.marks.set(l.variable(), seen)
				open++
			}
		}
	}
	visit([]Literal{l})
	for position := s.trail.vars[l.variable()].position; open > 0; position-- {
		pivot := s.trail.lits[position]
		if s.marks.of[pivot.variable()] == 0 {
			continue
		}
		var clause []Literal
		implied := s.trail.vars[pivot.variable()].reason != noReason
		if implied {
			clause, implied = s.premises(pivot.variable(), false)
		}
		open--
		if implied {
			visit(clause)
		} else {
			found = append(found, pivot)
		}
	}
	s.clearMarks()
	return found
}

// explainFailure finds the assumptions that make another one false.
func (s *Solver) explainFailure(assumption Literal) {
	s.call.core = append(s.call.core, s.names.external(assumption))
	for _, l := range s.assumptionsBehind(assumption.not()) {
		s.call.core = append(s.call.core, s.names.external(l))
	}
}
