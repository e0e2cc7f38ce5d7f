package csp

import (
	"errors"
	"slices"
)

// Automaton is a finite automaton, perhaps non-deterministic, whose states
// are numbered from 0. Constraints share it.
type Automaton struct {
	States      int
	Start       int
	Final       []int
	Transitions []Transition
}

// Transition leads from one state to another on reading a value.
type Transition struct {
	From, To int
	Value    int64
}

// Regular requires an automaton to accept the list.
type Regular struct {
	Source
	List      []Expr
	Automaton *Automaton
	// MDD says that the automaton is a decision diagram: it has no cycle, its
	// start is the root, and its one final state is the terminal.
	MDD bool
}

// Kind returns "regular" or "mdd".
func (c *Regular) Kind() string {
	if c.MDD {
		return "mdd"
	}
	return "regular"
}

func (c *Regular) slots(s slots) { s.list(&c.List) }

func (c *Regular) validate() error {
	a := c.Automaton
	if a == nil {
		return errors.New("the automaton is missing")
	}
	unknown := func(state int) bool { return state < 0 || state >= a.States }
	if unknown(a.Start) || slices.ContainsFunc(a.Final, unknown) ||
		slices.ContainsFunc(a.Transitions, func(t Transition) bool { return unknown(t.From) || unknown(t.To) }) {
		return errors.New("a state is out of range")
	}
	return nil
}

func (c *Regular) holds(a assignment) bool { return c.Automaton.Accepts(a.list(c.List)) }

// Accepts reports whether some run on the word ends in a final state.
func (a *Automaton) Accepts(word []int64) bool {
	current, next := make([]bool, a.States), make([]bool, a.States)
	current[a.Start] = true
	for _, value := range word {
		clear(next)
		for _, t := range a.Transitions {
			if t.Value == value && current[t.From] {
				next[t.To] = true
			}
		}
		current, next = next, current
	}
	return slices.ContainsFunc(a.Final, func(state int) bool { return current[state] })
}
