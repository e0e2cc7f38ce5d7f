package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

func (s *scanner) operator(name string) csp.Op {
	op, ok := s.r.operators[name]
	if !ok {
		op, ok = s.r.operators[strings.ToLower(name)]
	}
	if !ok {
		s.here().refuse("operator %q", name)
	}
	return op
}

func (s *scanner) expr(depth int) csp.Expr {
	base := len(s.r.stack)
	s.push(depth)
	if n := len(s.r.stack) - base; n != 1 {
		s.here().fail("%d terms where one is needed", n)
	}
	e := s.r.stack[base]
	s.r.stack = s.r.stack[:base]
	return e
}

// push reads an item and puts the terms that it stands for on the stack.
func (s *scanner) push(depth int) {
	r := s.r
	s.more()
	switch c := s.peek(); {
	case c == '%':
		r.stack = append(r.stack, s.parameter()...)
	case s.symbolic && s.atWord():
		s.pushWord(depth)
	case !isLetter(c) && !s.atForeignLetter():
		r.stack = append(r.stack, csp.Int(s.integer()))
	default:
		name := s.word()
		switch {
		case s.peek() == '[':
			s.pushCells(name)
		case s.accept('('):
			s.pos--
			call := s.call(s.operator(name), depth+1)
			r.stack = append(r.stack, call)
		default:
			r.stack = append(r.stack, s.named(name))
		}
	}
}

func (s *scanner) named(name string) csp.Expr {
	if v := s.r.vars[name]; v != nil {
		return v
	}
	value, ok := s.r.symbols[name]
	if !ok && s.r.arrays[name] != nil {
		s.here().fail("array %s is used without an index", name)
	}
	if !ok && name == "infinity" {
		s.here().refuse("an infinite bound")
	}
	if !ok {
		s.here().fail("undeclared variable %s", name)
	}
	return csp.Int(value)
}

// drain empties the stack into a list, which is never nil.
func (r *reader) drain() []csp.Expr {
	r.countListed(len(r.stack))
	terms := make([]csp.Expr, len(r.stack))
	copy(terms, r.stack)
	r.stack = r.stack[:0]
	return terms
}

func (s *scanner) call(op csp.Op, depth int) csp.Expr {
	if depth > maxDepth {
		s.here().fail("an expression is nested more than %d deep", maxDepth)
	}
	base, outer := len(s.r.stack), s.symbolic
	s.symbolic = len(s.r.symbols) > 0 && op >= csp.Eq && op <= csp.NotIn
	if op == csp.In || op == csp.NotIn {
		s.membership(depth)
	} else {
		s.sequence('(', ')', func() { s.push(depth) })
	}
	s.r.countListed(len(s.r.stack) - base)
	call := newCall(op, len(s.r.stack)-base)
	copy(call.Args, s.r.stack[base:])
	s.r.stack = s.r.stack[:base]
	if s.symbolic {
		s.settleWords(call.Args)
	}
	s.symbolic = outer
	return call
}

// newCall makes the usual binary call in one allocation.
func newCall(op csp.Op, arity int) *csp.Call {
	if arity != 2 {
		return &csp.Call{Op: op, Args: make([]csp.Expr, arity)}
	}
	both := &struct {
		call csp.Call
		args [2]csp.Expr
	}{}
	both.call = csp.Call{Op: op, Args: both.args[:]}
	return &both.call
}

func (s *scanner) membership(depth int) {
	s.expect('(')
	sought := s.expr(depth)
	s.r.stack = append(s.r.stack, sought)
	s.expect(',')
	member := func() { s.push(depth) }
	switch s.more(); {
	case s.peek() == '{':
		s.sequence('{', '}', member)
	case s.take("set") || s.take("SET"):
		s.sequence('(', ')', member)
	case strings.Contains(s.nextToken(punctuation), "..") && !isLetter(s.peek()):
		s.r.stack = append(s.r.stack, csp.Int(s.integer()))
		s.extendRange()
	default:
		start := s.pos
		s.push(depth) // An operator on sets is refused by name here.
		s.pos = start
		s.expected("set(...)")
	}
	s.expect(')')
}

func (s *scanner) parameter() []csp.Expr {
	m := s.r.member
	if m == nil {
		s.here().fail("a parameter outside a template")
	}
	if s.take("%...") {
		return m.args[m.arity:]
	}
	s.pos++
	if !isDigit(s.peek()) {
		s.expected("the number of a parameter")
	}
	i := s.integer()
	if i >= int64(len(m.args)) {
		s.here().fail("no argument for %%%d", i)
	}
	return m.args[i : i+1]
}

func (s *scanner) array(name string) *csp.Array {
	a := s.r.arrays[name]
	if a == nil {
		s.here().fail("undeclared array %s", name)
	}
	return a
}

// spans appends the indices of a reference to a.
func (s *scanner) spans(a *csp.Array, spans []layout.Span) []layout.Span {
	for _, size := range a.Size {
		if !s.take("[") {
			s.here().fail("array %s has %d dimensions", a.Name, len(a.Size))
		}
		if s.accept(']') {
			spans = append(spans, layout.Span{Hi: size - 1, Free: true})
			continue
		}
		lo := s.integer()
		hi, free := lo, s.take("..")
		if free {
			hi = s.integer()
		}
		if lo < 0 || hi < lo || hi >= int64(size) {
			s.here().fail("an index of %s is out of the range 0..%d", a.Name, size-1)
		}
		s.expect(']')
		spans = append(spans, layout.Span{Lo: int(lo), Hi: int(hi), Free: free})
	}
	if s.peek() == '[' {
		s.here().fail("array %s has %d dimensions", a.Name, len(a.Size))
	}
	return spans
}

// cell is a short path for the usual reference, to one defined cell. For any
// other it returns nil and reads nothing.
func (s *scanner) cell(a *csp.Array) *csp.Var {
	text, pos, offset := s.text, s.pos, 0
	for _, size := range a.Size {
		if pos == len(text) || text[pos] != '[' {
			return nil
		}
		start, index := pos+1, 0
		for pos = start; pos < len(text) && isDigit(text[pos]) && index < size; pos++ {
			index = index*10 + int(text[pos]-'0')
		}
		if pos == start || pos == len(text) || text[pos] != ']' || index >= size {
			return nil
		}
		pos, offset = pos+1, offset*size+index
	}
	if a.Cells[offset] == nil || pos < len(text) && text[pos] == '[' {
		return nil
	}
	s.pos = pos
	return a.Cells[offset]
}

func (s *scanner) pushCells(name string) {
	a := s.array(name)
	if v := s.cell(a); v != nil {
		s.r.stack = append(s.r.stack, v)
		return
	}
	spans := s.spans(a, make([]layout.Span, 0, 4))
	compact := slices.ContainsFunc(spans, func(p layout.Span) bool { return p.Free })
	layout.EachCell(a.Size, spans, func(i int) {
		switch v := a.Cells[i]; {
		case v != nil:
			s.r.stack = append(s.r.stack, v)
		case compact:
			s.r.countListed(1)
		default:
			s.here().fail("%s is undefined: it has no domain", a.CellName(i))
		}
	})
	s.limitList(int64(len(s.r.stack)))
}
