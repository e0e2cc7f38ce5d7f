package sat

// New returns the solver of the given name: "cdcl", which is also what ""
// means, "gini", or else the name or path of a program, perhaps followed by
// options. A program reads DIMACS from its last argument or from standard
// input, and answers with "s" and "v" lines. It runs anew for each Solve.
func New(name string, cfg Config) (Solver, error) {
	switch name {
	case "", "cdcl", "gini":
		return newGini(cfg), nil
	}
	return newExternal(name, cfg)
}
