// Package sat gives one interface to several SAT solvers.
package sat

import (
	"context"
	"io"

	"github.com/tandem-csp/tandem/dimacs"
)

// Solver is an incremental SAT solver. Variables come into being when a
// literal first names them.
type Solver interface {
	// Add adds a clause. The solver does not keep the slice.
	Add(clause ...dimacs.Lit)
	// Freeze announces that later clauses or assumptions will use the
	// literal's variable, so that simplification keeps it.
	Freeze(l dimacs.Lit)
	// Hint suggests trying l true first. A solver may ignore it.
	Hint(l dimacs.Lit)
	// Solve decides the clauses under the assumptions. It returns Unknown,
	// without an error, when ctx ends or Config.Spend says to stop; a later
	// call goes on with what was learnt.
	Solve(ctx context.Context, assumptions ...dimacs.Lit) (dimacs.Status, error)
	// Value reports whether l is true in the last model. The model stays
	// readable until the next Solve, also after Add.
	Value(l dimacs.Lit) bool
	// Core returns assumptions that the last Solve found unsatisfiable together.
	Core() []dimacs.Lit
}

// Config sets up a Solver. The zero value is ready for use.
type Config struct {
	// Seed varies the search of solvers that take one.
	Seed uint64
	// Threads is how many threads cdcl may use. 0 means 1.
	Threads int
	// Proof, if not nil, receives cdcl's DRAT proof, as text or, with
	// BinaryProof, in binary. It keeps the solver on one thread.
	Proof       io.Writer
	BinaryProof bool
	// Spend, if not nil, is called about once a millisecond during Solve, on
	// the calling goroutine, with the work done since its last call, in units
	// of roughly a nanosecond. It may block. Returning false stops the search.
	Spend func(work int64) bool
	// Reserve, if not nil, returns an error unless that many more bytes fit in
	// memory. Where they do not, cdcl keeps fewer learnt clauses, skips
	// simplifications and starts fewer threads. If even that is not enough, Solve
	// returns the error. Several threads may call it at once.
	Reserve func(bytes int64) error
}

// Stats calls set with each statistic of a solver that keeps any.
func Stats(s Solver, set func(name string, value int64)) {
	if counting, ok := s.(interface{ Stats(func(string, int64)) }); ok {
		counting.Stats(set)
	}
}
