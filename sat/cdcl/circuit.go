package cdcl

import "slices"

// maxGateInputs bounds the quadratic search for a conjunction.
const maxGateInputs = 32

type gateKind uint8

const (
	andGate gateKind = iota
	xorGate
	// choiceGate's inputs are the condition, then the values if true and if false.
	choiceGate
)

// gate says that the clauses make the output a function of the inputs.
type gate struct {
	kind   gateKind
	queued bool
	output Literal
	inputs []Literal
}

// extractGates recovers the circuit that the clauses encode, as far as the limit allows.
func (s *Solver) extractGates(limit int64) []gate {
	var gates []gate
	var ternaries [][3]Literal
	assigned := func(l Literal) bool { return s.trail.values[l] != 0 }
	for r := range s.arena.all {
		lits := s.arena.lits(r)
		s.clock.ticks++
		if s.clock.ticks > limit || !s.running() {
			break
		}
		if s.arena.is(r, learnt) || len(lits) > maxGateInputs+1 || slices.ContainsFunc(lits, assigned) {
			continue
		}
		gates = s.appendAnds(gates, lits)
		if len(lits) == 3 {
			ternaries = append(reserved(ternaries, len(ternaries)+1), [3]Literal(lits))
			s.clock.ticks += 6
		}
	}
	return s.appendChoices(gates, ternaries)
}

// appendAnds finds each literal of a clause that excludes all the others.
func (s *Solver) appendAnds(gates []gate, clause []Literal) []gate {
	s.marks.setSigns(clause)
	for _, output := range clause {
		partners, missing := s.watches.partners(output.not()), len(clause)-1
		if len(partners) < missing || len(partners) > 8*maxGateInputs {
			continue
		}
		s.clock.ticks += 1 + int64(len(partners))>>3
		// No binary clause is there twice, so counting will do.
		for _, l := range partners {
			if s.marks.of[l.variable()] == signMark(l.not()) {
				missing--
			}
		}
		if missing == 0 {
			inputs := make([]Literal, 0, len(clause)-1)
			for _, l := range clause {
				if l != output {
					inputs = append(inputs, l.not())
				}
			}
			gates = append(reserved(gates, len(gates)+1), gate{kind: andGate, output: output, inputs: inputs})
			s.clock.ticks += 10 + int64(len(inputs))
		}
	}
	s.marks.unset(clause)
	return gates
}

// appendChoices finds the pairs (c | a | b) and (c | !a | !b), which equate two
// literals under a condition, and joins those under opposite conditions.
func (s *Solver) appendChoices(gates []gate, ternaries [][3]Literal) []gate {
	present := make(map[[3]Literal]struct{}, len(ternaries))
	values := make(map[[2]Literal]Literal) // by positive output and condition
	branch := func(output, condition, value Literal) {
		output, value = output&^1, value^output&1
		other, ok := values[[2]Literal{output, condition.not()}]
		if !ok {
			values[[2]Literal{output, condition}] = value
		} else if other != value.not() || condition < value { // an xor shows up once for each input
			gates = append(reserved(gates, len(gates)+1), gate{kind: choiceGate, output: output, inputs: []Literal{condition, value, other}})
		}
		s.clock.ticks += 6
	}
	for _, clause := range ternaries {
		slices.Sort(clause[:])
		for i, c := range clause {
			twin := [3]Literal{clause[0].not(), clause[1].not(), clause[2].not()}
			twin[i] = c
			if _, ok := present[twin]; ok {
				a, b := clause[(i+1)%3], clause[(i+2)%3]
				branch(a, c.not(), b.not())
				branch(b, c.not(), a.not())
			}
		}
		present[clause] = struct{}{}
		s.clock.ticks += 4
		if !s.running() {
			break
		}
	}
	return gates
}
