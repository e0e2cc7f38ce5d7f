package xcsp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// automaton is a csp.Automaton as read from its transitions.
type automaton struct {
	*csp.Automaton
	states map[string]int
	// alphabet is nil unless a label is a set of values. Such a label gives a
	// transition for each of its values that is in the alphabet.
	alphabet csp.Domain
}

func (r *reader) regular(n *node) csp.Constraint {
	c := &csp.Regular{List: r.list(r.need(n, "list")), MDD: n.name == "mdd"}
	transitions := r.about(c.List, r.need(n, "transitions"))
	if a, ok := transitions.parsed.(*automaton); ok && a.alphabet != nil && !slices.Equal(a.alphabet, alphabet(c.List)) {
		transitions.parsed = nil
	}
	c.Automaton = shared(r, transitions, func(s *scanner) *automaton {
		a := &automaton{Automaton: &csp.Automaton{}, states: map[string]int{}}
		for s.more() {
			a.readTransition(s, c.List)
		}
		if c.MDD {
			a.findEnds(r)
		} else {
			a.readEnds(r, n)
		}
		return a
	}).Automaton
	return c
}

// readState numbers the states as they appear.
func (a *automaton) readState(s *scanner, stops string) int {
	if s.more(); s.peek() == '%' {
		s.here().refuse("a parameter as a state outside a group")
	}
	name := s.nextToken(stops)
	if state, known := a.states[name]; known {
		s.pos += len(name)
		return state
	}
	a.states[s.token(stops)] = a.States
	a.States++
	return a.States - 1
}

func (a *automaton) readTransition(s *scanner, list []csp.Expr) {
	const stops = ",()"
	var t csp.Transition
	s.expect('(')
	t.From = a.readState(s, stops)
	s.expect(',')
	value, plain := s.plainLabel()
	var label csp.Domain
	if !plain {
		label = s.valueSet()
		s.expect(',')
	}
	t.To, t.Value = a.readState(s, stops), value
	s.expect(')')
	if plain {
		a.Transitions = append(a.Transitions, t)
		return
	}
	if a.alphabet == nil {
		a.alphabet = alphabet(list)
	}
	values := label.Intersect(a.alphabet)
	if unused := everyValue().Without(a.alphabet); len(values) == 0 && len(unused) > 0 {
		// An arc that nothing can take keeps the root and terminal of a diagram.
		nearest := max(unused[0].Min, min(unused[0].Max, -1))
		values = csp.Values(nearest)
	}
	if values.Size() > maxItems-int64(len(a.Transitions)) {
		s.here().refuse("labels that stand for more than %d transitions", maxItems)
	}
	s.r.countListed(int(values.Size()))
	for t.Value = range values.All() {
		a.Transitions = append(a.Transitions, t)
	}
}

// plainLabel reads a label that is one integer, and its comma. For any other it reads nothing.
func (s *scanner) plainLabel() (value int64, ok bool) {
	s.more()
	start := s.pos
	if c := s.peek(); s.symbolic || !isDigit(c) && c != '-' {
		return 0, false
	}
	value = s.integer()
	if !s.accept(',') {
		s.pos = start
		return 0, false
	}
	return value, true
}

func everyValue() csp.Domain { return csp.Range(-csp.MaxValue, csp.MaxValue) }

// alphabet returns the values that the terms of a list may take.
func alphabet(list []csp.Expr) csp.Domain {
	var intervals []csp.Interval
	for _, e := range list {
		switch e := e.(type) {
		case *csp.Var:
			intervals = append(intervals, e.Domain...)
		case csp.Int:
			intervals = append(intervals, csp.Interval{Min: int64(e), Max: int64(e)})
		default:
			return everyValue()
		}
	}
	return csp.Union(intervals...)
}

func (a *automaton) readEnds(r *reader, n *node) {
	start, final := r.need(n, "start"), r.need(n, "final")
	s := r.scan(start)
	a.Start = a.readState(&s, "")
	s.end()
	for s = r.scan(final); s.more(); {
		a.Final = append(a.Final, a.readState(&s, ""))
	}
}

func (a *automaton) findEnds(r *reader) {
	root, terminal, err := diagramEnds(a.Automaton)
	if err != nil {
		r.fail("%w", err)
	}
	a.Start, a.Final = root, []int{terminal}
}

// diagramEnds finds the root and the terminal of a decision diagram.
func diagramEnds(a *csp.Automaton) (root, terminal int, err error) {
	nodes := a.States
	incoming, next := make([]int, nodes), make([][]int, nodes)
	for _, t := range a.Transitions {
		incoming[t.To]++
		next[t.From] = append(next[t.From], t.To)
	}
	var sorted, sinks []int
	for node := range nodes {
		if incoming[node] == 0 {
			sorted = append(sorted, node)
		}
		if next[node] == nil {
			sinks = append(sinks, node)
		}
	}
	if len(sorted) != 1 || len(sinks) != 1 {
		return 0, 0, fmt.Errorf("an mdd needs one root and one terminal, not %d and %d", len(sorted), len(sinks))
	}
	for i := 0; i < len(sorted); i++ {
		for _, to := range next[sorted[i]] {
			if incoming[to]--; incoming[to] == 0 {
				sorted = append(sorted, to)
			}
		}
	}
	if slices.Max(incoming) > 0 {
		return 0, 0, errors.New("the mdd has a cycle")
	}
	return sorted[0], sinks[0], nil
}
