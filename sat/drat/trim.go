package drat

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/system/grow"
)

// handle stands for a clause of the LRAT proof until its number is known.
// Handles count from 1 in the order of first use. As the check goes backwards,
// that is the last use in the proof, after which the clause is deleted.
// Among hints, a negative handle names a clause to resolve with.
type handle = int32

// derivation is an addition of the LRAT proof.
type derivation struct {
	self handle
	// clause is 0 for the empty clause, and for a unit, which is then the pivot.
	clause ref
	pivot  lit
	// hints is where its hints start, and lastUsed the first handle that it uses last.
	hints    int
	lastUsed handle
}

// trimmer records the reasoning of a backward check, last step first. A nil
// trimmer records nothing.
//
// A literal that holds at the root gets a unit clause of its own. Otherwise its
// whole chain of reasons would be repeated wherever it is used.
type trimmer struct {
	*propagator
	derivations []derivation
	hints       []handle
	handles     handle   // how many there are
	unitHandle  []handle // by variable

	// The lemma being recorded, or nil, and the length of the trail at the root.
	lemma *step
	root  int
	// seen marks the variables whose values need no further hint, and marked lists them.
	seen    []bool
	marked  []lit
	ordered []int32
}

func newTrimmer(p *propagator) *trimmer {
	for _, s := range p.steps {
		p.arena[s.clause+chainWord] = 0
	}
	return &trimmer{propagator: p, unitHandle: make([]handle, len(p.names)), seen: make([]bool, len(p.names))}
}

// handleOf returns 0 for a clause that no later step uses.
func (t *trimmer) handleOf(c ref) handle { return handle(t.arena[c+chainWord]) }

func (t *trimmer) use(c ref) handle {
	if t.handleOf(c) == 0 {
		t.handles++
		t.arena[c+chainWord] = uint32(t.handles)
	}
	return t.handleOf(c)
}

// useUnit returns the unit clause for a variable that has its value at the root.
func (t *trimmer) useUnit(v uint32) handle {
	if len(t.lits(t.reason[v])) == 1 {
		return t.use(t.reason[v])
	}
	if t.unitHandle[v] == 0 {
		t.handles++
		t.unitHandle[v] = t.handles
	}
	return t.unitHandle[v]
}

func (t *trimmer) derive(self handle, clause ref, pivot lit) {
	t.derivations = append(grow.Room(t.derivations, 1), derivation{self, clause, pivot, len(t.hints), t.handles + 1})
}

func (t *trimmer) hint(h handle) { t.hints = append(grow.Room(t.hints, 1), h) }

// hintAtRoot cites a clause, after the units that make all but one literal false.
func (t *trimmer) hintAtRoot(c ref, except lit) {
	for _, l := range t.lits(c) {
		if l != except {
			t.hint(t.useUnit(l / 2))
		}
	}
	t.hint(t.use(c))
}

// refutation derives the empty clause from one that is false at the root.
func (t *trimmer) refutation(conflict ref) {
	if t != nil {
		t.derive(0, 0, 0)
		t.hintAtRoot(conflict, 0)
	}
}

// units derives the units in use, before the trail is cut to the given length.
func (t *trimmer) units(length int) {
	if t == nil {
		return
	}
	for _, l := range slices.Backward(t.trail[length:]) {
		if self := t.unitHandle[l/2]; self != 0 {
			t.derive(self, 0, l)
			t.hintAtRoot(t.reason[l/2], l)
		}
	}
}

// begin starts on a lemma, unless no later step uses it.
func (t *trimmer) begin(s *step) {
	if t == nil || t.handleOf(s.clause) == 0 {
		return
	}
	t.lemma, t.root = s, len(t.trail)
	t.derive(t.handleOf(s.clause), s.clause, s.pivot)
}

func (t *trimmer) end() {
	if t != nil {
		t.lemma = nil
	}
}

// implied records that the lemma follows by unit propagation.
func (t *trimmer) implied(found contradiction) {
	if t != nil && t.lemma != nil {
		t.explain(found, t.lits(t.lemma.clause))
	}
}

// resolved records that the lemma's resolvent with a partner does. A partner that
// no later step uses is deleted by now.
func (t *trimmer) resolved(partner ref, found contradiction) {
	if t == nil || t.lemma == nil || t.handleOf(partner) == 0 {
		return
	}
	t.hint(-t.handleOf(partner))
	lemma, other := t.lits(t.lemma.clause), t.lits(partner)
	clashes := func(l lit) bool { return l != t.lemma.pivot^1 && t.value[l] > 0 && slices.Contains(lemma, l^1) }
	if !slices.ContainsFunc(other, clashes) {
		t.explain(found, slices.Concat(lemma, other))
	}
}

// explain cites the clauses that lead from the literals assumed false to the
// contradiction, in the order in which they became units.
func (t *trimmer) explain(found contradiction, assumed []lit) {
	for _, l := range assumed {
		if t.value[l] < 0 {
			t.mark(l)
		}
	}
	firstCause := len(t.marked)
	if found.clause == 0 {
		t.mark(found.literal)
	} else {
		t.mark(t.lits(found.clause)...)
	}
	t.ordered = t.ordered[:0]
	for i := firstCause; i < len(t.marked); i++ {
		v := t.marked[i] / 2
		t.ordered = append(t.ordered, t.position[v])
		if int(t.position[v]) >= t.root {
			t.mark(t.lits(t.reason[v])...)
		}
	}
	slices.Sort(t.ordered)
	for _, position := range t.ordered {
		if v := t.trail[position] / 2; int(position) < t.root {
			t.hint(t.useUnit(v))
		} else {
			t.hint(t.use(t.reason[v]))
		}
	}
	if found.clause != 0 {
		t.hint(t.use(found.clause))
	}
	for _, l := range t.marked {
		t.seen[l/2] = false
	}
	t.marked = t.marked[:0]
}

func (t *trimmer) mark(lits ...lit) {
	for _, l := range lits {
		if !t.seen[l/2] {
			t.seen[l/2], t.marked = true, append(t.marked, l)
		}
	}
}
