// Package flatzinc reads and writes FlatZinc, the language into which MiniZinc
// compiles its models, and the answers of its solvers.
package flatzinc

import (
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
)

// File is a FlatZinc file, as a model.
type File struct {
	// Model starts with the output variables, under the names of the file. Of the
	// others, it lacks those that an expression could stand for.
	Model *csp.Model
	// Outputs is the number of output variables.
	Outputs int
	// WarmStart holds the values that the solve item suggests.
	WarmStart map[*csp.Var]int64

	name    string
	outputs []output
	// Where a variable lacks a bound, stated and declared are the constraints and the
	// variables' ranges from before any was assumed.
	assumptions []assumption
	stated      []csp.Constraint
	declared    []interval
}

// Read reads FlatZinc in its text or its JSON form, and returns a valid model. An
// error is a *[csp.Error], which calls the file by the given name.
func Read(name string, in io.Reader) (_ *File, err error) {
	defer catch(name, &err)
	s, b := newScanner(in, 1), newBuilder()
	if s.token == '{' {
		readJSON(s, b)
	} else {
		readText(s, b)
	}
	return b.finish(name), nil
}

// place is the line that a fault is blamed on. A fault ends the reading with a
// panic, which catch turns into an error.
type place struct{ line int }

func (p place) fail(format string, args ...any) {
	panic(&csp.Error{Line: p.line, Err: fmt.Errorf(format, args...)})
}

func (p place) refuse(format string, args ...any) {
	p.fail("%w: %s", errors.ErrUnsupported, fmt.Sprintf(format, args...))
}

func catch(name string, err *error) {
	switch cause := recover().(type) {
	case nil:
	case *csp.Error:
		cause.File, *err = name, cause
	default:
		panic(cause)
	}
}
