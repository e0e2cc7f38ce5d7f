package cdcl

import (
	"math"
	"slices"
)

// walker is ProbSAT local search (Balint and Schöning, 2012) over the
// irredundant clauses. Its best assignment becomes the saved phases.
type walker struct {
	*Solver
	lits        []Literal
	starts      []int32 // clause c is lits[starts[c]:starts[c+1]]
	occurrences [][]int32
	satisfying  []int32 // the number of true literals in each clause
	broken      []int32
	position    []int32
	isTrue      []bool
	weights     [32]float64 // by the number of clauses that a flip breaks
	odds        []float64
}

func (s *Solver) walk() {
	// Setting up reads every clause, which must not outweigh the search.
	const searchTicksPerWord, leastTicks = 20, 100_000
	// A walk only suggests phases, so it gets less of the search's work than a simplification.
	const walkPercent = 5
	const bytesPerWord, bytesPerLiteral = 8, 30
	earned := s.clock.searchTicks()-s.schedule.walkedAt >= searchTicksPerWord*int64(len(s.arena)+len(s.watches.lists))
	if !s.tuned.walk || !earned || !s.budget.fits(bytesPerWord*s.detachedWords()+bytesPerLiteral*len(s.watches.lists)) || !s.settleRoot() {
		return
	}
	limit := s.clock.allowance(&s.schedule.walkedAt, walkPercent, leastTicks)
	w := &walker{Solver: s, isTrue: make([]bool, len(s.watches.lists))}
	w.load()
	least := len(w.broken)
	var flips []Literal
	for len(w.broken) > 0 && s.clock.ticks < limit && s.running() {
		l := w.choose(w.broken[s.random.IntN(len(w.broken))])
		w.flip(l)
		flips = append(flips, l)
		if len(w.broken) < least {
			least = len(w.broken)
			copyPhases(s.phases.saved, flips)
			flips = flips[:0]
		}
	}
}

func (w *walker) load() {
	for v, phase := range w.phases.saved {
		w.isTrue[2*v], w.isTrue[2*v+1] = phase > 0, phase <= 0
	}
	clauses, lits := 0, 0
	for clause := range w.irredundantClauses {
		clauses, lits = clauses+1, lits+len(clause)
	}
	w.lits = make([]Literal, 0, lits)
	w.starts = make([]int32, 1, clauses+1)
	for clause := range w.irredundantClauses {
		w.addClause(clause)
	}
	w.index()
	// The best base grows with the clauses' length, from 2.5 for three literals.
	average := float64(len(w.lits)) / float64(len(w.starts))
	base := min(max(2, 2.5+0.7*(average-3)), 7)
	for breaks := range w.weights {
		w.weights[breaks] = math.Pow(base, -float64(breaks))
	}
	w.clock.ticks += int64(len(w.lits))
}

func (w *walker) irredundantClauses(yield func([]Literal) bool) {
	for r := range w.arena.all {
		if !w.arena.is(r, learnt) && !yield(w.arena.lits(r)) {
			return
		}
	}
	for l := range Literal(len(w.watches.lists)) {
		for _, other := range w.watches.partners(l) {
			w.conflict.pair = [2]Literal{l, other}
			if l < other && !yield(w.conflict.pair[:]) {
				return
			}
		}
	}
}

func (w *walker) addClause(lits []Literal) {
	if slices.ContainsFunc(lits, func(l Literal) bool { return w.trail.values[l] > 0 }) {
		return
	}
	for _, l := range lits {
		if w.trail.values[l] == 0 {
			w.lits = append(w.lits, l)
		}
	}
	w.starts = append(w.starts, int32(len(w.lits)))
}

func (w *walker) index() {
	counts := make([]int32, len(w.isTrue))
	for _, l := range w.lits {
		counts[l]++
	}
	block := make([]int32, len(w.lits))
	w.occurrences = make([][]int32, len(counts))
	for l, n := range counts {
		w.occurrences[l], block = block[:0:n], block[n:]
	}
	w.satisfying = make([]int32, len(w.starts)-1)
	w.position = make([]int32, len(w.starts)-1)
	for c := range int32(len(w.satisfying)) {
		for _, l := range w.lits[w.starts[c]:w.starts[c+1]] {
			w.occurrences[l] = append(w.occurrences[l], c)
			if w.isTrue[l] {
				w.satisfying[c]++
			}
		}
		if w.satisfying[c] == 0 {
			w.position[c] = int32(len(w.broken))
			w.broken = append(w.broken, c)
		}
	}
}

func (w *walker) choose(c int32) Literal {
	lits, total := w.lits[w.starts[c]:w.starts[c+1]], 0.0
	w.odds = w.odds[:0]
	for _, l := range lits {
		breaks := 0
		for _, other := range w.occurrences[l.not()] {
			if w.satisfying[other] == 1 {
				breaks++
			}
		}
		w.clock.ticks += 1 + int64(len(w.occurrences[l.not()]))>>2
		total += w.weights[min(breaks, len(w.weights)-1)]
		w.odds = append(w.odds, total)
	}
	i, _ := slices.BinarySearch(w.odds, w.random.Float64()*total)
	return lits[i]
}

// flip makes l true.
func (w *walker) flip(l Literal) {
	w.isTrue[l], w.isTrue[l.not()] = true, false
	for _, c := range w.occurrences[l] {
		w.satisfying[c]++
		if w.satisfying[c] == 1 {
			last := w.broken[len(w.broken)-1]
			w.broken[w.position[c]], w.position[last] = last, w.position[c]
			w.broken = w.broken[:len(w.broken)-1]
		}
	}
	for _, c := range w.occurrences[l.not()] {
		w.satisfying[c]--
		if w.satisfying[c] == 0 {
			w.position[c] = int32(len(w.broken))
			w.broken = append(w.broken, c)
		}
	}
	w.clock.ticks += 2 + int64(len(w.occurrences[l])+len(w.occurrences[l.not()]))>>2
}
