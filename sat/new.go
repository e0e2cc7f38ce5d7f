package sat

import (
	"fmt"

	"github.com/tandem-csp/tandem/sat/cdcl"
)

// New returns the solver of the given name: "cdcl", which is also what ""
// means, "gini", or else the name or path of a program, perhaps followed by
// options. A program reads DIMACS from its last argument or from standard
// input, and answers with "s" and "v" lines or, like MiniSat, in a result file.
// It runs anew for each Solve.
func New(name string, cfg Config) (Solver, error) {
	switch {
	case name == "" || name == "cdcl":
		return cdcl.New(cdcl.Config(cfg)), nil
	case cfg.Proof != nil:
		return nil, fmt.Errorf("only the SAT solver cdcl writes proofs, not %s", name)
	case name == "gini":
		return newGini(cfg), nil
	}
	return newExternal(name, cfg)
}
