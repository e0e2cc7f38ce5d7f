package cdcl

import (
	"cmp"
	"slices"
)

const (
	maxOccurrences   = 1000
	maxResolventSize = 100
	maxGrowth        = 16
)

// eliminator replaces a variable's clauses by their resolvents, where that adds
// few clauses (Eén and Biere, 2005). It works on detached clauses.
type eliminator struct {
	*Solver
	// occurrences lists the irredundant clauses of each literal, garbage included.
	occurrences [][]ref
	// fresh clauses have yet to be tried for subsumption.
	fresh      []ref
	units      int
	limit      int64
	resolvents []Literal // each ends with noLiteral
}

func (s *Solver) eliminate() {
	if !s.settleRoot() {
		return
	}
	s.detach()
	s.dropAssigned()
	e := &eliminator{Solver: s, units: s.cleanedUnits}
	e.connect()
	e.limit = s.allowance(&s.eliminatedAt, 20, min(5_000_000+4*int64(len(s.arena)), 40_000_000))
	budget, complete := e.limit-s.ticks, false
	for round := 0; round < 3 && !complete && e.working(); round++ {
		complete = e.round()
	}
	if complete {
		e.loosen()
	}
	if e.applyUnits(); s.mayAddVars() {
		e.factor(s.ticks + budget/3)
	}
	e.occurrences = nil
	for r := range s.arena.all {
		if slices.ContainsFunc(s.arena.lits(r), func(l Literal) bool { return s.flags[l.variable()]&eliminated != 0 }) {
			s.arena[r] |= garbage
		}
	}
	s.dropAssigned()
	s.reattach()
}

// loosen lets the next elimination add more clauses per variable.
func (e *eliminator) loosen() {
	if e.growth < maxGrowth {
		e.growth = max(2*e.growth, 1)
		for v := range e.flags {
			e.flags[v] |= touched
		}
	}
}

func (e *eliminator) working() bool { return e.ticks < e.limit && e.running() }

func (e *eliminator) connect() {
	counts := make([]int32, len(e.watches))
	total := 0
	for r := range e.arena.all {
		if !e.arena.is(r, learnt) {
			for _, l := range e.arena.lits(r) {
				counts[l]++
				total++
			}
		}
	}
	block := make([]ref, total)
	e.occurrences = make([][]ref, len(counts))
	for l, n := range counts {
		e.occurrences[l], block = block[:0:n], block[n:]
	}
	for r := range e.arena.all {
		if !e.arena.is(r, learnt) {
			e.register(r)
			e.inprocessed(len(e.arena.lits(r)))
		}
	}
}

func (e *eliminator) register(r ref) {
	if r == 0 {
		return
	}
	for _, l := range e.arena.lits(r) {
		e.occurrences[l] = append(e.occurrences[l], r)
	}
	if !e.arena.is(r, subsumed) {
		e.fresh = append(e.fresh, r)
	}
}

// live returns the clauses of a literal.
func (e *eliminator) live(l Literal) []ref {
	e.ticks += 1 + int64(len(e.occurrences[l]))
	e.occurrences[l] = slices.DeleteFunc(e.occurrences[l], func(r ref) bool { return e.arena.is(r, garbage) })
	return e.occurrences[l]
}

// round tries each touched variable, cheapest first, and reports whether few are left to gain.
func (e *eliminator) round() (complete bool) {
	e.subsumeFresh(e.ticks + (e.limit-e.ticks)/3)
	var candidates []uint32
	for v, flags := range e.flags {
		if flags&(touched|frozen|eliminated) == touched && e.values[2*v] == 0 {
			candidates = append(candidates, uint32(v))
		}
	}
	cost := func(v uint32) int {
		p, n := len(e.occurrences[2*v]), len(e.occurrences[2*v+1])
		return p*n + p + n
	}
	slices.SortFunc(candidates, func(u, v uint32) int { return cmp.Or(cost(u)-cost(v), cmp.Compare(u, v)) })
	before := e.stats.eliminated
	for _, v := range candidates {
		if !e.working() {
			return false
		}
		e.flags[v] &^= touched
		e.try(positive(v))
		e.subsumeFresh(e.limit)
	}
	return 100*(e.stats.eliminated-before) <= int64(len(candidates))
}

func (e *eliminator) try(pivot Literal) {
	if e.values[pivot] != 0 || len(e.occurrences[pivot])+len(e.occurrences[pivot.not()]) > 4*maxOccurrences {
		return
	}
	with, without := e.live(pivot), e.live(pivot.not())
	if len(with)+len(without) > maxOccurrences && len(with) > 0 && len(without) > 0 {
		return
	}
	gate := len(with) > 0 && len(without) > 0 && e.findGate(pivot, with, without)
	bounded := e.resolveAll(pivot, with, without, gate)
	for _, side := range [][]ref{with, without} {
		for _, r := range side {
			e.arena[r] &^= protected
		}
	}
	if !bounded {
		return
	}
	for rest := e.resolvents; len(rest) > 0; {
		n := slices.Index(rest, noLiteral)
		e.register(e.derive(rest[:n], irredundant))
		rest = rest[n+1:]
	}
	for i, side := range [][]ref{with, without} {
		for _, r := range side {
			e.extension.push(pivot^Literal(i), e.arena.lits(r))
			e.discard(r)
			e.arena[r] |= retained
		}
	}
	e.flags[pivot.variable()] |= eliminated
	e.stats.eliminated++
}

// resolveAll gathers the resolvents, and reports false if they are too many or
// too long. With a gate, only pairs of one gate clause and one other count.
func (e *eliminator) resolveAll(pivot Literal, with, without []ref, gate bool) bool {
	e.resolvents = e.resolvents[:0]
	room := len(with) + len(without) + e.growth
	for _, r := range with {
		first := e.arena.lits(r)
		e.markSigns(first)
		for _, other := range without {
			if gate && e.arena.is(r, protected) == e.arena.is(other, protected) {
				continue
			}
			e.ticks += 2
			if size := e.resolve(pivot, first, e.arena.lits(other)); size > maxResolventSize {
				room = -1
			} else if size >= 0 {
				room--
			}
			if room < 0 {
				break
			}
		}
		if e.unmark(first); room < 0 {
			return false
		}
	}
	return true
}

// resolve appends a resolvent and returns its size, or -1 for a tautology. The
// first clause is marked.
func (e *eliminator) resolve(pivot Literal, first, second []Literal) int {
	start := len(e.resolvents)
	for _, l := range second {
		if m := e.marks[l.variable()]; m == 0 {
			e.resolvents = append(e.resolvents, l)
		} else if m != signMark(l) && l != pivot.not() {
			e.resolvents = e.resolvents[:start]
			return -1
		}
	}
	for _, l := range first {
		if l != pivot {
			e.resolvents = append(e.resolvents, l)
		}
	}
	e.resolvents = append(e.resolvents, noLiteral)
	return len(e.resolvents) - start - 1
}

func (s *Solver) markSigns(lits []Literal) {
	for _, l := range lits {
		s.marks[l.variable()] = signMark(l)
	}
}

func (s *Solver) unmark(lits []Literal) {
	for _, l := range lits {
		s.marks[l.variable()] = 0
	}
}
