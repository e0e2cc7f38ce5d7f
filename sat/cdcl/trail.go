package cdcl

import "unsafe"

// trail is the current assignment, in the order in which it was made.
type trail struct {
	values []int8       // by literal: 1 for true, -1 for false
	vars   []assignment // which outlasts the value, until the next
	lits   []Literal
	// levelStart holds the position of each decision.
	levelStart []int32
	// propagated is how many of lits have had their watches visited.
	propagated int
	// blanks counts the places that a Kernel has filled with Blank.
	blanks int
}

type assignment struct {
	level, position int32
	reason          reason
}

func (t *trail) addVar(b *budget) {
	t.lits = enlarged(b, t.lits, len(t.vars)+t.blanks+1)
	t.values = append(t.values, 0, 0)
	t.vars = append(enlarged(b, t.vars, len(t.vars)+1), assignment{})
}

// clear removes all variables, and keeps their memory.
func (t *trail) clear() {
	*t = trail{values: t.values[:0], vars: t.vars[:0], lits: t.lits[:0], levelStart: t.levelStart[:0]}
}

func (t *trail) level() int { return len(t.levelStart) }

// assign relies on there being room for every variable.
func (t *trail) assign(l Literal, why reason) {
	*at(t.values, uint32(l)), *at(t.values, uint32(l^1)) = 1, -1
	n := len(t.lits)
	*at(t.vars, uint32(l>>1)) = assignment{int32(len(t.levelStart)), int32(n), why}
	t.lits = t.lits[:n+1]
	t.lits[n] = l
}

func (t *trail) assignBlank() {
	t.blanks++
	if len(t.vars)+t.blanks > cap(t.lits) {
		t.lits = reserved(t.lits, len(t.vars)+t.blanks)
	}
	t.lits = append(t.lits, Blank)
}

func (t *trail) openLevel() { t.levelStart = append(t.levelStart, int32(len(t.lits))) }

func (t *trail) decide(l Literal) {
	t.openLevel()
	t.assign(l, noReason)
}

// cutAbove removes the levels above the given one. It returns their literals, which keep
// their values until they are erased.
func (t *trail) cutAbove(level int) []Literal {
	start := int(t.levelStart[level])
	undone := t.lits[start:]
	t.lits, t.levelStart = t.lits[:start], t.levelStart[:level]
	t.propagated = min(t.propagated, start)
	return undone
}

func (t *trail) erase(lits []Literal) {
	values := t.values
	for _, l := range lits {
		*(*[2]int8)(unsafe.Pointer(at(values, uint32(l&^1)))) = [2]int8{}
	}
}

// rootValue is 0 for a literal that has its value above the root.
func (t *trail) rootValue(l Literal) int8 {
	if value := t.values[l]; value != 0 && t.vars[l.variable()].level == 0 {
		return value
	}
	return 0
}

// jumpLevel returns the level on which a learnt clause, sorted by level, becomes unit.
func (t *trail) jumpLevel(learnt []Literal) int {
	if len(learnt) == 1 {
		return 0
	}
	return int(t.vars[learnt[1].variable()].level)
}

// sortLatestFirst orders assigned literals by their positions.
func (t *trail) sortLatestFirst(lits []Literal, s *sorter) {
	s.keys = s.keys[:0]
	for _, l := range lits {
		s.keys = append(s.keys, ranked(^uint32(t.vars[l.variable()].position), uint32(l)))
	}
	s.sort()
	for i, key := range s.keys {
		lits[i] = Literal(key)
	}
}
