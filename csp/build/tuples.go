package build

import (
	"fmt"

	"github.com/tandem-csp/tandem/csp"
)

// Allow requires that the operands have the values of one of the rows. It panics if
// a row has another length.
func (m *Model) Allow(operands []Expr, rows [][]int) { m.table(operands, rows, false) }

// Forbid requires that the operands have the values of none of the rows. It panics
// if a row has another length.
func (m *Model) Forbid(operands []Expr, rows [][]int) { m.table(operands, rows, true) }

func (m *Model) table(operands []Expr, rows [][]int, forbidden bool) {
	table := csp.NewTable(len(operands))
	for i, row := range rows {
		if len(row) != len(operands) {
			panic(fmt.Sprintf("build: row %d of a table has %d values for %d operands", i, len(row), len(operands)))
		}
		table.Cells = append(table.Cells, int64s(row)...)
	}
	m.CSP.Add(&csp.Extension{List: list(operands), Table: table, Conflicts: forbidden})
}

func int64s(values []int) []int64 {
	wide := make([]int64, len(values))
	for i, value := range values {
		wide[i] = int64(value)
	}
	return wide
}

// Automaton requires that the word's values lead from the start state to a final one.
// A transition is a state, a value, and the state that follows. Any integers name
// the states, and several transitions may leave one state on one value.
func (m *Model) Automaton(word []Expr, start int, finals []int, transitions [][3]int) {
	numbers := map[int]int{}
	number := func(state int) int {
		if _, known := numbers[state]; !known {
			numbers[state] = len(numbers)
		}
		return numbers[state]
	}
	a := &csp.Automaton{Start: number(start)}
	for _, state := range finals {
		a.Final = append(a.Final, number(state))
	}
	for _, t := range transitions {
		a.Transitions = append(a.Transitions, csp.Transition{From: number(t[0]), Value: int64(t[1]), To: number(t[2])})
	}
	a.States = len(numbers)
	m.CSP.Add(&csp.Regular{List: list(word), Automaton: a})
}
