package solve

import "github.com/tandem-csp/tandem/solve/internal/guard"

// InternalError is a fault in Tandem itself: a panic, a solution that the checker
// rejected, or a bound or proof that a checked solution contradicts. Its field Engine
// names the part at fault, and Err is the cause.
type InternalError = guard.InternalError

// ErrInvalidSolution is wrapped by the [InternalError] of an engine that reported
// something that is no solution.
var ErrInvalidSolution = guard.ErrInvalidSolution
