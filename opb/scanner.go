package opb

import (
	"bufio"
	"errors"
	"io"
	"strings"
)

// maxToken is longer than any number or sensible name.
const maxToken = 256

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
	// onComment hears of each comment line, without its star.
	onComment func(text string)
	err       error
}

func newScanner(r io.Reader, onComment func(string)) *scanner {
	s := &scanner{in: bufio.NewReaderSize(r, 64<<10), reading: 1, line: 1, blank: true, onComment: onComment}
	if mark, _ := s.in.Peek(3); string(mark) == "\ufeff" {
		_, _ = s.in.Discard(len(mark)) // the bytes are in the buffer
	}
	return s
}

// peek returns the next byte, and false at the end.
func (s *scanner) peek() (byte, bool) {
	next, err := s.in.Peek(1)
	if err != nil {
		if !errors.Is(err, io.EOF) {
			s.err = err
		}
		return 0, false
	}
	return next[0], true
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

func isNamePart(c byte) bool { return isLetter(c) || isDigit(c) }

func withinLine(c byte) bool { return c != '\n' && c != '\r' }

// advance moves on to the next token.
func (s *scanner) advance() {
	s.token = ""
	for s.token == "" {
		c, ok := s.peek()
		if !ok {
			return
		}
		s.skip()
		switch {
		case !withinLine(c):
			s.endLine(c)
		case c == '*' && s.blank:
			s.onComment(strings.TrimPrefix(string(s.takeWhile(nil, 1<<30, withinLine)), " "))
		case c > ' ' && c != '*':
			s.token, s.line, s.blank = string(s.tokenFrom(c)), s.reading, false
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

func (s *scanner) tokenFrom(first byte) []byte {
	text := append(make([]byte, 0, 24), first)
	switch {
	case isLetter(first):
		return s.takeWhile(text, maxToken, isNamePart)
	case isDigit(first):
		// A fraction stays whole, to be refused as one.
		return s.takeWhile(text, maxToken, func(c byte) bool { return isDigit(c) || c == '.' })
	case strings.IndexByte("<>=!", first) >= 0:
		return s.takeWhile(text, maxToken, func(c byte) bool { return strings.IndexByte("<>=", c) >= 0 })
	}
	return text
}
