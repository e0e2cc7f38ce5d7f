package certificate

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// maxLine bounds the memory for one step. A solution of ten million variables fits.
const maxLine = 1 << 27

// scanner reads a line at a time, word by word. Like the kernel, it panics with a
// [kernel.Fault] on what it cannot take.
type scanner struct {
	ctx   context.Context
	lines *bufio.Scanner
	line  int
	rest  []byte
	// err is why reading failed, which is no fault of the certificate.
	err error
}

func newScanner(ctx context.Context, r io.Reader) *scanner {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 1<<16), maxLine)
	// A line that lacks its end may have lost digits, and would then say something else.
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, _ := bufio.ScanLines(data, false)
		if advance == 0 && atEOF && len(data) > 0 {
			return 0, nil, errUnfinished
		}
		return advance, line, nil
	})
	return &scanner{ctx: ctx, lines: lines}
}

var errUnfinished = errors.New("the line has no end")

func fail(format string, args ...any) { panic(kernel.Fault(fmt.Sprintf(format, args...))) }

// next moves to the next line that is neither blank nor a comment, if there is one.
func (s *scanner) next() bool {
	for s.line++; s.ctx.Err() == nil && s.lines.Scan(); s.line++ {
		if s.rest = bytes.TrimSpace(s.lines.Bytes()); len(s.rest) > 0 && s.rest[0] != '#' {
			return true
		}
	}
	switch err := s.lines.Err(); {
	case errors.Is(err, errUnfinished), errors.Is(err, io.ErrUnexpectedEOF):
		fail("the certificate is cut short within this line")
	case errors.Is(err, bufio.ErrTooLong):
		fail("the line is longer than %d bytes", maxLine)
	case err != nil:
		s.err = err
	default:
		s.err = context.Cause(s.ctx)
	}
	return false
}

// mustGoOn is next, where the conclusion is still to come.
func (s *scanner) mustGoOn() {
	if !s.next() {
		fail("the certificate is cut short: it has no conclusion")
	}
}

// word returns the line's next word, which is empty at its end.
func (s *scanner) word() []byte {
	end := 0
	for end < len(s.rest) && s.rest[end] > ' ' {
		end++
	}
	if end == 0 && len(s.rest) > 0 {
		fail("the line holds the control character %q", s.rest[0])
	}
	word := s.rest[:end]
	for end < len(s.rest) && (s.rest[end] == ' ' || s.rest[end] == '\t') {
		end++
	}
	s.rest = s.rest[end:]
	return word
}

// beforeColon yields the words up to a colon.
func (s *scanner) beforeColon(yield func([]byte) bool) {
	for word := s.word(); string(word) != ":"; word = s.word() {
		if len(word) == 0 {
			fail("the line lacks its colon")
		}
		if !yield(word) {
			return
		}
	}
}

// numbers appends the rest of the line.
func (s *scanner) numbers(list []int64) []int64 {
	for len(s.rest) > 0 {
		list = append(list, number(s.word()))
	}
	return list
}

func (s *scanner) endLine() {
	if len(s.rest) > 0 {
		fail("expected the end of the line, found %.40q", s.rest)
	}
}

func number(word []byte) int64 {
	v, err := strconv.ParseInt(string(word), 10, 64)
	if err != nil || v < -kernel.Limit || v > kernel.Limit {
		fail("expected a number below 2^62 in magnitude, found %.40q", word)
	}
	return v
}
