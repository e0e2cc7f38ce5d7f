package dimacs

import (
	"bufio"
	"io"
	"strconv"
	"strings"
)

// Write writes f in the DIMACS CNF format, after the comments.
func Write(w io.Writer, f *CNF, comments ...string) error {
	out := NewWriter(w)
	for _, text := range comments {
		out.Comment(text)
	}
	out.Header(f.Vars, f.Len())
	for _, clause := range f.Clauses() {
		out.Add(clause...)
	}
	return out.Flush()
}

// WriteModel writes m as the "v" lines of the SAT competitions.
func WriteModel(w io.Writer, m Model) error {
	const width = 68 // leaves room for one more literal within 80 columns
	out := NewWriter(w)
	line := []byte("v")
	for _, l := range m {
		if len(line) > width {
			out.write(append(line, '\n'))
			line = line[:1]
		}
		if l != 0 {
			line = strconv.AppendInt(append(line, ' '), int64(l), 10)
		}
	}
	out.write(append(line, " 0\n"...))
	return out.Flush()
}

// Writer streams a formula. CNF takes Header and then Add; WCNF, in the format
// of the MaxSAT Evaluations since 2022, takes Hard and Soft and has no header.
// After a failure it writes nothing more, and Flush returns the error.
type Writer struct {
	out *bufio.Writer
}

// NewWriter returns a Writer that buffers its output to w.
func NewWriter(w io.Writer) *Writer {
	return &Writer{bufio.NewWriterSize(w, bufferSize)}
}

// Comment writes each line of text as a comment line.
func (w *Writer) Comment(text string) {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	for line := range strings.SplitSeq(text, "\n") {
		if line != "" {
			line = " " + line
		}
		w.write([]byte("c" + line + "\n"))
	}
}

// Header writes the header of a CNF file.
func (w *Writer) Header(vars, clauses int) {
	w.write([]byte("p cnf " + strconv.Itoa(vars) + " " + strconv.Itoa(clauses) + "\n"))
}

// Add writes a clause of a CNF file.
func (w *Writer) Add(clause ...Lit) {
	w.endLine(w.out.AvailableBuffer(), clause)
}

// Hard writes a clause of a WCNF file that must hold.
func (w *Writer) Hard(clause ...Lit) {
	w.endLine(append(w.out.AvailableBuffer(), "h "...), clause)
}

// Soft writes a clause of a WCNF file that costs weight when false.
func (w *Writer) Soft(weight uint64, clause ...Lit) {
	w.endLine(append(strconv.AppendUint(w.out.AvailableBuffer(), weight, 10), ' '), clause)
}

// Flush writes what is buffered, and returns the first error of any write.
func (w *Writer) Flush() error {
	return w.out.Flush()
}

func (w *Writer) endLine(line []byte, clause []Lit) {
	for _, l := range clause {
		line = append(strconv.AppendInt(line, int64(l), 10), ' ')
	}
	w.write(append(line, "0\n"...))
}

func (w *Writer) write(b []byte) {
	_, _ = w.out.Write(b) // the buffer keeps the error for Flush
}
