package lcg

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// bytesPerClauseLiteral includes a share of the clause's header and watches.
const bytesPerClauseLiteral = 12

// AddClause requires one of the literals, at the root.
func (s *Solver) AddClause(lits ...Lit) {
	s.Charge(60 + 10*len(lits))
	s.noteGrowth(bytesPerClauseLiteral * len(lits))
	s.premises = s.premises[:0]
	for _, l := range lits {
		s.premises = append(s.premises, cdcl.Literal(l))
	}
	if s.recording != nil {
		s.recordClause(s.premises)
	}
	from := s.now()
	if !s.kernel.Add(s.premises) {
		s.refuted = true
	}
	s.adopt(from)
}

func (s *Solver) propagateClauses() bool {
	from := s.now()
	conflict := s.kernel.Propagate()
	if conflict == nil {
		return from == s.now() || s.adopt(from)
	}
	if s.recording != nil {
		s.recordFalseClause(conflict)
	}
	s.disown(from)
	s.conflict, s.refuted = s.conflict[:0], len(s.levels) == 0
	for _, l := range conflict {
		s.conflict = append(s.conflict, s.causeOf(Lit(l).Not()))
	}
	return false
}

// disown notes that no event stands behind the literals from a position on.
func (s *Solver) disown(from int) {
	for _, l := range s.kernel.Trail()[from:] {
		s.boundEvent[l>>1] = 0
	}
}

// adopt raises the bounds whose literals the kernel has assigned, from a position
// on. It returns false on a conflict.
func (s *Solver) adopt(from int) bool {
	s.disown(from)
	for i, l := range s.kernel.Trail()[from:] {
		switch a := s.atoms[l]; {
		case a.view == NoView || a.bound <= s.lower[a.view]:
		case a.bound > s.Max(a.view):
			return s.fail(a, Lit(l).Implied())
		default:
			s.boundEvent[l>>1] = int32(len(s.events))
			s.record(a.view, a.bound, a.bound, Lit(l), Reason{by: byClause}, Moment(from+i))
		}
	}
	return true
}

// reduce drops the less useful learnt clauses, and the bound literals that only
// they mentioned, at the propagated root.
func (s *Solver) reduce() {
	// The intervals lengthen, so that a long run keeps ever more clauses.
	const lengthening = 50
	s.reductions++
	s.reduceAt = s.Conflicts + int64(params.ReduceInterval.In(s.Params)) + lengthening*s.reductions
	s.kernel.Reduce(func(l cdcl.Literal) bool {
		b := &s.booleans[l>>1]
		if b.temporary {
			b.owner = NoView
		}
		return b.temporary
	})
	released := func(r rung) bool { return s.booleans[r.lit>>1].owner == NoView }
	for v := range s.integers {
		n := &s.integers[v]
		n.ladder = slices.DeleteFunc(n.ladder, released)
		s.Charge(10 + 10*len(n.ladder))
	}
}
