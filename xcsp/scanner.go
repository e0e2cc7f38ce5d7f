package xcsp

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tandem-csp/tandem/csp"
)

// scanner walks over the text of an element.
type scanner struct {
	r    *reader
	text string
	pos  int
	line int // of the start of text
	// symbolic says that a word at pos is a symbol. columns is node.symbolic.
	symbolic bool
	columns  []bool
}

func (r *reader) scan(n *node) scanner {
	n.textUsed = true
	symbolic := slices.Contains(n.symbolic, true)
	return scanner{r: r, text: n.text, line: n.textLine, symbolic: symbolic, columns: n.symbolic}
}

func (r *reader) scanText(text string, line int) scanner {
	return scanner{r: r, text: text, line: line}
}

// here points the reader's next error at the scanner's position.
func (s *scanner) here() *reader {
	if s.r.member == nil {
		s.r.line = s.line + strings.Count(s.text[:s.pos], "\n")
	}
	return s.r
}

func (s *scanner) expected(what string) {
	if s.pos == len(s.text) {
		s.pos = len(strings.TrimRight(s.text, " \t\r\n"))
		s.here().fail("expected %s, but the text ends", what)
	}
	found, _, _ := strings.Cut(s.text[s.pos:], "\n")
	if s.pos > 0 && isDigit(s.text[s.pos-1]) && len(found) > 1 && (found[0] == '.' || found[0] == '/') && isDigit(found[1]) {
		s.here().refuse("a number that is no integer")
	}
	s.here().fail("expected %s, found %.20q", what, strings.Trim(found, " \t\r"))
}

func isSpace(c byte) bool  { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }

func isIdentifier(name string) bool {
	s := scanner{text: name}
	return (isLetter(s.peek()) || s.atForeignLetter()) && s.word() == name && !strings.Contains(name, "-")
}

// atForeignLetter reports whether a letter beyond ASCII comes next. PyCSP3 writes
// the names that Python allows.
func (s *scanner) atForeignLetter() bool {
	if s.peek() < utf8.RuneSelf {
		return false
	}
	letter, _ := utf8.DecodeRuneInString(s.text[s.pos:])
	return unicode.IsLetter(letter)
}

func (s *scanner) peek() byte {
	if s.pos < len(s.text) {
		return s.text[s.pos]
	}
	return 0
}

// more skips white space and reports whether text is left.
func (s *scanner) more() bool {
	for isSpace(s.peek()) {
		s.pos++
	}
	return s.pos < len(s.text)
}

// accept takes c if it comes next, after any white space.
func (s *scanner) accept(c byte) bool {
	start := s.pos
	if s.more() && s.text[s.pos] == c {
		s.pos++
		return true
	}
	s.pos = start
	return false
}

// take takes a prefix that follows at once.
func (s *scanner) take(prefix string) bool {
	found := strings.HasPrefix(s.text[s.pos:], prefix)
	if found {
		s.pos += len(prefix)
	}
	return found
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.more()
		s.expected(`"` + string(c) + `"`)
	}
}

func (s *scanner) end() {
	if s.more() {
		s.expected("nothing more")
	}
}

// gap ends an item of a list.
func (s *scanner) gap() {
	if s.pos < len(s.text) && !isSpace(s.peek()) {
		s.expected("white space")
	}
}

// word reads a name. Modelling tools let a symbol have hyphens.
func (s *scanner) word() string {
	s.more()
	start := s.pos
	for {
		for c := s.peek(); isLetter(c) || isDigit(c) || c == '-' && s.pos > start; c = s.peek() {
			s.pos++
		}
		if !s.atForeignLetter() {
			break
		}
		_, size := utf8.DecodeRuneInString(s.text[s.pos:])
		s.pos += size
	}
	if s.pos == start {
		s.expected("a name")
	}
	return s.text[start:s.pos]
}

func (s *scanner) integer() int64 {
	s.more()
	start, sign := s.pos, s.peek()
	if sign == '-' || sign == '+' {
		s.pos++
	}
	if !isDigit(s.peek()) {
		if s.take("infinity") {
			s.here().refuse("an infinite bound")
		}
		s.pos = start
		s.expected("an integer")
	}
	var value int64
	for ; isDigit(s.peek()); s.pos++ {
		digit := int64(s.peek() - '0')
		if value >= csp.MaxValue/10 && value > (csp.MaxValue-digit)/10 {
			s.pos = start
			s.here().refuse("an integer of magnitude 2^61 or more")
		}
		value = value*10 + digit
	}
	if sign == '-' {
		return -value
	}
	return value
}

// value reads an integer, a symbol or a parameter that stands for one.
func (s *scanner) value() int64 {
	s.more()
	switch c := s.peek(); {
	case c == '%':
	case s.symbolic:
		return s.r.symbol(s.token(punctuation))
	case !isLetter(c):
		return s.integer()
	}
	start := s.pos
	constant, ok := s.expr(0).(csp.Int)
	if !ok {
		s.pos = start
		s.expected("a constant")
	}
	return int64(constant)
}

func (s *scanner) interval() csp.Interval {
	start := s.pos
	lo := s.value()
	hi := lo
	if s.take("..") {
		hi = s.value()
	}
	if lo > hi {
		s.pos = start
		s.expected("a range that is not empty")
	}
	return csp.Interval{Min: lo, Max: hi}
}

// repeat reads the xN that may end an item of a list of the given length.
func (s *scanner) repeat(length int) int {
	times := int64(1)
	if s.take("x") {
		if !isDigit(s.peek()) {
			s.expected("a number of repeats")
		}
		times = s.integer()
	}
	s.limitList(times + int64(length))
	s.gap()
	return int(times)
}

// sequence reads the items between two brackets, with commas between them.
func (s *scanner) sequence(open, shut byte, item func()) {
	s.expect(open)
	if s.accept(shut) {
		return
	}
	for item(); s.accept(','); {
		item()
	}
	s.expect(shut)
}
