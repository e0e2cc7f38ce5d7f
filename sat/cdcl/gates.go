package cdcl

import "slices"

// maxTernaries bounds the quadratic search for an if-then-else gate.
const maxTernaries = 60

// findGate looks for clauses that define the pivot, and marks them protected.
// Resolving them among themselves, or the rest among itself, adds nothing.
func (e *eliminator) findGate(pivot Literal, with, without []ref) bool {
	return e.findAnd(pivot, with, without) || e.findAnd(pivot.not(), without, with) || e.findChoice(pivot, with, without)
}

// findAnd looks for output = a & b & ..., of which an equivalence is a case.
func (e *eliminator) findAnd(output Literal, with, without []ref) bool {
	inputs := e.buffer[:0]
	for _, r := range without {
		if lits := e.arena.lits(r); len(lits) == 2 {
			inputs = append(inputs, lits[0]^lits[1]^output.not())
		}
	}
	e.buffer = inputs
	e.marks.setSigns(inputs)
	base := slices.IndexFunc(with, func(r ref) bool {
		return !slices.ContainsFunc(e.arena.lits(r), func(l Literal) bool { return l != output && e.marks.of[l.variable()] != signMark(l.not()) })
	})
	e.marks.unset(inputs)
	e.clock.ticks += int64(len(with) + len(without))
	if base < 0 {
		return false
	}
	e.arena[with[base]] |= protected
	for _, r := range without {
		if lits := e.arena.lits(r); len(lits) == 2 && slices.Contains(e.arena.lits(with[base]), (lits[0]^lits[1]^output.not()).not()) {
			e.arena[r] |= protected
		}
	}
	return true
}

// findChoice looks for output = if c then t else f, of which xor is a case.
func (e *eliminator) findChoice(output Literal, with, without []ref) bool {
	if len(with) > maxTernaries || len(without) > maxTernaries {
		return false
	}
	// A half is (output | c | t) and (!output | c | !t).
	type half struct {
		condition Literal
		up, down  ref
	}
	var halves []half
	for _, up := range with {
		lits := e.arena.lits(up)
		for i := 0; len(lits) == 3 && i < 3; i++ {
			condition := lits[i]
			if condition == output {
				continue
			}
			branch := lits[0] ^ lits[1] ^ lits[2] ^ output ^ condition
			e.clock.ticks += int64(len(without)) >> 1
			down := slices.IndexFunc(without, func(r ref) bool {
				other := e.arena.lits(r)
				return len(other) == 3 && slices.Contains(other, condition) && slices.Contains(other, branch.not())
			})
			if down < 0 {
				continue
			}
			if j := slices.IndexFunc(halves, func(h half) bool { return h.condition == condition.not() }); j >= 0 {
				for _, r := range []ref{up, without[down], halves[j].up, halves[j].down} {
					e.arena[r] |= protected
				}
				return true
			}
			halves = append(halves, half{condition, up, without[down]})
		}
	}
	return false
}
