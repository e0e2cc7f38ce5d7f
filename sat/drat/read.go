package drat

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/tandem-csp/tandem/dimacs"
)

// reader yields the steps of a proof. It drops an unfinished last step, as a
// truncated proof is false rather than malformed.
type reader struct {
	name   string
	in     *bufio.Reader
	err    error // of the underlying reader
	binary bool
	line   int
	steps  int

	// The current step.
	clause   []dimacs.Lit
	deletion bool
	stepLine int
}

func newReader(name string, from io.Reader) *reader {
	const headSize = 64 << 10
	r := &reader{name: name, in: bufio.NewReaderSize(from, headSize), line: 1}
	var head []byte
	head, r.err = r.in.Peek(headSize)
	// Both forms may start with "d", but only the binary one holds zero bytes.
	r.binary = len(head) > 0 && (head[0] == 'a' || head[0] == 'd') && bytes.IndexByte(head, 0) >= 0
	if bytes.HasPrefix(head, []byte("\ufeff")) {
		_, _ = r.in.Discard(3) // they are in the buffer
	}
	return r
}

// next reads a step, or returns io.EOF.
func (r *reader) next() error {
	r.clause, r.deletion = r.clause[:0], false
	r.steps++
	var err error
	switch {
	case r.err != nil && !errors.Is(r.err, io.EOF):
		err = r.err
	case r.binary:
		err = r.nextBinary()
	default:
		err = r.nextText()
	}
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return err
	case r.binary:
		return fmt.Errorf("%s: step %d of the binary proof: %w", r.name, r.steps, err)
	}
	return &dimacs.Error{File: r.name, Line: r.line, Err: err}
}

var errTooLarge = fmt.Errorf("a literal passes the limit of %d", math.MaxInt32)

func (r *reader) nextBinary() error {
	kind, err := r.in.ReadByte()
	if err != nil {
		return err
	}
	if r.deletion = kind == 'd'; !r.deletion && kind != 'a' {
		return fmt.Errorf("expected 'a' or 'd', found the byte %#02x", kind)
	}
	for code, shift := uint64(0), 0; ; {
		b, err := r.in.ReadByte()
		code |= uint64(b&0x7f) << shift
		switch {
		case err != nil:
			return err
		case code > math.MaxUint32 || shift > 28:
			return errTooLarge
		case b >= 0x80:
			shift += 7
		case code == 0:
			return nil
		case code == 1:
			return errors.New("-0 is no literal")
		default:
			r.clause = append(r.clause, dimacs.Lit(code/2)*(1-2*dimacs.Lit(code&1)))
			code, shift = 0, 0
		}
	}
}

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\r' || b == '\t' }

func (r *reader) nextText() error {
	r.stepLine = 0
	for {
		b, err := r.in.ReadByte()
		switch {
		case err != nil:
			return err
		case b == '\n':
			r.line++
		case isSpace(b):
		case b == 'c':
			err = r.skipLine()
		case b == 'd' && r.stepLine == 0:
			r.deletion, r.stepLine = true, r.line
		default:
			if r.stepLine == 0 {
				r.stepLine = r.line
			}
			l, err := r.literal(b)
			if l == 0 {
				return err
			}
			r.clause = append(r.clause, l)
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) skipLine() error {
	for {
		if _, err := r.in.ReadSlice('\n'); !errors.Is(err, bufio.ErrBufferFull) {
			r.line++
			return err
		}
	}
}

// literal reads the number that starts with b, and the space after it. It returns 0 with any error.
func (r *reader) literal(b byte) (dimacs.Lit, error) {
	var err error
	sign, value, digits := int64(1), int64(0), 0
	if b == '-' {
		sign = -1
		b, err = r.in.ReadByte()
	}
	for ; err == nil && b-'0' <= 9; b, err = r.in.ReadByte() {
		if value = value*10 + int64(b-'0'); value > math.MaxInt32 {
			return 0, errTooLarge
		}
		digits++
	}
	switch {
	case errors.Is(err, io.EOF) && digits > 0 && value == 0:
		return 0, nil
	case err != nil:
		return 0, err
	case digits == 0 || !isSpace(b):
		return 0, fmt.Errorf("expected a literal of a DRAT proof, found %q", []byte{b})
	case value == 0 && sign < 0:
		return 0, errors.New("-0 is no literal")
	case b == '\n':
		r.line++
	}
	return dimacs.Lit(sign * value), nil
}
