package drat

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/tandem-csp/tandem/dimacs"
)

const (
	bufferSize = 64 << 10
	// maxID keeps twice a clause's number, and ten times, within an int64.
	maxID = 1 << 59
)

// form is one of the four ways to write a proof. In text, their steps are:
//
//	DRAT   LITERALS 0                d LITERALS 0
//	LRAT   ID LITERALS 0 HINTS 0     ID d IDS 0
//
// In binary, a step starts with 'a' or 'd', an LRAT deletion has no ID, and a
// number n is 2|n|, plus 1 if negative, in groups of 7 bits.
type form struct{ binary, hinted bool }

// reader yields the steps of a proof. It drops an unfinished last step, as a
// truncated proof is false rather than malformed.
type reader struct {
	form
	name  string
	in    *bufio.Reader
	line  int
	steps int

	// The current step. An LRAT deletion has its clauses' numbers in hints.
	id       int64
	clause   []dimacs.Lit
	hints    []int64
	deletion bool
	// stepLine and endLine are where it starts and ends in a text proof.
	stepLine, endLine int
}

func newReader(name string, from io.Reader, f form) *reader {
	return &reader{form: f, name: name, in: bufio.NewReaderSize(from, bufferSize), line: 1}
}

// next reads a step, or returns io.EOF.
func (r *reader) next() error {
	r.steps++
	err := r.readStep()
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return err
	case r.binary:
		return fmt.Errorf("%s: step %d of the binary proof: %w", r.name, r.steps, err)
	}
	return &dimacs.Error{File: r.name, Line: r.line, Err: err}
}

func (r *reader) readStep() (err error) {
	r.clause, r.hints = r.clause[:0], r.hints[:0]
	if r.binary {
		err = r.startBinary()
	} else {
		err = r.startText()
	}
	hasLiterals := !r.hinted || !r.deletion
	if err == nil && hasLiterals {
		r.clause, err = readList(r, r.clause, "a literal", math.MaxInt32)
	}
	if err == nil && r.hinted {
		r.hints, err = readList(r, r.hints, "a clause's number", maxID)
	}
	return err
}

// readList appends the numbers up to the next 0.
func readList[N dimacs.Lit | int64](r *reader, list []N, what string, limit int64) ([]N, error) {
	for {
		n, err := r.number(what, limit)
		if n == 0 {
			return list, err
		}
		list = append(list, N(n))
	}
}

func (r *reader) readID() (err error) {
	r.id, err = r.number("a clause's number", maxID)
	// In a deletion it means nothing, and some solvers write 0.
	if err == nil && r.id < 0 {
		return fmt.Errorf("a clause cannot have the number %d", r.id)
	}
	return err
}

func (r *reader) startBinary() error {
	for {
		head, err := r.in.Peek(2)
		switch {
		case len(head) == 0:
			return err
		case startsRemark(head):
			if err := r.skipLine(); err != nil {
				return err
			}
			continue
		case head[0] != 'a' && head[0] != 'd':
			return fmt.Errorf("expected 'a' or 'd', found the byte %#02x", head[0])
		}
		r.deletion = head[0] == 'd'
		_, _ = r.in.Discard(1) // it is in the buffer
		if r.hinted && !r.deletion {
			return r.readID()
		}
		return nil
	}
}

// startsRemark recognises a solver's comment, status or model by two bytes.
func startsRemark(head []byte) bool {
	return len(head) > 1 && (head[0] == 'c' || head[0] == 's' || head[0] == 'v') && isSpace(head[1])
}

func (r *reader) startText() error {
	b, err := r.skipBlanks()
	r.stepLine = r.line
	if err == nil && r.hinted {
		if err := r.readID(); err != nil {
			return err
		}
		b, err = r.skipBlanks()
	}
	r.deletion = err == nil && b == 'd'
	if r.deletion {
		_, _ = r.in.Discard(1) // it is in the buffer
	}
	return err
}

// skipBlanks skips space and remarks, and returns the next byte without taking it.
func (r *reader) skipBlanks() (byte, error) {
	for {
		b, err := r.in.ReadByte()
		switch {
		case err != nil:
			return 0, err
		case b == '\n':
			r.line++
		case isSpace(b):
		case b == 'c' || (b == 's' || b == 'v') && r.spaceFollows():
			if err := r.skipLine(); err != nil {
				return 0, err
			}
		case b == 's' || b == 'v':
			return 0, r.unexpected("a literal", b)
		default:
			return b, r.in.UnreadByte()
		}
	}
}

func (r *reader) spaceFollows() bool {
	next, _ := r.in.Peek(1)
	return len(next) == 1 && isSpace(next[0])
}

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\r' || b == '\t' }

func (r *reader) skipLine() error {
	for {
		if _, err := r.in.ReadSlice('\n'); !errors.Is(err, bufio.ErrBufferFull) {
			r.line++
			return err
		}
	}
}

var errMinusZero = errors.New("-0 is no literal")

func tooLarge(what string, limit int64) error {
	return fmt.Errorf("%s passes the limit of %d", what, limit)
}

func (r *reader) unexpected(what string, found byte) error {
	kind := "a DRAT"
	if r.hinted {
		kind = "an LRAT"
	}
	return fmt.Errorf("expected %s of %s proof, found %q", what, kind, []byte{found})
}

// number returns 0 with any error.
func (r *reader) number(what string, limit int64) (int64, error) {
	if r.binary {
		return r.binaryNumber(what, limit)
	}
	return r.textNumber(what, limit)
}

func (r *reader) binaryNumber(what string, limit int64) (int64, error) {
	const lastShift = 56
	for code, shift := int64(0), 0; ; shift += 7 {
		b, err := r.in.ReadByte()
		code |= int64(b&0x7f) << shift
		switch {
		case err != nil:
			return 0, err
		case code/2 > limit || shift > lastShift:
			return 0, tooLarge(what, limit)
		case b >= 0x80:
		case code == 1:
			return 0, errMinusZero
		default:
			return code / 2 * (1 - 2*(code&1)), nil
		}
	}
}

// textNumber also takes the space after the number.
func (r *reader) textNumber(what string, limit int64) (int64, error) {
	if _, err := r.skipBlanks(); err != nil {
		return 0, err
	}
	r.endLine = r.line
	sign, value, digits := int64(1), int64(0), 0
	b, err := r.in.ReadByte()
	if b == '-' {
		sign = -1
		b, err = r.in.ReadByte()
	}
	for ; err == nil && b-'0' <= 9; b, err = r.in.ReadByte() {
		value = value*10 + int64(b-'0')
		digits++
		if value > limit {
			return 0, tooLarge(what, limit)
		}
	}
	switch {
	case errors.Is(err, io.EOF) && digits > 0 && value == 0:
		return 0, nil
	case err != nil:
		return 0, err
	case digits == 0 || !isSpace(b):
		return 0, r.unexpected(what, b)
	case value == 0 && sign < 0:
		return 0, errMinusZero
	case b == '\n':
		r.line++
	}
	return sign * value, nil
}
