package cdcl

import "github.com/tandem-csp/tandem/dimacs"

// environmentConflicts is what one environment may take. Harder questions are left to the search.
const environmentConflicts = 500

// environment is a bare solver for a few clauses of another: it neither restarts
// nor simplifies, and keeps all that it learns.
type environment struct {
	Solver
	// lemmas follow one after another by unit propagation. Each ends with noLiteral.
	lemmas []Literal
	// equivalents are pairs of literals that were shown to be equivalent.
	equivalents [][2]Literal

	// first holds, by variable, the literal that the first model made true.
	first []Literal
	// signatures hash, by variable, which of the later models made that literal false.
	// Equivalent literals have equal signatures, and a fixed variable has 0.
	signatures []uint64
}

func newEnvironment(owner *Solver) *environment {
	n := &environment{}
	n.start(Config{})
	n.call.ctx, n.tuned = owner.call.ctx, owner.tuned
	return n
}

// reset removes all variables and clauses, and keeps their memory.
func (n *environment) reset() {
	n.trail.clear()
	n.phases.clear()
	n.order.clear()
	n.watches.clear()
	n.arena, n.flags, n.marks.of = n.arena[:1], n.flags[:0], n.marks.of[:0]
	n.lemmas, n.equivalents, n.first, n.signatures = n.lemmas[:0], n.equivalents[:0], n.first[:0], n.signatures[:0]
	n.refuted, n.stats, n.clock = false, counters{}, clock{}
}

func (n *environment) exhausted() bool {
	return n.refuted || n.stats.conflicts >= environmentConflicts
}

func (n *environment) findFirstModel() bool {
	if n.solve() != dimacs.Satisfiable {
		return false
	}
	for v := range uint32(len(n.trail.vars)) {
		n.first = append(n.first, phased(v, n.trail.values[positive(v)]))
		n.signatures = append(n.signatures, 0)
	}
	return true
}

// findEquivalent looks for a literal that is equivalent to a variable's, the nearest
// first. If the variable is fixed, a lemma says so instead.
func (n *environment) findEquivalent(v int) {
	l := n.first[v]
	if n.signatures[v] == 0 && n.separate(l.not()) != dimacs.Satisfiable {
		return
	}
	n.clock.ticks += int64(len(n.first)) >> 3
	for u, other := range n.first {
		if u == v || n.signatures[u] != n.signatures[v] {
			continue
		}
		status := n.separate(l, other.not())
		if status == dimacs.Unsatisfiable {
			status = n.separate(l.not(), other)
		}
		if status == dimacs.Unsatisfiable {
			n.equivalents = append(n.equivalents, [2]Literal{l, other})
		}
		if status != dimacs.Satisfiable {
			return
		}
	}
}

// separate looks for a model that tells the first assumption's variable from as
// many others of its signature as possible, and is random elsewhere.
func (n *environment) separate(assumptions ...Literal) dimacs.Status {
	n.backtrack(0)
	pivot := assumptions[0].variable()
	opposite := assumptions[0].not() ^ n.first[pivot]
	for v, l := range n.first {
		flip := opposite
		if n.signatures[v] != n.signatures[pivot] || n.signatures[v] == 0 {
			flip = Literal(n.random.Uint32() & 1)
		}
		n.phases.saved[v] = (l ^ flip).sign()
	}
	n.clock.ticks += int64(len(n.first)) >> 1
	status := n.solve(assumptions...)
	if status == dimacs.Satisfiable {
		for v, l := range n.first {
			n.signatures[v] = n.signatures[v]*hashFactor + uint64(1-n.trail.values[l])/2
		}
	}
	return status
}

// solve leaves a model on the trail. If the assumptions fail, propagation refutes
// them with the lemmas. If the clauses do, it returns Unknown, as for too many conflicts.
func (n *environment) solve(assumptions ...Literal) dimacs.Status {
	n.backtrack(0)
	for !n.exhausted() {
		if !n.propagate() {
			n.learn()
			if !n.refuted {
				n.lemmas = append(append(n.lemmas, n.analysis.learnt...), noLiteral)
			}
			continue
		}
		if n.trail.level() < len(assumptions) {
			l := assumptions[n.trail.level()]
			if n.trail.values[l] < 0 {
				return dimacs.Unsatisfiable
			}
			n.trail.openLevel()
			if n.trail.values[l] == 0 {
				n.trail.assign(l, noReason)
			}
			continue
		}
		v := n.nextVar()
		if v == noVar {
			return dimacs.Satisfiable
		}
		n.clock.ticks++
		n.trail.decide(n.phases.preferred(v, false))
	}
	return dimacs.Unknown
}

// units returns the literals that hold at the root.
func (n *environment) units() []Literal {
	n.backtrack(0)
	return n.trail.lits
}
