package cdcl

import (
	"cmp"
	"slices"
)

type candidate struct {
	clause ref
	lits   []Literal // the most frequent first
}

// vivify makes the literals of a clause false one by one, and shortens the
// clause where propagation shows that fewer will do (Luo et al., 2017). Clauses
// are sorted so that neighbours share their first decisions.
func (s *Solver) vivify(limit int64, redundant bool) {
	// The tables hold a count for each literal, and a place for each clause.
	if !s.budget.fits(4*len(s.watches.lists) + len(s.arena)) {
		return
	}
	for _, c := range s.vivifyCandidates(limit-s.clock.ticks, redundant) {
		if s.clock.ticks > limit || !s.running() {
			return
		}
		s.arena[c.clause] |= vivified
		s.vivifyClause(c)
	}
}

func (s *Solver) vivifyCandidates(budget int64, redundant bool) []candidate {
	a := s.arena
	eligible := func(r ref) bool { return a.is(r, learnt) == redundant && a.glue(r) <= keptGlue }
	var refs []ref
	for r := range s.arena.all {
		if eligible(r) && !a.is(r, vivified) {
			refs = append(reserved(refs, len(refs)+1), r)
		}
	}
	s.clock.ticks += int64(len(a)) >> 4
	if len(refs) == 0 {
		for r := range s.arena.all {
			if eligible(r) {
				a[r] &^= vivified
			}
		}
		return nil
	}
	// The budget would not reach more than these, of the lowest glue.
	const leastTicksPerClause = 100
	if most := int(budget/leastTicksPerClause) + 1; len(refs) > most {
		slices.SortStableFunc(refs, func(x, y ref) int { return a.glue(x) - a.glue(y) })
		refs = refs[:most]
	}
	frequency := make([]int32, len(s.watches.lists))
	total := 0
	for _, r := range refs {
		total += len(a.lits(r))
	}
	copies := make([]Literal, 0, total)
	for _, r := range refs {
		copies = append(copies, a.lits(r)...)
	}
	for _, l := range copies {
		frequency[l]++
	}
	s.clock.ticks += 4 * int64(len(copies))
	byFrequency := func(x, y Literal) int { return cmp.Or(cmp.Compare(frequency[y], frequency[x]), cmp.Compare(x, y)) }
	candidates := make([]candidate, len(refs))
	for i, r := range refs {
		n := a[r+sizeWord]
		candidates[i], copies = candidate{r, copies[:n]}, copies[n:]
		slices.SortFunc(candidates[i].lits, byFrequency)
	}
	tier := func(c candidate) int { return min(max(a.glue(c.clause)-coreGlue, 0), 1) }
	slices.SortFunc(candidates, func(x, y candidate) int {
		return cmp.Or(tier(x)-tier(y), slices.CompareFunc(x.lits, y.lits, byFrequency))
	})
	return candidates
}

func (s *Solver) vivifyClause(c candidate) {
	if slices.ContainsFunc(c.lits, func(l Literal) bool { return s.trail.rootValue(l) > 0 }) {
		s.discard(c.clause)
		return
	}
	implied, conflicting := s.falsifyAll(c.lits)
	shorter := s.buffer[:0]
	switch {
	case conflicting:
		subsumed := s.subsumes(s.conflict.clause, s.conflict.lits, c)
		shorter = s.decisionsBehind(s.conflict.lits, shorter)
		s.backtrack(s.trail.level() - 1)
		if subsumed {
			s.discard(c.clause)
			return
		}
	case implied != noLiteral:
		why := s.trail.vars[implied.variable()].reason
		if why&binaryReason == 0 && why != noReason && s.subsumes(ref(why), s.arena.lits(ref(why)), c) {
			s.discard(c.clause)
			return
		}
		shorter = s.decisionsBehind([]Literal{implied}, append(shorter, implied))
		if len(shorter) >= len(c.lits) && why != reason(c.clause) && s.arena.glue(c.clause) > coreGlue {
			s.discard(c.clause)
		}
	default:
		return
	}
	s.buffer = shorter
	if len(shorter) >= len(c.lits) {
		return
	}
	glue := irredundant
	if s.arena.is(c.clause, learnt) {
		glue = min(s.arena.glue(c.clause), len(shorter)-1)
	}
	s.stats.vivified++
	s.discard(c.clause)
	s.backtrack(0)
	s.proof.add(shorter)
	next := ref(len(s.arena))
	s.addAtRoot(shorter, glue)
	if int(next) < len(s.arena) {
		s.arena[next] |= vivified
	}
	s.settleRoot()
}

// subsumes reports whether another clause, which is binary if r is 0, makes the
// candidate needless. It then inherits the candidate's standing.
func (s *Solver) subsumes(r ref, lits []Literal, c candidate) bool {
	a := s.arena
	if r == c.clause || a.is(r, garbage) || slices.ContainsFunc(lits, func(l Literal) bool { return !slices.Contains(c.lits, l) }) {
		return false
	}
	if r != 0 {
		a.setGlue(r, min(a.glue(r), a.glue(c.clause)))
		if !a.is(c.clause, learnt) {
			a[r] &^= learnt
		}
	}
	return true
}

// falsifyAll decides the literals false until one is true or a conflict arises.
// Decisions of the last clause are kept as far as they fit.
func (s *Solver) falsifyAll(lits []Literal) (implied Literal, conflicting bool) {
	level := 0
	for _, l := range lits {
		if s.trail.values[l] != 0 && int(s.trail.vars[l.variable()].level) <= level {
			if s.trail.values[l] > 0 {
				s.backtrack(level)
				return l, false
			}
			continue
		}
		level++
		if level <= s.trail.level() && s.trail.lits[s.trail.levelStart[level-1]] == l.not() {
			continue
		}
		s.backtrack(level - 1)
		s.trail.decide(l.not())
		if !s.propagate() {
			return noLiteral, true
		}
	}
	return noLiteral, false
}
