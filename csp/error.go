package csp

import "fmt"

// Error is a fault in a model or in the file that holds it.
type Error struct {
	// File is empty for a model that came from no file.
	File string
	// Line is 0 when no line is to blame.
	Line int
	// Err is the cause. It wraps [errors.ErrUnsupported] when the model is
	// valid but uses a form that Tandem lacks.
	Err error
}

func (e *Error) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
