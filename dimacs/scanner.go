package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	bufferSize = 64 << 10
	// maxWord is longer than any number or keyword. Longer words are cut.
	maxWord = 40
	// endOfInput is what peek returns after the last byte.
	endOfInput = -1
)

// scanner reads bytes through a buffer that the fast path may use directly.
// A line ends with LF, CRLF or CR.
type scanner struct {
	name string
	r    io.Reader
	buf  []byte
	pos  int
	line int
	err  error // why there is no more input
}

func newScanner(name string, r io.Reader) scanner {
	return scanner{name: name, r: r, buf: make([]byte, 0, bufferSize), line: 1}
}

func (s *scanner) peek() int {
	for s.pos == len(s.buf) {
		if s.err != nil {
			return endOfInput
		}
		var n int
		n, s.err = s.r.Read(s.buf[:cap(s.buf)])
		s.buf, s.pos = s.buf[:n], 0
	}
	return int(s.buf[s.pos])
}

// accept passes over the next byte if it is b.
func (s *scanner) accept(b byte) bool {
	if s.peek() != int(b) {
		return false
	}
	s.pos++
	return true
}

func isBlank(c int) bool { return c == ' ' || c == '\t' || c == '\f' || c == '\v' }

func endsLine(c int) bool { return c == '\n' || c == '\r' || c == endOfInput }

// skipSpace passes over blanks and line ends, and returns the next byte.
func (s *scanner) skipSpace() int {
	for {
		switch c := s.peek(); {
		case isBlank(c):
			s.pos++
		case s.accept('\r'):
			s.accept('\n')
			s.line++
		case s.accept('\n'):
			s.line++
		default:
			return c
		}
	}
}

// skipBlanks stays on the line, and returns the next byte.
func (s *scanner) skipBlanks() int {
	for isBlank(s.peek()) {
		s.pos++
	}
	return s.peek()
}

// word returns the next word of this line, or "" at its end. One that is cut ends in "...".
func (s *scanner) word() string {
	s.skipBlanks()
	word := make([]byte, 0, maxWord)
	for c := s.peek(); !isBlank(c) && !endsLine(c); c = s.peek() {
		if len(word) == maxWord {
			return string(word) + "..."
		}
		word = append(word, byte(c))
		s.pos++
	}
	return string(word)
}

// restOfLine moves to the end of the line, and copies what it passes to w.
func (s *scanner) restOfLine(w io.Writer) {
	for !endsLine(s.peek()) {
		rest := s.buf[s.pos:]
		if end := bytes.IndexAny(rest, "\r\n"); end >= 0 {
			rest = rest[:end]
		}
		_, _ = w.Write(rest) // always a builder or io.Discard
		s.pos += len(rest)
	}
}

// failure returns the error that ended the input early, if any.
func (s *scanner) failure() error {
	if s.err == nil || errors.Is(s.err, io.EOF) {
		return nil
	}
	return &Error{File: s.name, Line: s.line, Err: s.err}
}

func (s *scanner) errorAt(line int, format string, args ...any) *Error {
	return &Error{File: s.name, Line: line, Err: fmt.Errorf(format, args...)}
}
