package dimacs

import (
	"io"
	"strconv"
)

// Extended is a formula in one of the dialects that [Read] refuses: CNF with
// parities, or WCNF. With neither, it is plain CNF.
type Extended struct {
	// File holds the clauses: for WCNF, the hard and the soft ones.
	File *File
	// Parities are the "x" lines.
	Parities []Parity
	// Weights is nil unless the file is WCNF, and then holds the weight of each
	// clause, or [Hard]. A solution costs the weights of the soft clauses that it
	// leaves false.
	Weights []uint64
}

// ReadExtended is like [Read], but also takes the "x" lines of CryptoMiniSat, which the
// header may or may not count, and WCNF that starts with a header or a hard clause.
func ReadExtended(name string, r io.Reader) (*Extended, error) {
	p := newParser(name, r)
	p.extended = true
	return p.read()
}

// ReadWeighted reads WCNF, in the form of the MaxSAT Evaluations since 2022 or in
// the older one with the header "p wcnf VARIABLES CLAUSES TOP". Errors are as in [Read].
func ReadWeighted(name string, r io.Reader) (*Extended, error) {
	p := newParser(name, r)
	p.weights = []uint64{}
	return p.read()
}

// Write writes the formula in its dialect, WCNF in the form of 2022.
func (f *Extended) Write(w io.Writer) error {
	out := f.writerAfterComments(w)
	if f.Weights != nil {
		f.writeWeighted(out)
		return out.Flush()
	}
	out.Header(f.File.Vars, f.File.Len()+len(f.Parities))
	for _, d := range f.File.directives {
		if d.cachet {
			out.write([]byte(d.text + "\n"))
		}
	}
	for _, clause := range f.File.Clauses() {
		out.Add(clause...)
	}
	for _, parity := range f.Parities {
		out.endLine(append(out.out.AvailableBuffer(), "x "...), parity.Lits)
	}
	return out.Flush()
}

// WriteWithTop writes a WCNF formula in the older form, with a header.
func (f *Extended) WriteWithTop(w io.Writer) error {
	top := uint64(1)
	for _, weight := range f.Weights {
		if weight != Hard {
			top += weight
		}
	}
	out := f.writerAfterComments(w)
	out.write([]byte("p wcnf " + strconv.Itoa(f.File.Vars) + " " + strconv.Itoa(f.File.Len()) + " " + strconv.FormatUint(top, 10) + "\n"))
	for i, clause := range f.File.Clauses() {
		out.Soft(min(f.Weights[i], top), clause...)
	}
	return out.Flush()
}

func (f *Extended) writerAfterComments(w io.Writer) *Writer {
	out := NewWriter(w)
	for _, text := range f.File.allComments() {
		out.Comment(text)
	}
	return out
}

// writeWeighted starts with a hard clause, by which a reader tells the dialect. Where
// the formula has none, or does not use its last variable, it adds one that is always true.
func (f *Extended) writeWeighted(out *Writer) {
	anyHard, mostUsed := false, 0
	for i, clause := range f.File.Clauses() {
		for _, l := range clause {
			mostUsed = max(mostUsed, l.Var())
		}
		if f.Weights[i] == Hard {
			anyHard = true
			out.Hard(clause...)
		}
	}
	if last := Lit(f.File.Vars); last > 0 && (!anyHard || mostUsed < last.Var()) {
		out.Hard(last, -last)
	}
	for i, clause := range f.File.Clauses() {
		if f.Weights[i] != Hard {
			out.Soft(f.Weights[i], clause...)
		}
	}
}
