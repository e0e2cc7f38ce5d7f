package guard

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrInvalidSolution marks the fault of an engine that reported something that is no solution.
var ErrInvalidSolution = errors.New("the checker rejected its solution")

// InvalidSolution returns the fault of an engine whose solution the checker rejected.
func InvalidSolution(engine, why string) *InternalError {
	return &InternalError{engine, fmt.Errorf("%w: %s", ErrInvalidSolution, why)}
}

// InternalError is a fault in Tandem itself.
type InternalError struct {
	// Engine names the part at fault.
	Engine string
	Err    error
}

func (e *InternalError) Error() string {
	return fmt.Sprintf("internal error in %s: %v", e.Engine, e.Err)
}

// Unwrap returns the cause.
func (e *InternalError) Unwrap() error { return e.Err }

// Run turns a panic in work into an [InternalError].
func Run(engine string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &InternalError{engine, fmt.Errorf("panic: %v\n%s", cause, debug.Stack())}
		}
	}()
	return work()
}
