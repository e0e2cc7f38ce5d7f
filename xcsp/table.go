package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

func (r *reader) extension(n *node) csp.Constraint {
	hybrid := r.choice(n, "type", "", "hybrid", "hybrid-1", "hybrid-2") > 0
	list := r.list(r.need(n, "list"))
	tuples := n.child("conflicts")
	conflicts := tuples != nil
	if !conflicts {
		tuples = r.need(n, "supports")
	}
	r.about(list, tuples)
	if len(list) == 1 && (!startsWithTuple(tuples) || !hybrid && !restricts(tuples)) {
		return &csp.Unary{Term: list[0], Set: r.set(tuples), Conflicts: conflicts}
	}
	if _, plain := tuples.parsed.(*csp.Table); hybrid || !plain && restricts(tuples) {
		s := r.scan(tuples)
		if conflicts {
			return &csp.Intension{Expr: csp.Not.Of(s.hybridTable(list))}
		}
		return &csp.Intension{Expr: s.hybridTable(list)}
	}
	table := shared(r, tuples, func(s *scanner) *csp.Table { return s.table(len(list)) })
	if len(table.Cells) == 0 && table.Arity != len(list) {
		table = csp.NewTable(len(list))
	}
	return &csp.Extension{List: list, Table: table, Conflicts: conflicts}
}

// restricts reports whether a table that has no type holds sets, ranges or signs.
func restricts(tuples *node) bool {
	marks := "{.\xe2\xef" // The signs start with one of the last two bytes.
	if slices.Contains(tuples.symbolic, true) {
		marks = "{" // A symbol may hold the others.
	}
	for i := range len(marks) {
		if strings.IndexByte(tuples.text, marks[i]) >= 0 {
			return true
		}
	}
	return false
}

func (s *scanner) table(arity int) *csp.Table {
	cells := make([]int64, 0, strings.Count(s.text, ",")+strings.Count(s.text, "("))
	for s.more() {
		start := len(cells)
		cells = s.plainTuple(cells, arity)
		if len(cells) > start {
			continue
		}
		s.expect('(')
		for more := true; more; more = s.accept(',') {
			s.enter(len(cells) - start)
			if s.star() {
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

// plainTuple is a short path for the usual tuple, of small natural numbers and
// stars without white space. For any other it appends and reads nothing.
func (s *scanner) plainTuple(cells []int64, arity int) []int64 {
	const mostDigits = 18 // which cannot pass csp.MaxValue
	text, pos, start := s.text, s.pos, len(cells)
	if s.columns != nil || arity == 0 {
		return cells
	}
	for separator := byte('('); len(cells) < start+arity; separator = ',' {
		if pos+1 >= len(text) || text[pos] != separator {
			return cells[:start]
		}
		pos++
		if text[pos] == '*' {
			cells, pos = append(cells, csp.Star), pos+1
			continue
		}
		first, value := pos, int64(0)
		for ; pos < len(text) && isDigit(text[pos]); pos++ {
			value = value*10 + int64(text[pos]-'0')
		}
		if pos == first || pos-first > mostDigits {
			return cells[:start]
		}
		cells = append(cells, value)
	}
	if pos == len(text) || text[pos] != ')' {
		return cells[:start]
	}
	s.pos = pos + 1
	return cells
}

// star takes a "*", unless it only starts a symbol.
func (s *scanner) star() bool {
	s.more()
	if s.peek() != '*' || s.symbolic && s.nextToken(punctuation) != "*" {
		return false
	}
	s.pos++
	return true
}
