package compare

import (
	"slices"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// The kinds of reasoning that several engines share. Each other engine has its
// own, under its name.
const (
	// The engines sat and hybrid share conflict analysis.
	cdclReasoning = "cdcl"
	// They also share the clauses for some constraints, whichever SAT solver runs.
	encodingReasoning = "encoding"
)

// reasoning names what a result rests on, by the engines that did the work. A
// solution rests on its finder, and a refutation or an optimum on its provers.
func reasoning(in *judge.Instance, options solve.Options, result solve.Result, counted bool) (parts []string) {
	engines := result.Provers
	if result.Status == csp.Satisfiable {
		engines = []string{result.Engine}
	}
	// A count does not tell who made it, so under auto any engine may have.
	if counted || len(engines) == 0 {
		engines = []string{options.Engine}
	}
	if slices.Contains(engines, "auto") {
		engines = slices.Concat(slices.DeleteFunc(solve.Engines(), func(name string) bool { return name == "auto" }), []string{"tractable"})
	}
	for _, engine := range engines {
		switch {
		case engine == "sat" && options.SATSolver != "":
			parts = append(parts, options.SATSolver)
		case engine == "sat" || engine == "hybrid":
			parts = append(parts, cdclReasoning)
		default:
			parts = append(parts, engine)
		}
		// Counting the models of a formula goes through an encoding too.
		if engine == "hybrid" || engine == "sat" && (isModel(in) || counted) {
			parts = append(parts, encodingReasoning)
		}
	}
	slices.Sort(parts)
	return slices.Compact(parts)
}
