package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// shared parses an element, only once for a whole group if it has no parameter.
func shared[T any](r *reader, n *node, parse func(*scanner) T) T {
	if known, ok := n.parsed.(T); ok {
		return known
	}
	s := r.scan(n)
	result := parse(&s)
	s.end()
	if r.member != nil && !strings.Contains(n.text, "%") {
		n.parsed = result
	}
	return result
}

// list returns the terms of an element, and nil for a missing one.
func (r *reader) list(n *node) []csp.Expr {
	if n == nil {
		return nil
	}
	return shared(r, n, (*scanner).list)
}

func (s *scanner) list() []csp.Expr {
	for s.more() {
		s.pushItem()
	}
	return s.r.drain()
}

func (s *scanner) pushItem() {
	r := s.r
	base := len(r.stack)
	s.push(0)
	if s.peek() == '.' && len(r.stack) == base+1 {
		s.extendRange()
	}
	if s.peek() != 'x' || len(r.stack) != base+1 {
		s.gap()
		return
	}
	item := r.stack[base]
	r.stack = r.stack[:base]
	r.pushCopies(item, s.repeat(base))
}

// extendRange pushes the rest of a range whose first value is on top of the stack.
func (s *scanner) extendRange() {
	r := s.r
	first, ok := r.stack[len(r.stack)-1].(csp.Int)
	if !ok || !s.take("..") {
		return
	}
	last := csp.Int(s.value())
	if last < first {
		s.here().fail("the range %d..%d is empty", first, last)
	}
	s.limitList(int64(last-first) + int64(len(r.stack)))
	r.countListed(int(last - first))
	for value := first + 1; value <= last; value++ {
		r.stack = append(r.stack, value)
	}
}

// starredValues reads constants, among which "*" is csp.Star.
func (s *scanner) starredValues() []int64 {
	r := s.r
	for s.more() {
		s.enter(len(r.stack))
		switch {
		case s.star():
			r.pushCopies(csp.Int(csp.Star), s.repeat(len(r.stack)))
		case s.symbolic:
			r.stack = append(r.stack, csp.Int(r.symbol(s.token(""))))
		default:
			s.pushItem()
		}
	}
	return r.constants(r.drain())
}

func (r *reader) pushCopies(item csp.Expr, times int) {
	r.reserve(int64(times) * assemble.ItemBytes)
	r.stack = slices.Grow(r.stack, times)
	for range times {
		r.stack = append(r.stack, item)
	}
}

func (r *reader) lists(nodes []*node) [][]csp.Expr {
	lists := make([][]csp.Expr, len(nodes))
	for i, n := range nodes {
		lists[i] = r.list(n)
	}
	return lists
}

// term returns the one term of an element, and nil for a missing one.
func (r *reader) term(n *node) csp.Expr {
	if n == nil {
		return nil
	}
	s := r.scan(n)
	e := s.expr(0)
	s.end()
	return e
}

func (r *reader) constants(terms []csp.Expr) []int64 {
	values := make([]int64, len(terms))
	for i, e := range terms {
		constant, ok := e.(csp.Int)
		if !ok {
			r.fail("%v is not a constant", e)
		}
		values[i] = int64(constant)
	}
	return values
}

// set reads values and ranges, and returns nil for a missing element.
func (r *reader) set(n *node) csp.Domain {
	if n == nil {
		return nil
	}
	return shared(r, n, func(s *scanner) csp.Domain {
		var intervals []csp.Interval
		for s.more() {
			switch {
			case strings.HasPrefix(s.text[s.pos:], "%..."):
				intervals = append(intervals, csp.Values(r.constants(s.parameter())...)...)
			case s.accept('('):
				intervals = append(intervals, s.tupleOfOne())
			default:
				intervals = append(intervals, s.interval())
				s.repeat(0)
			}
		}
		return csp.Union(intervals...)
	})
}

func (s *scanner) tupleOfOne() csp.Interval {
	in := everyValue()[0]
	if !s.star() {
		in = s.interval()
	}
	s.expect(')')
	return in
}

func startsWithTuple(n *node) bool { return strings.HasPrefix(strings.TrimSpace(n.text), "(") }

// rows reads tuples of terms, or references to blocks of an array.
func (r *reader) rows(n *node) [][]csp.Expr {
	return shared(r, n, func(s *scanner) (rows [][]csp.Expr) {
		for s.more() {
			if s.peek() != '(' {
				rows = append(rows, s.referencedRows(len(rows) == 0)...)
				continue
			}
			s.sequence('(', ')', func() {
				s.enter(len(r.stack))
				s.push(0)
				if s.peek() == 'x' && len(r.stack) > 0 {
					s.repeatTop()
				}
			})
			rows = append(rows, r.drain())
		}
		return rows
	})
}

func (s *scanner) repeatTop() {
	s.pos++
	times := s.integer()
	if times < 1 {
		s.here().fail("a value cannot be repeated %d times", times)
	}
	s.limitList(times + int64(len(s.r.stack)))
	s.r.pushCopies(s.r.stack[len(s.r.stack)-1], int(times-1))
}

// referencedRows reads a reference whose first free dimension gives the rows. So
// x[][0], and x[0][] too, is a column if it is the whole matrix. Next to other
// rows it is one more.
func (s *scanner) referencedRows(first bool) (rows [][]csp.Expr) {
	if s.peek() == '%' {
		s.here().refuse("a parameter as a whole matrix")
	}
	a := s.array(s.word())
	spans := s.spans(a, nil)
	var extents []int
	for _, p := range spans {
		if p.Free {
			extents = append(extents, p.Hi-p.Lo+1)
		}
	}
	if len(extents) > 2 {
		extents = slices.DeleteFunc(extents, func(extent int) bool { return extent == 1 })
	}
	width, alone := 1, first && !s.more()
	switch {
	case len(extents) > 2:
		s.here().refuse("a matrix of %d dimensions", len(extents))
	case len(extents) == 2, len(extents) == 1 && !alone:
		width = extents[len(extents)-1]
	}
	layout.EachCell(a.Size, spans, func(i int) {
		if a.Cells[i] == nil {
			s.here().fail("the matrix covers %s, which has no domain", a.CellName(i))
		}
		if s.r.stack = append(s.r.stack, a.Cells[i]); len(s.r.stack) == width {
			rows = append(rows, s.r.drain())
		}
	})
	return rows
}

func (r *reader) condition(n *node) csp.Condition {
	return shared(r, n, (*scanner).condition)
}

func (s *scanner) condition() csp.Condition {
	s.expect('(')
	c := csp.Condition{Op: s.operator(s.word())}
	s.expect(',')
	if c.Op == csp.In || c.Op == csp.NotIn {
		c.Set = s.conditionSet()
	} else {
		c.Operand = s.expr(0)
	}
	s.expect(')')
	return c
}

func (s *scanner) conditionSet() csp.Domain {
	var intervals []csp.Interval
	item := func() { intervals = append(intervals, s.interval()) }
	switch s.more(); {
	case s.peek() == '{':
		s.sequence('{', '}', item)
	case !s.symbolic && s.peek() == '[': // PyCSP3 leaves a Python list in <occurs>.
		s.sequence('[', ']', item)
	case !s.symbolic && s.take("set"):
		s.sequence('(', ')', item)
	default:
		item()
	}
	return csp.Union(intervals...)
}

// occurs reads terms and ranges as conditions on a number of occurrences.
func (s *scanner) occurs() (conditions []csp.Condition) {
	for s.more() {
		if c := s.peek(); c == '{' || c == '[' {
			conditions = append(conditions, csp.Condition{Op: csp.In, Set: s.conditionSet()})
			s.gap()
			continue
		}
		start := s.pos
		s.push(0)
		terms := s.r.drain()
		var c csp.Condition
		switch {
		case s.peek() == '.':
			s.pos = start
			c = csp.Condition{Op: csp.In, Set: csp.Union(s.interval())}
		case len(terms) == 1:
			c = csp.Condition{Op: csp.Eq, Operand: terms[0]}
		default:
			for _, e := range terms {
				conditions = append(conditions, csp.Condition{Op: csp.Eq, Operand: e})
			}
			s.gap()
			continue
		}
		times := s.repeat(len(conditions))
		// A condition takes the room of three terms.
		s.r.countListed(3 * times)
		conditions = slices.Grow(conditions, times)
		for range times {
			conditions = append(conditions, c)
		}
	}
	return conditions
}
