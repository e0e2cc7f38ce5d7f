package count

import (
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// literal is twice a variable, counted from 0, plus 1 if it is negated.
type literal int32

func positive(v int32) literal { return literal(2 * v) }

func literalOf(l dimacs.Lit) literal {
	if l < 0 {
		return positive(int32(-l) - 1).not()
	}
	return positive(int32(l) - 1)
}

func (l literal) written() dimacs.Lit { return dimacs.Lit(l.variable()+1) * dimacs.Lit(1-2*(l&1)) }

func (l literal) not() literal { return l ^ 1 }

func (l literal) variable() int32 { return int32(l >> 1) }

// reason is a position in propagator.clauses or, below noReason, the other literal
// of a binary clause.
type reason int32

const noReason reason = -1

func binaryReason(other literal) reason { return noReason - 1 - reason(other) }

func (r reason) other() literal { return literal(noReason - 1 - r) }

// clause watches its first two literals. A learnt one that was dropped has none.
type clause struct {
	lits []literal
	// usedAt is the last conflict that a learnt clause had a part in.
	usedAt int64
}

type watch struct {
	clause  int32
	blocker literal
}

// propagator is unit propagation with two watched literals. The counter opens and
// closes its levels one at a time, since it must visit both sides of each decision.
type propagator struct {
	meter *work.Meter
	// clauses holds the long clauses of the formula, and then the learnt ones.
	clauses   []clause
	originals int
	refuted   bool

	// By literal. Implied holds what the formula's binary clauses make of a true one.
	values  []int8
	implied [][]literal
	watches [][]watch

	// By variable.
	levels  []int32
	reasons []reason
	phases  []literal

	trail       []literal
	head        int
	levelStarts []int
	// falsified is, after a conflict in a binary clause, its second literal.
	falsified literal
	// agenda is a stack of the variables that searchModel is to decide.
	agenda []int32
	learner
}

func newPropagator(f *dimacs.CNF, meter *work.Meter) *propagator {
	n := f.Vars
	p := &propagator{
		meter: meter, values: make([]int8, 2*n), implied: make([][]literal, 2*n), watches: make([][]watch, 2*n),
		levels: make([]int32, n), reasons: make([]reason, n), phases: make([]literal, n), learner: newLearner(n),
	}
	for _, written := range f.Clauses() {
		meter.Charge(60 * int64(1+len(written)))
		if lits, tautology := normalise(written); !tautology {
			p.addOriginal(lits)
		}
	}
	p.originals = len(p.clauses)
	return p
}

func normalise(written []dimacs.Lit) (lits []literal, tautology bool) {
	lits = make([]literal, len(written))
	for i, l := range written {
		lits[i] = literalOf(l)
	}
	return tidy(lits)
}

// tidy sorts a clause in place, and drops repeated literals.
func tidy(lits []literal) (_ []literal, tautology bool) {
	slices.Sort(lits)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		tautology = tautology || lits[i] == lits[i-1].not()
	}
	return lits, tautology
}

func (p *propagator) addOriginal(lits []literal) {
	switch {
	case len(lits) > 2:
		p.clauses = append(p.clauses, clause{lits: lits})
		p.attach(int32(len(p.clauses) - 1))
	case len(lits) == 2:
		p.implied[lits[0].not()] = append(p.implied[lits[0].not()], lits[1])
		p.implied[lits[1].not()] = append(p.implied[lits[1].not()], lits[0])
	case len(lits) == 0 || p.values[lits[0]] < 0:
		p.refuted = true
	case p.values[lits[0]] == 0:
		p.assign(lits[0], noReason)
	}
}

func (p *propagator) attach(id int32) {
	lits := p.clauses[id].lits
	p.watches[lits[0]] = append(p.watches[lits[0]], watch{id, lits[1]})
	p.watches[lits[1]] = append(p.watches[lits[1]], watch{id, lits[0]})
}

func (p *propagator) satisfied(id int32) bool {
	for _, l := range p.clauses[id].lits {
		if p.values[l] > 0 {
			return true
		}
	}
	return false
}

func (p *propagator) assign(l literal, why reason) {
	v := l.variable()
	p.values[l], p.values[l.not()] = 1, -1
	p.levels[v], p.reasons[v], p.phases[v] = int32(len(p.levelStarts)), why, l&1
	p.trail = append(p.trail, l)
}

// preferred returns the literal that a variable had last.
func (p *propagator) preferred(v int32) literal { return positive(v) | p.phases[v] }

// decide opens a level, and reports whether it is free of conflicts.
func (p *propagator) decide(l literal) bool {
	p.openLevel()
	p.assign(l, noReason)
	if !p.assertLearnt() {
		return false
	}
	conflict := p.propagate()
	if conflict != noReason {
		p.learn(conflict)
	}
	return conflict == noReason
}

func (p *propagator) openLevel() { p.levelStarts = append(p.levelStarts, len(p.trail)) }

// backtrack undoes the levels above the given one.
func (p *propagator) backtrack(level int) {
	if level == len(p.levelStarts) {
		return
	}
	start := p.levelStarts[level]
	for _, l := range p.trail[start:] {
		p.values[l], p.values[l.not()] = 0, 0
	}
	p.trail, p.head, p.levelStarts = p.trail[:start], start, p.levelStarts[:level]
}

// propagate returns a clause that is false, or noReason.
func (p *propagator) propagate() reason {
	for ; p.head < len(p.trail); p.head++ {
		l := p.trail[p.head]
		p.meter.Add(20 + 3*int64(len(p.implied[l])) + 10*int64(len(p.watches[l.not()])))
		for _, other := range p.implied[l] {
			if p.values[other] < 0 {
				p.falsified = other
				return binaryReason(l.not())
			}
			if p.values[other] == 0 {
				p.assign(other, binaryReason(l.not()))
			}
		}
		if conflict := p.visitWatches(l.not()); conflict != noReason {
			return conflict
		}
	}
	return noReason
}

// visitWatches looks at the clauses that watch a literal that has become false.
func (p *propagator) visitWatches(falsified literal) reason {
	conflict, kept := noReason, p.watches[falsified][:0]
	for _, w := range p.watches[falsified] {
		if conflict != noReason || p.values[w.blocker] > 0 {
			kept = append(kept, w)
			continue
		}
		lits := p.clauses[w.clause].lits
		if lits[0] == falsified {
			lits[0], lits[1] = lits[1], lits[0]
		}
		w.blocker = lits[0]
		if p.values[lits[0]] <= 0 && p.moveWatch(w, lits) {
			continue
		}
		kept = append(kept, w)
		switch p.values[lits[0]] {
		case 0:
			p.assign(lits[0], reason(w.clause))
		case -1:
			conflict = reason(w.clause)
		}
	}
	p.watches[falsified] = kept
	return conflict
}

// moveWatch replaces the second literal by one that is not false, if there is any.
func (p *propagator) moveWatch(w watch, lits []literal) bool {
	for i := 2; i < len(lits); i++ {
		if p.values[lits[i]] >= 0 {
			lits[1], lits[i] = lits[i], lits[1]
			p.watches[lits[1]] = append(p.watches[lits[1]], w)
			return true
		}
	}
	return false
}
