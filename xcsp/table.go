package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

func (r *reader) extension(n *node) csp.Constraint {
	if kind := n.attr("type", ""); kind != "" {
		r.refuse("a table of type %q", kind)
	}
	list := r.list(r.need(n, "list"))
	tuples := n.child("conflicts")
	conflicts := tuples != nil
	if !conflicts {
		tuples = r.need(n, "supports")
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
		if c.MDD {
			r.findEnds(a, len(known))
		} else {
			r.readEnds(a, known, n)
		}
		a.States = len(known)
		return a
	})
	return c
}

func (r *reader) readEnds(a *csp.Automaton, known states, n *node) {
	s := r.scan(r.need(n, "start"))
	a.Start = known.read(&s)
	s.end()
	for s = r.scan(r.need(n, "final")); s.more(); {
		a.Final = append(a.Final, known.read(&s))
	}
}

// findEnds finds the root and the terminal of a decision diagram.
func (r *reader) findEnds(a *csp.Automaton, nodes int) {
	incoming, next := make([]int, nodes), make([][]int, nodes)
	for _, t := range a.Transitions {
		incoming[t.To]++
		next[t.From] = append(next[t.From], t.To)
	}
	var sorted []int
	for node := range nodes {
		if incoming[node] == 0 {
			sorted = append(sorted, node)
		}
		if next[node] == nil {
			a.Final = append(a.Final, node)
		}
	}
	if len(sorted) != 1 || len(a.Final) != 1 {
		r.fail("an mdd needs one root and one terminal, not %d and %d", len(sorted), len(a.Final))
	}
	a.Start = sorted[0]
	for i := 0; i < len(sorted); i++ {
		for _, to := range next[sorted[i]] {
			if incoming[to]--; incoming[to] == 0 {
				sorted = append(sorted, to)
			}
		}
	}
	if slices.Max(incoming) > 0 {
		r.fail("the mdd has a cycle")
	}
}
