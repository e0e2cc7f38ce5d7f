package compare

import (
	"context"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/solve"
)

// enumerationLimit bounds assignments times constraints, and keeps enumeration
// under a second.
const enumerationLimit = 1e6

func enumerable(in *judge.Instance) bool {
	if in.Model == nil {
		return in.CNF.Vars < 20 && (in.CNF.Len()+1)<<in.CNF.Vars <= enumerationLimit
	}
	return oracle.Space(in.Model)*float64(len(in.Model.Constraints)+len(in.Model.Vars)/10+1) <= enumerationLimit
}

// enumeration tries every assignment with the plain evaluator.
func enumeration() side {
	return side{name: judge.Enumeration, only: enumerable, run: func(_ context.Context, in *judge.Instance, _ Options) Answer {
		return enumerate(in.Problem)
	}}
}

func enumerate(p *solve.Problem) Answer {
	m := p.Model
	if m == nil {
		m = encode.FromCNF(p.CNF.CNF)
	}
	a := Answer{Outcome: judge.Unsatisfiable, Reasoning: []string{judge.Enumeration}}
	count := tally{Counting: countingOf(p), seen: map[string]bool{}}
	for values := range oracle.Solutions(m) {
		count.add(values)
		if o := m.Objective; o == nil && !a.Solved {
			judge.SetStatus(&a, csp.Satisfiable)
			a.Solved, a.Values = true, slices.Clone(values)
		} else if o != nil && (!a.Solved || o.Better(o.Cost(values), a.Cost)) {
			judge.SetStatus(&a, csp.Optimal)
			a.Solved, a.Values, a.Cost = true, slices.Clone(values), o.Cost(values)
		}
	}
	a.Count = count.spell()
	return a
}

// roundTrip writes an instance, reads it again, and enumerates that. It vouches
// for no solution, since the one that it finds may be of another problem.
func roundTrip() side {
	writable := func(in *judge.Instance) bool {
		// Our writer of OPB lacks "!=", as the competitions' grammar does.
		return enumerable(in) && (dialect(in) != opbKind || in.Write(io.Discard) == nil)
	}
	return side{name: "round-trip", only: writable,
		run: func(_ context.Context, in *judge.Instance, _ Options) (a Answer) {
			reread, text, err := in.Reread()
			if err != nil {
				a.Output = text
				judge.RecordError(&a, err)
				return a
			}
			a = enumerate(reread)
			a.Solved, a.Output = false, text
			if truth := enumerate(in.Problem); a.Count != truth.Count {
				judge.Fail(&a, judge.WrongCount, "the written instance has %s solutions, not %s", a.Count, truth.Count)
			} else if !slices.Equal(a.Cost, truth.Cost) {
				judge.Fail(&a, judge.FalseOptimum, "the written instance has the optimum %s, not %s", judge.FormatCost(a.Cost), judge.FormatCost(truth.Cost))
			}
			return a
		}}
}
