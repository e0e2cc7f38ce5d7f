package opb

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxToken is longer than any number or sensible name.
const maxToken = 256

// signs are the other spellings of the general format.
var signs = map[string]string{"≥": ">=", "≤": "<=", "≠": "!=", "==": "=", "¬": "~", "−": "-"}

// scanner splits OPB into numbers, names, relations and marks. Writers differ in
// where they put spaces, so "+3*x1>=2;" has the same tokens as "+3 x1 >= 2 ;".
type scanner struct {
	in *bufio.Reader
	// token is the current one, or "" at the end of the input, and line is its line.
	token string
	line  int
	// reading is the line of the next byte, and blank says that it has had no token yet.
	reading int
	blank   bool
	// spaced says that a space came before the token, or before its negation.
	spaced bool
	// onComment hears of each comment, without its star.
	onComment func(text string)
	err       error
}

func newScanner(r io.Reader, onComment func(string)) *scanner {
	s := &scanner{in: bufio.NewReaderSize(r, 64<<10), reading: 1, line: 1, blank: true, onComment: onComment}
	if mark := s.ahead(3); string(mark) == "\ufeff" {
		_, _ = s.in.Discard(len(mark)) // the bytes are in the buffer
	}
	return s
}

// ahead returns the next bytes, which are fewer at the end.
func (s *scanner) ahead(n int) []byte {
	next, err := s.in.Peek(n)
	if err != nil && !errors.Is(err, io.EOF) {
		s.err = err
	}
	return next
}

// peek returns the next byte, and false at the end.
func (s *scanner) peek() (byte, bool) {
	if next := s.ahead(1); len(next) == 1 {
		return next[0], true
	}
	return 0, false
}

func (s *scanner) skip() { _, _ = s.in.Discard(1) }

// takeWhile appends the bytes of a kind to text, up to a limit on its length.
func (s *scanner) takeWhile(text []byte, limit int, belongs func(byte) bool) []byte {
	for c, ok := s.peek(); ok && belongs(c) && len(text) < limit; c, ok = s.peek() {
		text = append(text, c)
		s.skip()
	}
	return text
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }

// isNamePart has the marks that VeriPB allows, but for the hyphen.
func isNamePart(c byte) bool {
	return isLetter(c) || isDigit(c) || c == '[' || c == ']' || c == '{' || c == '}' || c == '^'
}

func isName(token string) bool { return token != "" && (isLetter(token[0]) || token[0] == '"') }

func withinLine(c byte) bool { return c != '\n' && c != '\r' }

// advance moves on to the next token.
func (s *scanner) advance() {
	afterStatement := s.token == ";"
	// A name that touches its coefficient, as in 3*a-2*b, has no hyphens.
	s.spaced = s.spaced && s.token == "~"
	for s.token = ""; s.token == ""; {
		c, ok := s.peek()
		if !ok {
			return
		}
		s.skip()
		switch {
		case !withinLine(c):
			s.endLine(c)
			s.spaced = true
		case c == '*' && (s.blank || afterStatement):
			s.onComment(strings.TrimPrefix(string(s.takeWhile(nil, 1<<30, withinLine)), " "))
		case c <= ' ' || c == '*':
			s.spaced = c != '*'
		default:
			s.token, s.line = s.tokenFrom(c, s.spaced), s.reading
			s.blank = s.blank && s.token == ""
		}
	}
}

func (s *scanner) endLine(c byte) {
	if next, _ := s.peek(); c == '\r' && next == '\n' {
		s.skip()
	}
	s.reading++
	s.blank = true
}

// tokenFrom returns "" for a space beyond ASCII.
func (s *scanner) tokenFrom(first byte, hyphens bool) string {
	text := append(make([]byte, 0, 24), first)
	switch {
	case isLetter(first) || first == '@':
		return string(s.name(text, hyphens || first == '@'))
	case isDigit(first):
		// A fraction stays whole, to be refused as one.
		return string(s.takeWhile(text, maxToken, func(c byte) bool { return isDigit(c) || c == '.' }))
	case first == '"':
		text = s.takeWhile(text, maxToken, func(c byte) bool { return c != '"' && withinLine(c) })
		return string(s.takeWhile(text, len(text)+1, func(c byte) bool { return c == '"' }))
	case strings.IndexByte("<>=!", first) >= 0:
		text = s.takeWhile(text, maxToken, func(c byte) bool { return strings.IndexByte("<>=", c) >= 0 })
	case first >= utf8.RuneSelf:
		text = s.takeWhile(text, utf8.UTFMax, func(c byte) bool { return !utf8.RuneStart(c) })
		if r, _ := utf8.DecodeRune(text); unicode.IsSpace(r) {
			return ""
		}
	default:
		return string(text)
	}
	if plain, ok := signs[string(text)]; ok {
		return plain
	}
	return string(text)
}

func (s *scanner) name(text []byte, hyphens bool) []byte {
	for {
		text = s.takeWhile(text, maxToken, isNamePart)
		if c, _ := s.peek(); c != '-' || !hyphens || len(text) == maxToken || text[0] != '@' && s.termFollows() {
			return text
		}
		text = append(text, '-')
		s.skip()
	}
}

// termFollows tells the sign in "x1-2 x2" or "x1-2x2" from the hyphen in "at-2 >= 1".
func (s *scanner) termFollows() bool {
	const blanks, longestCoefficient = " \t", 32
	number := bytes.TrimLeft(s.ahead(longestCoefficient)[1:], blanks)
	rest := bytes.TrimLeft(number, "0123456789")
	variable := bytes.TrimLeft(rest, blanks+"*")
	if len(rest) == len(number) || len(variable) == 0 {
		return false
	}
	if len(variable) == len(rest) {
		return len(variable) > 1 && (variable[0] == '~' || variable[0] == 'x' && isDigit(variable[1]))
	}
	return variable[0] == '~' || isName(string(variable[:1]))
}
