package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// verbatim is an argument of a group that is no term: a range, a set, tuples, an
// operator or a state. Only its place in the template gives it a meaning, so the
// template is spelt out with its arguments and then read.
type verbatim struct {
	csp.Int
	text string
}

func (v verbatim) String() string { return v.text }

// pushArguments puts the items of <args> on the stack, and reports whether all are terms.
func (s *scanner) pushArguments() (terms bool) {
	for terms = true; s.more(); {
		if s.atTerm() {
			s.pushItem()
			continue
		}
		start := s.pos
		for depth := 0; s.pos < len(s.text) && (depth > 0 || !isSpace(s.peek())); s.pos++ {
			switch s.peek() {
			case '(', '{':
				depth++
			case ')', '}':
				depth--
			}
		}
		s.r.stack, terms = append(s.r.stack, verbatim{text: s.text[start:s.pos]}), false
	}
	return terms
}

func (s scanner) atTerm() bool {
	if c := s.peek(); !isLetter(c) {
		rest := strings.TrimLeft(s.text[s.pos:], "+-0123456789")
		return c != '(' && c != '{' && !strings.HasPrefix(rest, "..")
	}
	name := s.word()
	if c := s.peek(); c == '[' || c == '(' {
		return name != "set" || c == '['
	}
	_, symbol := s.r.symbols[name]
	return symbol || s.r.vars[name] != nil
}

// applyVerbatim is apply for arguments that are not all terms.
func (r *reader) applyVerbatim(m *member, args []csp.Expr, line int) {
	r.checkArity(m, args, line)
	r.member = &member{arity: m.arity, args: args}
	n := r.speltOut(m.template)
	r.add(n, line)
	r.finish(n)
	r.member = nil
}

// speltOut copies n with the current member's arguments for its parameters. The
// copy shares nothing parsed: an automaton, for one, depends on its final states.
func (r *reader) speltOut(n *node) *node {
	spelt := *n
	spelt.kids, spelt.parsed = slices.Clone(n.kids), nil
	for i, kid := range n.kids {
		spelt.kids[i] = r.speltOut(kid)
	}
	var text strings.Builder
	for s := r.scanText(n.text, n.textLine); s.pos < len(s.text); {
		if s.peek() != '%' {
			text.WriteByte(s.peek())
			s.pos++
			continue
		}
		separator := " "
		if before := strings.TrimSpace(s.text[:s.pos]); strings.LastIndexAny(before, "(,{") == max(len(before)-1, 0) {
			separator = ","
		}
		for i, arg := range s.parameter() {
			if i > 0 {
				text.WriteString(separator)
			}
			text.WriteString(arg.String())
		}
	}
	spelt.text = text.String()
	return &spelt
}
