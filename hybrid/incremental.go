package hybrid

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lasting"
)

// Incremental is one search that keeps what it has learnt while its model grows. It has
// no presolve, relaxation or neighbourhoods. Most programs want solve.Solver, which adds
// the checker and the portfolio. The zero value is ready for use.
type Incremental struct{ solver lasting.Solver }

// Call steers one [Incremental.Solve].
type Call struct {
	// Assume admits only the solutions with these values, and Hint says where to begin.
	// Both are on variables of the model.
	Assume, Hint []Assignment
	// Seed varies the search.
	Seed uint64
	// Work bounds the search, in the units of [csp.Monitor], and Memory the bytes. Taking in
	// the model does not count as search. 0 means no limit.
	Work, Memory int64
}

// Assignment gives a value to the variable with an Index.
type Assignment struct {
	Var   int
	Value int64
}

// Solve searches a valid model, and keeps the contract of [csp.Monitor]. The variables and
// constraints of m start with those of the last call. Another objective is at another
// address, and none may lack a value at any assignment.
//
// If there is no solution, the core holds assumptions that are enough for that. The errors
// are those of [Solve], and none harms later calls.
func (i *Incremental) Solve(m *csp.Model, c Call, monitor csp.Monitor) (core []Assignment, err error) {
	found, err := i.solver.Solve(m, lasting.Call{
		Assume: converted[lasting.Assignment](c.Assume), Hint: converted[lasting.Assignment](c.Hint),
		Seed: c.Seed, Work: c.Work, Memory: c.Memory,
	}, monitor)
	return converted[Assignment](found), err
}

func converted[To, From Assignment | lasting.Assignment](from []From) (to []To) {
	for _, a := range from {
		to = append(to, To(a))
	}
	return to
}
