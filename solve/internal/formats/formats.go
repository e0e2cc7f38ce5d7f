// Package formats holds all that depends on the language of a problem's file.
//
// A format is one file here, with a function that reads it and a type that implements
// [Language], and one row of [table]. Package input tells the formats apart.
package formats

import (
	"fmt"
	"io"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/xcsp"
)

// table lists the formats that are read, each with the title that messages give it.
var table = []struct {
	format input.Format
	title  string
	read   func(*input.File) (*File, error)
}{
	{input.XCSP3, "XCSP3", readXCSP3},
	{input.DIMACS, "DIMACS CNF", readCNF},
	{input.WCNF, "WCNF", readWCNF},
	{input.OPB, "OPB", readOPB},
	{input.FlatZinc, "FlatZinc", readFlatZinc},
}

// File is a problem as it was read. The fields are those of solve.Problem, and Model
// is valid unless it is nil.
type File struct {
	Model    *csp.Model
	CNF      *dimacs.File
	Extended *dimacs.Extended
	Warnings []error
	Language Language
}

// Language writes one problem, and the answers to it, in a format. It holds
// whatever of the file it needs for that.
type Language interface {
	Format() input.Format
	Write(w io.Writer) error
	// WriteSolution leaves a variable with the value [csp.Star] open.
	WriteSolution(w io.Writer, values []int64, optimal bool) error
	// ExitStatus is the one that the format's competition gives to an answer.
	ExitStatus(status csp.Status) int
	// ReadAnswer reads a solver's output, given the problem as a model.
	ReadAnswer(name string, r io.Reader, m *csp.Model) (*xcsp.Answer, error)
}

// Names lists the formats that are read.
func Names() []string {
	names := make([]string, len(table))
	for i, row := range table {
		names[i] = string(row.format)
	}
	return names
}

// Read reads a file in the named format or, for "", in the one that it looks like.
func Read(f *input.File, name string) (*File, error) {
	format := f.Format
	if name != "" {
		if err := suggest.OneOf("format", name, Names()); err != nil {
			return nil, err
		}
		format = input.Format(name)
	}
	var titles []string
	for _, row := range table {
		if row.format == format {
			return row.read(f)
		}
		titles = append(titles, row.title)
	}
	last := len(titles) - 1
	return nil, fmt.Errorf("%s:1: expected %s or %s, but this is %s", f.Name, strings.Join(titles[:last], ", "), titles[last], f.Description)
}
