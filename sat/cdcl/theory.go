package cdcl

import "slices"

// Theory is the propagators attached to a [Kernel], which calls it while it learns.
type Theory interface {
	// Explain returns false literals, all earlier on the trail, that imply the true
	// literal l. If a clause implied l, it is given, perhaps with l in it, and may
	// be returned as it is. Otherwise the theory assigned l, and clause is nil.
	// The result is not ok for a decision, and need not be if the call is optional.
	// Calls that are not optional go backwards along the trail. The premises must
	// last until the next of those.
	Explain(l Literal, clause []Literal, optional bool) (premises []Literal, ok bool)
	// Credit returns the literal whose activity is to rise, for one that took part
	// in a conflict. [Blank] stands for none.
	Credit(l Literal) Literal
	// Restate returns the clause to learn, and may change the one given. It puts a
	// false literal of the same level in the place of each stand-in (see
	// [Kernel.Cite]), may drop literals that others cover, and keeps the order.
	// The first literal need only be unassigned once its level is undone.
	Restate(learnt []Literal) []Literal
	// Undo is called just before all levels above the given one are undone.
	Undo(level int)
}

func (s *Solver) askTheory(v int, optional bool) ([]Literal, bool) {
	var clause []Literal
	if s.trail.vars[v].reason != lazyReason {
		clause = s.antecedents(v)
	}
	return s.theory.Explain(s.trail.lits[s.trail.vars[v].position], clause, optional)
}

// Cite returns the true literal at a position of the trail. For a blank that is a
// stand-in, which lasts until [Kernel.Learn] or [Kernel.Core] returns.
func (k *Kernel) Cite(position int) Literal {
	s := &k.solver
	if s.trail.lits[position] == Blank {
		l := k.takeSpare()
		level, _ := slices.BinarySearch(s.trail.levelStart, int32(position+1))
		s.trail.vars[l.variable()] = assignment{int32(level), int32(position), lazyReason}
		s.trail.lits[position] = l
		k.standIns = append(k.standIns, l)
	}
	return s.trail.lits[position]
}

func (k *Kernel) dismissStandIns() {
	for _, l := range k.standIns {
		k.solver.trail.lits[k.solver.trail.vars[l.variable()].position] = Blank
	}
	k.spare = append(k.spare, k.standIns...)
	k.standIns = k.standIns[:0]
}

// Backdate makes l, which is in no clause yet, true since a literal of the trail.
// It is for a literal made in [Theory.Restate]. It is not put on the trail, so from
// then on the theory must cite that position in its place, even in a clause.
func (k *Kernel) Backdate(l, since Literal) {
	s := &k.solver
	s.trail.values[l], s.trail.values[l.not()], s.trail.vars[l.variable()] = 1, -1, s.trail.vars[since.variable()]
	level := &k.levels[s.trail.vars[l.variable()].level-1]
	level.backdated = append(level.backdated, l)
	k.backdated++
}

// Learn takes literals that cannot all be false, but are. It learns a clause,
// jumps back and assigns the clause's first literal, as the last on the trail.
// It returns the number of levels in the clause, which is 0 if it refutes all.
func (k *Kernel) Learn(conflict []Literal) (levels int) {
	s, level := &k.solver, int32(0)
	for _, l := range conflict {
		level = max(level, s.trail.vars[l.variable()].level)
	}
	if level == 0 {
		s.refute()
		return 0
	}
	k.Backtrack(int(level))
	s.conflict.lits = conflict
	s.deriveUIP()
	s.conflict.clause = 0
	glue, analysed := len(s.analysis.seenLevels), len(s.marks.marked)
	s.minimize()
	k.gatherCredited(analysed)
	s.clearMarks()
	learnt := s.theory.Restate(s.analysis.learnt)
	s.order.bump(k.credited)
	for _, l := range learnt {
		if s.order.heap.scores[l.variable()] == 0 {
			s.order.heap.raise(uint32(l.variable()))
		}
	}
	k.dismissStandIns()
	k.Backtrack(s.trail.jumpLevel(learnt))
	s.assertLearnt(learnt, glue)
	return glue + 1
}

// gatherCredited lists the variables whose activity is to rise: those that the theory names
// for the first n that are marked, and perhaps for the reasons of the learnt clause.
func (k *Kernel) gatherCredited(n int) {
	s := &k.solver
	s.marks.keepFirst(n)
	for _, l := range s.analysis.learnt[1:] {
		if !k.creditsReasons || len(s.marks.marked) > mostReasonsPerVariable*n {
			break
		}
		if s.trail.vars[l.variable()].reason != noReason {
			premises, _ := s.premises(l.variable(), true)
			s.markAboveRoot(premises)
		}
	}
	k.credited = k.credited[:0]
	for _, v := range s.marks.marked {
		if l := s.theory.Credit(s.trail.lits[s.trail.vars[v].position]); l != Blank {
			k.credited = append(k.credited, uint32(l.variable()))
		}
	}
}

// Core returns the levels whose decisions make l true, in descending order.
func (k *Kernel) Core(l Literal) (levels []int) {
	for _, decision := range k.solver.assumptionsBehind(l) {
		levels = append(levels, k.Level(decision))
	}
	k.dismissStandIns()
	return levels
}
