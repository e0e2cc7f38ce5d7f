package solve

import (
	"context"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve/internal/restrict"
)

// resolvedFor also holds the positions in the options to the problem's variables.
func (o Options) resolvedFor(p *Problem) (settings, error) {
	positions := slices.Clone(o.Project)
	for _, a := range slices.Concat(o.Assume, o.Hint) {
		positions = append(positions, a.Var)
	}
	for _, at := range positions {
		if at < 0 || at >= p.variables() {
			return settings{}, fmt.Errorf("the options name the variable at position %d, but the problem has %d variables", at, p.variables())
		}
	}
	return o.resolved()
}

func (p *Problem) variables() int {
	switch {
	case p.Model != nil:
		return len(p.Model.Vars)
	case p.CNF != nil:
		return p.CNF.Vars
	}
	return 0
}

func restrictions(assignments []Assignment) []restrict.Assignment {
	converted := make([]restrict.Assignment, len(assignments))
	for i, a := range assignments {
		converted[i] = restrict.Assignment(a)
	}
	return converted
}

func (a Assignment) literal() dimacs.Lit { return restrict.Assignment(a).Literal() }

// conflictAmong shrinks assumptions that rule out every solution, by dropping ever
// shorter runs of them. If ctx does not end first, each one that is left is needed.
func conflictAmong(ctx context.Context, m *csp.Model, options settings) ([]Assignment, error) {
	conflict := slices.Clone(options.Assume)
	decision := *restrict.WithDefinedCost(m)
	decision.Objective = nil
	options.OnSolution, options.OnEvent, options.OnAccount, options.Stats, options.Hint = nil, nil, nil, nil, nil
	for run := len(conflict); run > 0; run /= 2 {
		for at := 0; at < len(conflict) && ctx.Err() == nil; {
			rest := slices.Concat(conflict[:at], conflict[min(at+run, len(conflict)):])
			result, err := solveModel(ctx, restrict.Assuming(&decision, restrictions(rest)), options)
			switch {
			case err != nil:
				return conflict, err
			case result.Status == csp.Unsatisfiable:
				conflict = rest
			default:
				at += run
			}
		}
	}
	return conflict, nil
}
