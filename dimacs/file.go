package dimacs

import "sort"

// File is a formula with what its source said around the clauses.
type File struct {
	*CNF
	// Name is the name given to [Read].
	Name string
	// Comments are the comment lines before the first clause, each without its
	// "c" and one following space.
	Comments []string
	// Warnings tell where the file strays from the format.
	Warnings []*Error

	runs       []lineRun
	directives []directive
}

// lineRun starts a run of clauses on consecutive lines. Most files are one run.
type lineRun struct{ clause, line uint32 }

// Line returns the line on which the clause at position i starts.
func (f *File) Line(i int) int {
	after := sort.Search(len(f.runs), func(r int) bool { return int(f.runs[r].clause) > i })
	if after == 0 {
		return 0
	}
	run := f.runs[after-1]
	return int(run.line) + i - int(run.clause)
}

// Check is like [CNF.Check], but the error is an [*Error] at the clause's line.
func (f *File) Check(m Model) error {
	for i, clause := range f.Violated(m) {
		return &Error{File: f.Name, Line: f.Line(i), Err: violation(i, clause)}
	}
	return nil
}
