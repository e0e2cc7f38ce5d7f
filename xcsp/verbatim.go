package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// verbatim is an argument of a group that is no term: a range, a set, tuples, an
// operator, a symbol or a state. Only its place in the template gives it a meaning,
// so the template is spelt out with its arguments and then read.
type verbatim struct {
	csp.Int
	text string
}

func (v verbatim) String() string { return v.text }

// pushArguments puts the items of <args> on the stack, and reports whether the
// template can take them all as terms.
func (s *scanner) pushArguments(m *member) (terms bool) {
	wordy := m.states || len(s.r.symbols) > 0
	for terms = !m.states; s.more(); {
		if !wordy && s.atTerm() || wordy && s.atVariable() {
			s.pushItem()
			continue
		}
		terms = false
		if wordy && !m.states && s.atRepeat() {
			s.pushItem()
			continue
		}
		start := s.pos
		for depth := 0; s.pos < len(s.text) && (depth > 0 || !isSpace(s.peek())); s.pos++ {
			switch s.peek() {
			case '(', '{', '[':
				depth++
			case ')', '}', ']':
				depth--
			}
		}
		s.r.stack = append(s.r.stack, verbatim{text: s.text[start:s.pos]})
	}
	return terms
}

// atRepeat reports whether an item such as 3x4 comes next, which is no symbol.
func (s *scanner) atRepeat() bool {
	word := s.nextToken("")
	_, symbol := s.r.symbols[word]
	return !symbol && !isLetter(word[0]) && strings.Trim(word, "+-0123456789") == "x"
}

func (s *scanner) atTerm() bool {
	start := s.pos
	if c := s.peek(); !isLetter(c) && !s.atForeignLetter() {
		rest := strings.TrimLeft(s.text[start:], "+-0123456789")
		return c != '(' && c != '{' && c != '[' && c != '*' && !strings.HasPrefix(rest, "..")
	}
	name := s.word()
	next := s.peek()
	s.pos = start
	if next == '[' || next == '(' {
		return name != "set" || next == '['
	}
	return s.r.vars[name] != nil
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
	spelt.attrs = slices.Clone(n.attrs)
	for i, a := range n.attrs {
		if !isRemark(a.name) {
			spelt.attrs[i].value = r.withArguments(a.value, n.line)
		}
	}
	spelt.text = r.withArguments(n.text, n.textLine)
	return &spelt
}

func (r *reader) withArguments(template string, line int) string {
	if !strings.Contains(template, "%") {
		return template
	}
	var text strings.Builder
	for s := r.scanText(template, line); s.pos < len(s.text); {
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
	return text.String()
}
