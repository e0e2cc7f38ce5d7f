package drat

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// open recognises a proof's form by its content, given the number of clauses in
// its formula. A wrong guess can reject a proof, but never accept a false one.
func open(name string, from io.Reader, clauses int) (*reader, error) {
	start := newReader(name, from, form{})
	head, err := start.skipPreamble()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if format := foreignFormat(head); format != "" {
		return nil, fmt.Errorf("%s: this is a %s proof, and only DRAT and LRAT can be checked", name, format)
	}
	source := &rewinder{rest: start.in}
	f := form{binary: isBinary(head)}
	if f.binary {
		f.hinted = isBinaryLRAT(source)
	} else {
		f.hinted = isTextLRAT(source, clauses)
	}
	r := newReader(name, source.last(), f)
	r.line = start.line
	return r, nil
}

// skipPreamble skips a byte-order mark and a solver's opening remarks, and
// returns the first bytes after them.
func (r *reader) skipPreamble() ([]byte, error) {
	const mark = "\ufeff"
	for {
		head, err := r.in.Peek(len(mark))
		switch {
		case string(head) == mark:
			_, err = r.in.Discard(len(mark))
		case startsRemark(head) || len(head) > 0 && (head[0] == 'c' || head[0] == '\n' || head[0] == '\r'):
			err = r.skipLine()
		case err == nil || errors.Is(err, io.EOF):
			return peekAll(r.in)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
}

func peekAll(in *bufio.Reader) ([]byte, error) {
	head, err := in.Peek(in.Size())
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

func foreignFormat(head []byte) string {
	firstLine, _, _ := bytes.Cut(head, []byte("\n"))
	switch {
	case bytes.HasPrefix(head, []byte("pseudo-Boolean proof")):
		return "VeriPB"
	// FRAT opens with the formula's own clauses, each marked with 'o'.
	case bytes.HasPrefix(head, []byte("o")) && (slices.Contains(head, 0) || bytes.HasSuffix(bytes.TrimSpace(firstLine), []byte(" 0"))):
		return "FRAT"
	}
	return ""
}

// isBinary tells the forms apart although both may start with 'd'. The first
// step may be longer than the head, so its closing zero byte is not enough.
func isBinary(head []byte) bool {
	if !bytes.HasPrefix(head, []byte("d")) {
		return bytes.HasPrefix(head, []byte("a"))
	}
	for line := range bytes.Lines(head) {
		steps, _, _ := bytes.Cut(line, []byte("c"))
		if slices.Contains(line, 0) || slices.ContainsFunc(steps, func(b byte) bool { return b >= 0x80 }) {
			return true
		}
	}
	return false
}

// isTextLRAT looks for "ID d", or for a line with two zeros. DRAT may have two
// steps on a line as well, so the first number must make sense as an ID.
func isTextLRAT(source *rewinder, clauses int) bool {
	r := newReader("", source.trial(), form{hinted: true})
	fits := func() bool { return r.next() == nil && (r.deletion || r.stepLine == r.endLine) }
	if !fits() {
		return false
	}
	first := r.id
	return r.deletion || first > int64(clauses) || fits() && (r.deletion || r.id > first)
}

// isBinaryLRAT reads the first lemmas in both ways. Hints look like DRAT only if
// they start with the byte 'a' or 'd', which hardly happens time after time.
func isBinaryLRAT(source *rewinder) bool {
	const enough = 8
	readable := func(f form, lemmas int) (read int, ok bool) {
		r := newReader("", source.trial(), f)
		for read < lemmas {
			if err := r.next(); err != nil {
				return read, errors.Is(err, io.EOF)
			}
			if !r.deletion {
				read++
			}
		}
		return read, true
	}
	if _, ok := readable(form{binary: true}, enough); ok {
		return false
	}
	lemmas, ok := readable(form{binary: true, hinted: true}, enough)
	return ok && lemmas > 0
}

// rewinder lets a stream be read from its start several times.
type rewinder struct {
	seen bytes.Buffer
	rest io.Reader
	// err is kept, as a stream need not fail twice.
	err error
}

func (r *rewinder) Read(p []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.rest.Read(p)
	}
	return n, r.err
}

func (r *rewinder) trial() io.Reader {
	return io.MultiReader(bytes.NewReader(r.seen.Bytes()), io.TeeReader(r, &r.seen))
}

// last keeps nothing for a further reading.
func (r *rewinder) last() io.Reader { return io.MultiReader(&r.seen, r) }
