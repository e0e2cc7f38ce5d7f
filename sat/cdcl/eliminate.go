package cdcl

import (
	"cmp"
	"slices"
)

const (
	// eliminatePercent of the search's work goes to elimination.
	eliminatePercent = 20
	// A variable with more clauses than maxOccurrences takes quadratic work and hardly ever
	// goes. A resolvent longer than maxResolvent would hardly ever propagate.
	maxOccurrences, maxResolvent = 1000, 100
	// The clauses that eliminating one variable may add double from run to run, up to maxGrowth.
	maxGrowth = 16
	// Later rounds find little that the next elimination would not.
	eliminationRounds = 3
	// However short the search was, an elimination gets baseTicks and ticksPerWord for
	// the formula, up to mostFreeTicks.
	baseTicks, ticksPerWord, mostFreeTicks = 5_000_000, 4, 40_000_000
	// These cover the lists of occurrences and of candidates, and the tables of sweeping.
	eliminationBytesPerWord, eliminationBytesPerLiteral = 6, 38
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
	wanted := s.tuned.eliminate || s.tuned.subsume || s.tuned.factor || s.tuned.sweep
	if !wanted || !s.settleRoot() || !s.mayDetach(eliminationBytesPerWord, eliminationBytesPerLiteral) {
		return
	}
	s.detach()
	s.dropAssigned()
	e := &eliminator{Solver: s, units: s.progress.cleanedUnits}
	e.connect()
	e.applyUnits()
	// These two go first, since resolvents hide the patterns that they look for.
	if s.tuned.sweep {
		e.sweep()
	}
	if s.tuned.factor && s.mayAddVars() {
		e.factor()
	}
	e.limit = s.clock.allowance(&s.schedule.eliminatedAt, eliminatePercent, min(baseTicks+ticksPerWord*int64(len(s.arena)), mostFreeTicks))
	complete := false
	for round := 0; round < eliminationRounds && !complete && e.working(); round++ {
		complete = e.round()
	}
	if complete {
		e.loosen()
	}
	e.applyUnits()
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
	if e.progress.growth < maxGrowth {
		e.progress.growth = min(max(2*e.progress.growth, 1), maxGrowth)
		for v := range e.flags {
			e.flags[v] |= touched
		}
	}
}

// working leaves a quarter of an arena that cannot grow, for the cleaning up.
func (e *eliminator) working() bool {
	const sparePart = 4
	if !e.hasRoom(e.arena, sparePart) {
		e.limit = e.clock.ticks
	}
	return e.clock.ticks < e.limit && e.running()
}

func (e *eliminator) connect() {
	counts := make([]int32, len(e.watches.lists))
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
	e.clock.ticks += 1 + int64(len(e.occurrences[l]))
	e.occurrences[l] = slices.DeleteFunc(e.occurrences[l], func(r ref) bool { return e.arena.is(r, garbage) })
	return e.occurrences[l]
}

// round tries each touched variable, cheapest first, and reports whether few are left to gain.
func (e *eliminator) round() (complete bool) {
	e.subsumeFresh(e.clock.ticks + (e.limit-e.clock.ticks)/3)
	if !e.tuned.eliminate {
		return true
	}
	var candidates []uint32
	for v, flags := range e.flags {
		if flags&(touched|pinned|eliminated) == touched && e.trail.values[2*v] == 0 {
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
	const triesPerSuccess = 100
	return triesPerSuccess*(e.stats.eliminated-before) <= int64(len(candidates))
}

func (e *eliminator) try(pivot Literal) {
	// The lists still hold garbage, but hardly three times as much as clauses.
	if e.trail.values[pivot] != 0 || len(e.occurrences[pivot])+len(e.occurrences[pivot.not()]) > 4*maxOccurrences {
		return
	}
	with, without := e.live(pivot), e.live(pivot.not())
	if len(with)+len(without) > maxOccurrences && len(with) > 0 && len(without) > 0 {
		return
	}
	gate := e.tuned.gates && len(with) > 0 && len(without) > 0 && e.findGate(pivot, with, without)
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
			e.remember(pivot^Literal(i), e.arena.lits(r))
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
	room := len(with) + len(without) + e.progress.growth
	for _, r := range with {
		first := e.arena.lits(r)
		e.marks.setSigns(first)
		for _, other := range without {
			if gate && e.arena.is(r, protected) == e.arena.is(other, protected) {
				continue
			}
			e.clock.ticks += 2
			if size := e.resolve(pivot, first, e.arena.lits(other)); size > maxResolvent {
				room = -1
			} else if size >= 0 {
				room--
			}
			if room < 0 {
				break
			}
		}
		e.marks.unset(first)
		if room < 0 {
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
		if m := e.marks.of[l.variable()]; m == 0 {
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
