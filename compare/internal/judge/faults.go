package judge

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Enumeration names the answer that comes from trying every assignment.
const Enumeration = "enumeration"

// Faults returns the answers' own faults, and the claims that another answer
// refutes. Only a checked solution refutes a status or an optimum. The objective
// may be nil.
func Faults(o *csp.Objective, answers []Answer) []Fault {
	witness, counter := bestSolved(o, answers), trustedCounter(answers)
	var faults []Fault
	for i := range answers {
		a := &answers[i]
		faults = append(faults, a.Faults...)
		blame := func(kind Kind, format string, args ...any) {
			faults = append(faults, Fault{a.Solver, kind, fmt.Sprintf(format, args...)})
		}
		switch {
		case refutes(o, witness, a) && a.Outcome == Unsatisfiable:
			blame(FalseUnsat, "it claims that there is no solution, but one by %s passes the check", witness.Solver)
		case refutes(o, witness, a):
			blame(FalseOptimum, "it claims that %s is optimal, but a solution by %s costs %s",
				FormatCost(a.Cost), witness.Solver, FormatCost(witness.Cost))
		case witness != nil && a.Count == "0":
			blame(WrongCount, "it counts no solution, but one by %s passes the check", witness.Solver)
		case a.Count == "" || a.Count == counter.Count || witness != nil && counter.Count == "0":
		case counter.Solver == Enumeration || hasMajority(answers, counter.Count):
			blame(WrongCount, "it counts %s solutions, but %s counts %s", a.Count, counter.Solver, counter.Count)
		default:
			blame(Disagreement, "it counts %s solutions and %s counts %s; either may be wrong", a.Count, counter.Solver, counter.Count)
		}
	}
	return faults
}

func bestSolved(o *csp.Objective, answers []Answer) (best *Answer) {
	for i := range answers {
		if a := &answers[i]; a.Solved && (best == nil || o != nil && o.Better(a.Cost, best.Cost)) {
			best = a
		}
	}
	return best
}

// trustedCounter returns enumeration's answer, or else one with the commonest count.
func trustedCounter(answers []Answer) (trusted Answer) {
	if i := slices.IndexFunc(answers, func(a Answer) bool { return a.Solver == Enumeration }); i >= 0 {
		return answers[i]
	}
	for _, a := range answers {
		if a.Count != "" && (trusted.Count == "" || votes(answers, a.Count) > votes(answers, trusted.Count)) {
			trusted = a
		}
	}
	return trusted
}

// votes counts answers that share their reasoning as one.
func votes(answers []Answer, count string) int {
	return Independent(slices.DeleteFunc(slices.Clone(answers), func(a Answer) bool { return a.Count != count }))
}

func hasMajority(answers []Answer, count string) bool {
	against := 0
	counted := map[string]bool{count: true, "": true}
	for _, a := range answers {
		if !counted[a.Count] {
			counted[a.Count] = true
			against += votes(answers, a.Count)
		}
	}
	return votes(answers, count) > against
}
