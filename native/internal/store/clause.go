package store

import "slices"

// watch is an entry in the list of a literal that has become true. A clause
// needs no visit while its blocker holds.
type watch struct {
	blocker Lit
	// at is the position of a clause in the arena, or one of the marks below.
	at int32
}

const (
	binaryClause = -1 // the blocker is the other literal
	firstWake    = -2 // firstWake-at is a propagator, and the blocker False
)

// clauseHeader counts the cells before the literals: length, and search position.
const clauseHeader = 2

// clauses are propagated by two watched literals (Moskewicz et al., 2001).
type clauses struct{ arena []Lit }

// AddClause requires one of lits, which it reorders. No level may be open.
func (s *Store) AddClause(lits []Lit) {
	s.Charge(60 + 20*len(lits))
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i, l := range lits {
		if s.truth[l] || i > 0 && lits[i-1] == l.Not() {
			return
		}
	}
	lits = slices.DeleteFunc(lits, func(l Lit) bool { return s.truth[l.Not()] })
	at := int32(binaryClause)
	switch len(lits) {
	case 0:
		s.Require(false)
		return
	case 1:
		s.Require(s.Enforce(lits[0]))
		return
	case 2:
	default:
		at = int32(len(s.arena))
		s.arena = append(append(roomy(s, s.arena), Lit(len(lits)), 2), lits...)
	}
	s.watch(lits[0].Not(), watch{lits[1], at})
	s.watch(lits[1].Not(), watch{lits[0], at})
}

func (s *Store) watch(l Lit, w watch) {
	s.watchers[l].clauses = append(s.watchers[l].clauses, w)
}

func (s *Store) clause(at int32) []Lit {
	return s.arena[at+clauseHeader : at+clauseHeader+int32(s.arena[at])]
}

// visit tells the watchers of l that it has become true.
func (s *Store) visit(l Lit) bool {
	for _, u := range s.watchers[l].uses {
		s.lowerSlack(u.budget, u.rate)
	}
	list := s.watchers[l].clauses
	s.Meter.Add(int64(12 + 4*len(list)))
	ok := true
	for i := 0; ok && i < len(list); i++ {
		w := &list[i]
		switch {
		case s.truth[w.blocker]:
		case w.at <= firstWake:
			s.wake(firstWake - w.at)
		case w.at == binaryClause:
			ok = s.Enforce(w.blocker)
			if !ok {
				s.Blame(s.VarOf(l), s.VarOf(w.blocker))
			}
		case s.rewatch(l.Not(), w):
			*w, list = list[len(list)-1], list[:len(list)-1]
			i--
		default:
			ok = s.Enforce(w.blocker)
			if !ok {
				for _, member := range s.clause(w.at) {
					s.Blame(s.VarOf(member))
				}
			}
		}
	}
	s.watchers[l].clauses = list
	return ok
}

// rewatch moves a watch away from a false literal. If it does not, the blocker
// has to hold.
func (s *Store) rewatch(falsified Lit, w *watch) bool {
	lits := s.clause(w.at)
	other := lits[0] ^ lits[1] ^ falsified
	s.Meter.Add(15)
	w.blocker = other
	if s.truth[other] {
		return false
	}
	k := int(s.arena[w.at+1])
	for range len(lits) - 2 {
		if l := lits[k]; !s.truth[l.Not()] {
			lits[0] = other
			lits[1] = l
			lits[k] = falsified
			s.arena[w.at+1] = Lit(k)
			s.watch(l.Not(), *w)
			return true
		}
		s.Meter.Add(1)
		k++
		if k == len(lits) {
			k = 2
		}
	}
	return false
}

// ClauseMark returns a mark for ForgetClauses, which grows with the clauses.
func (s *Store) ClauseMark() int { return len(s.arena) }

// ForgetClauses drops the clauses of three or more literals added since mark.
func (s *Store) ForgetClauses(mark int) {
	s.arena = s.arena[:mark]
	for l := range s.watchers {
		w := &s.watchers[l]
		s.Charge(5 + 2*len(w.clauses))
		w.clauses = slices.DeleteFunc(w.clauses, func(w watch) bool { return int(w.at) >= mark })
	}
}
