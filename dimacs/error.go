package dimacs

import "fmt"

// Error is a fault in a file, or a warning about it.
type Error struct {
	// File is the name that the reader was given.
	File string
	// Line counts from 1.
	Line int
	// Err is the cause. It wraps [errors.ErrUnsupported] for a valid file in a
	// related format, such as WCNF, and for a number beyond a limit.
	Err error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
