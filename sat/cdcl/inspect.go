package cdcl

import "iter"

// These methods are for a caller that analyses conflicts itself, or that logs a proof.

// Bump raises the activities of the literals' variables, as a conflict among them would.
func (k *Kernel) Bump(lits []Literal) {
	k.credited = k.credited[:0]
	for _, l := range lits {
		k.credited = append(k.credited, uint32(l.variable()))
	}
	k.solver.order.bump(k.credited)
}

// LongClauses yields the clauses of three or more literals, which are the only ones that
// [Kernel.Reduce] drops. They are the kernel's.
func (k *Kernel) LongClauses() iter.Seq[[]Literal] {
	return func(yield func([]Literal) bool) {
		for r := range k.solver.arena.all {
			if !yield(k.solver.arena.lits(r)) {
				return
			}
		}
	}
}
