package flatzinc

import "github.com/tandem-csp/tandem/csp"

// tableCache lets the constraints on one named array share a table, which the
// engines then prepare once.
type tableCache map[tableKey]*csp.Table

type tableKey struct {
	arity     int
	firstCell *csp.Expr
}

func (cache tableCache) table(arity int, cells *value) *csp.Table {
	key := tableKey{arity: arity}
	if len(cells.terms) > 0 {
		key.firstCell = &cells.terms[0]
	}
	if cache[key] == nil {
		cache[key] = &csp.Table{Arity: arity, Cells: cells.constants()}
	}
	return cache[key]
}

// maxTransitions bounds an automaton, whose labels may be wide ranges in a short file.
const maxTransitions = 1 << 22

// regular has a row of successors for each state from 1 on, with one for each letter.
// State 0 has no way out.
func regular(a call) csp.Constraint {
	letters, successors := a.arg[1].constants(), a.arg[2].constants()
	if len(letters) == 0 || len(successors)%len(letters) != 0 {
		a.fail("the %d transitions of %s do not make rows of %d letters", len(successors), a.name, len(letters))
	}
	machine := a.newAutomaton(int64(len(successors)/len(letters)), 3)
	for i, to := range successors {
		if to != 0 {
			machine.Transitions = append(machine.Transitions, csp.Transition{From: 1 + i/len(letters), To: int(to), Value: letters[i%len(letters)]})
		}
	}
	return &csp.Regular{List: a.arg[0].terms, Automaton: machine}
}

// automaton lists its arcs, each with a set of letters.
func automaton(a call) csp.Constraint {
	a.sameLengths(2, 3, 4)
	machine := a.newAutomaton(a.arg[1].constant(), 5)
	to := a.arg[4].constants()
	for i, from := range a.arg[2].constants() {
		letters := a.arg[3].items[i].set
		if letters.Size() > int64(maxTransitions-len(machine.Transitions)) {
			a.fail("%s has more than the limit of %d transitions", a.name, maxTransitions)
		}
		for letter := range letters.All() {
			machine.Transitions = append(machine.Transitions, csp.Transition{From: int(from), To: int(to[i]), Value: letter})
		}
	}
	return &csp.Regular{List: a.arg[0].terms, Automaton: machine}
}

// newAutomaton has the states 0..last. The argument at a position is the start, and
// the next one holds the final states.
func (a call) newAutomaton(last int64, at int) *csp.Automaton {
	if last < 0 || last > maxTransitions {
		a.fail("%s cannot have %d states", a.name, last)
	}
	machine := &csp.Automaton{States: int(last) + 1, Start: int(a.arg[at].constant())}
	for state := range a.arg[at+1].set.Intersect(csp.Range(0, last)).All() {
		machine.Final = append(machine.Final, int(state))
	}
	return machine
}
