package flatzinc

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// token is a kind of token. A punctuation mark is its own character.
type token byte

const (
	endToken token = iota
	nameToken
	intToken
	floatToken
	stringToken
	dotsToken   // ..
	colonsToken // ::
)

const (
	bufferSize = 1 << 16
	// maxToken is far beyond the longest strings that MiniZinc writes, which are the
	// paths of constraints. It keeps a file without blanks from filling the memory.
	maxToken = 1 << 24
	// maxNesting bounds the recursion into lists and annotations.
	maxNesting = 100
)

// scanner splits both forms of FlatZinc into tokens. It always holds one token.
type scanner struct {
	place
	token  token
	number int64

	in io.Reader
	// buffer[start:at] is the token's text.
	buffer    []byte
	start, at int
	drained   bool
	depth     int
}

func newScanner(in io.Reader, line int) *scanner {
	s := &scanner{place: place{line}, in: in, buffer: make([]byte, 0, bufferSize)}
	if s.peek(0) == 0xef && s.peek(1) == 0xbb && s.peek(2) == 0xbf {
		s.at += len("\ufeff")
	}
	s.next()
	return s
}

// text is valid until the next token is read.
func (s *scanner) text() []byte { return s.buffer[s.start:s.at] }

// peek returns the byte so far ahead, or 0 beyond the end of the file.
func (s *scanner) peek(ahead int) byte {
	if i := s.at + ahead; i < len(s.buffer) {
		return s.buffer[i]
	}
	return s.refill(ahead)
}

func (s *scanner) refill(ahead int) byte {
	for s.at+ahead >= len(s.buffer) {
		if s.drained {
			return 0
		}
		kept := s.buffer[s.start:]
		if len(kept) > maxToken {
			s.fail("a name, number or string is longer than the limit of %d bytes", maxToken)
		}
		if len(kept) == cap(s.buffer) {
			s.buffer = make([]byte, 0, 2*len(kept))
		}
		s.buffer, s.start, s.at = append(s.buffer[:0], kept...), 0, s.at-s.start
		n, err := s.in.Read(s.buffer[len(kept):cap(s.buffer)])
		s.buffer = s.buffer[:len(kept)+n]
		if s.drained = errors.Is(err, io.EOF); err != nil && !s.drained {
			s.fail("%w", err)
		}
	}
	return s.buffer[s.at+ahead]
}

func (s *scanner) atEnd() bool { return s.peek(0) == 0 && s.at == len(s.buffer) }

func isDigit(c byte) bool { return c-'0' < 10 }

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }

func (s *scanner) next() {
	switch c := s.skipBlanks(); {
	case isLetter(c):
		s.token = nameToken
		s.skipWord()
	case isDigit(c) || c == '-' || c == '+':
		s.scanNumber()
	case c == ':' && s.peek(1) == ':':
		s.token, s.at = colonsToken, s.at+2
	case c == '.' && s.peek(1) == '.':
		s.token, s.at = dotsToken, s.at+2
	case c == ',' || strings.IndexByte("()[]{}:;=", c) >= 0:
		s.token, s.at = token(c), s.at+1
	case c == '"':
		s.token = stringToken
		s.skipQuoted(c)
	case c == '\'':
		s.token = nameToken
		s.skipQuoted(c)
	case s.atEnd():
		s.token = endToken
	default:
		s.fail("unexpected character %q", []byte{c})
	}
}

// skipBlanks also skips comments, and returns the byte after them.
func (s *scanner) skipBlanks() byte {
	for inComment := false; ; s.at++ {
		s.start = s.at
		switch c := s.peek(0); {
		case c == '\n':
			s.line, inComment = s.line+1, false
		case c == '%':
			inComment = true
		case c == ' ' || c == '\t' || c == '\r':
		case !inComment || s.atEnd():
			return c
		}
	}
}

func (s *scanner) skipWord() {
	for c := s.peek(0); isLetter(c) || isDigit(c); c = s.peek(0) {
		s.at++
	}
}

func (s *scanner) skipQuoted(quote byte) {
	for s.at++; s.peek(0) != quote; s.at++ {
		if s.peek(0) == '\\' {
			s.at++
		}
		if c := s.peek(0); c == '\n' || c == '\r' || c == 0 {
			s.fail("a closing %c is missing", quote)
		}
	}
	s.at++
}

func (s *scanner) scanNumber() {
	s.at++
	s.skipWord()
	if n, ok := parseShortDecimal(s.text()); ok && (s.peek(0) != '.' || s.peek(1) == '.') {
		s.token, s.number = intToken, n
		return
	}
	if s.peek(0) == '.' && isDigit(s.peek(1)) {
		s.at++
		s.skipWord()
	}
	if c := s.peek(0); (c == '-' || c == '+') && s.buffer[s.at-1]|0x20 == 'e' {
		s.at++
		s.skipWord()
	}
	text, base := string(s.text()), 10
	if strings.ContainsAny(text, "xo") {
		base = 0
	}
	n, err := strconv.ParseInt(text, base, 64)
	switch _, floatErr := strconv.ParseFloat(text, 64); {
	case err == nil || errors.Is(err, strconv.ErrRange):
		s.token, s.number = intToken, clamp(n)
	case text == "-infinity":
		s.token, s.number = intToken, -infinity
	case text == "+infinity":
		s.token, s.number = intToken, infinity
	case floatErr == nil:
		s.token = floatToken
	default:
		s.fail("%.40q is not a number", text)
	}
}

// parseShortDecimal takes the integers that are too short to overflow.
func parseShortDecimal(text []byte) (n int64, ok bool) {
	const safeDigits = 18
	sign := int64(1)
	if text[0] == '-' {
		sign, text = -1, text[1:]
	}
	for _, c := range text {
		if !isDigit(c) {
			return 0, false
		}
		n = 10*n + int64(c-'0')
	}
	return sign * n, len(text) > 0 && len(text) <= safeDigits
}

func (s *scanner) accept(t token) bool {
	if s.token != t {
		return false
	}
	s.next()
	return true
}

func (s *scanner) acceptWord(word string) bool {
	return string(s.text()) == word && s.accept(nameToken)
}

func (s *scanner) expect(mark token) {
	if !s.accept(mark) {
		s.unexpected(fmt.Sprintf("%q", rune(mark)))
	}
}

func (s *scanner) expectWord(word string) {
	if !s.acceptWord(word) {
		s.unexpected(strconv.Quote(word))
	}
}

func (s *scanner) unexpected(wanted string) {
	if s.token == endToken {
		s.fail("the file is cut short: expected %s", wanted)
	}
	s.fail("expected %s, found %.40q", wanted, s.text())
}

// integer gives ±infinity for one that is too large.
func (s *scanner) integer() int64 {
	n := s.number
	switch {
	case s.accept(intToken):
	case s.acceptWord("infinity"):
		return infinity
	default:
		s.unexpected("an integer")
	}
	return n
}

// list calls item for each part between two brackets.
func (s *scanner) list(opening, closing token, item func()) {
	if s.depth++; s.depth > maxNesting {
		s.fail("brackets are nested deeper than the limit of %d", maxNesting)
	}
	for s.expect(opening); s.token != closing; {
		if item(); !s.accept(',') {
			break
		}
	}
	s.expect(closing)
	s.depth--
}

// skip passes over a token or, if that opens a bracket, over all that it holds. If
// copied is not nil, it gets the tokens, on their lines.
func (s *scanner) skip(copied *strings.Builder) {
	for open, line := 0, s.line; ; {
		switch s.token {
		case '(', '[', '{':
			open++
		case ')', ']', '}':
			open--
		}
		if open < 0 || s.token == endToken || s.token == ';' {
			s.unexpected("a value, or the rest of one")
		}
		if copied != nil {
			copied.WriteString(strings.Repeat("\n", s.line-line) + " ")
			copied.Write(s.text())
			line = s.line
		}
		if s.next(); open == 0 {
			return
		}
	}
}
