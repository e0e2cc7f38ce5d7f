package xcsp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

func (r *reader) extension(n *node) csp.Constraint {
	hybrid := r.choice(n, "type", "", "hybrid-1", "hybrid-2") > 0
	list := r.list(r.need(n, "list"))
	tuples := n.child("conflicts")
	conflicts := tuples != nil
	if !conflicts {
		tuples = r.need(n, "supports")
	}
	if hybrid {
		s := r.scan(tuples)
		if conflicts {
			return &csp.Intension{Expr: csp.Not.Of(s.hybridTable(list))}
		}
		return &csp.Intension{Expr: s.hybridTable(list)}
	}
	if len(list) == 1 {
		return &csp.Unary{Term: list[0], Set: r.set(tuples), Conflicts: conflicts}
	}
	table := shared(r, tuples, func(s *scanner) *csp.Table { return s.table(len(list)) })
	if len(table.Cells) == 0 && table.Arity != len(list) {
		table = csp.NewTable(len(list))
	}
	return &csp.Extension{List: list, Table: table, Conflicts: conflicts}
}

func (s *scanner) table(arity int) *csp.Table {
	cells := make([]int64, 0, strings.Count(s.text, ",")+strings.Count(s.text, "("))
	for s.more() {
		start := len(cells)
		s.expect('(')
		for more := true; more; more = s.accept(',') {
			if s.accept('*') {
				cells = append(cells, csp.Star)
			} else {
				cells = append(cells, s.value())
			}
		}
		s.expect(')')
		if got := len(cells) - start; got != arity {
			s.here().fail("a tuple has %d values for a list of %d", got, arity)
		}
	}
	return &csp.Table{Arity: arity, Cells: cells}
}

// states numbers the states of an automaton as they appear.
type states map[string]int

func (known states) read(s *scanner) int {
	name := s.word()
	if _, ok := known[name]; !ok {
		known[name] = len(known)
	}
	return known[name]
}

func (r *reader) regular(n *node) csp.Constraint {
	c := &csp.Regular{List: r.list(r.need(n, "list")), MDD: n.name == "mdd"}
	c.Automaton = shared(r, r.need(n, "transitions"), func(s *scanner) *csp.Automaton {
		a, known := &csp.Automaton{}, states{}
		for s.more() {
			var t csp.Transition
			s.expect('(')
			t.From = known.read(s)
			s.expect(',')
			t.Value = s.value()
			s.expect(',')
			t.To = known.read(s)
			s.expect(')')
			a.Transitions = append(a.Transitions, t)
		}
		if !c.MDD {
			r.readEnds(a, known, n)
		}
		if a.States = len(known); c.MDD {
			root, terminal, err := diagramEnds(a)
			if err != nil {
				r.fail("%w", err)
			}
			a.Start, a.Final = root, []int{terminal}
		}
		return a
	})
	return c
}

func (r *reader) readEnds(a *csp.Automaton, known states, n *node) {
	start, final := r.need(n, "start"), r.need(n, "final")
	if strings.Contains(start.text+final.text, "%") {
		r.refuse("a parameter as a state")
	}
	s := r.scan(start)
	a.Start = known.read(&s)
	s.end()
	for s = r.scan(final); s.more(); {
		a.Final = append(a.Final, known.read(&s))
	}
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
