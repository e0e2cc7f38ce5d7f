package main

import (
	"bufio"
	"fmt"
	"strings"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// competitionStyle prints the lines of the solver competitions.
type competitionStyle struct{}

func (competitionStyle) improved(a *answer, s solve.Solution) {
	if s.Cost != nil {
		fmt.Fprintln(a.out, "o", formatCost(s.Cost))
	}
}

func (competitionStyle) listed(a *answer, s solve.Solution) error {
	return a.problem.WriteSolution(a.out, s.Values, false)
}

func (competitionStyle) finish(a *answer) error {
	w := bufio.NewWriter(a.out)
	printStats(w, a.stats)
	if a.stats != nil {
		if a.result.Engine != "" {
			fmt.Fprintln(w, "c found by", a.result.Engine)
		}
		fmt.Fprintf(w, "c seconds %.3f\n", time.Since(a.start).Seconds())
	}
	if bound := a.result.Bound; bound != nil && a.result.Status != csp.Optimal {
		fmt.Fprintln(w, "c bound", *bound)
	}
	if reason := a.reason(); reason != "" {
		fmt.Fprintln(w, "c", reason)
	}
	if conflict := a.conflict(); conflict != nil {
		fmt.Fprintln(w, "c conflicting assumptions:", joinConflict(conflict))
	}
	if a.certificate != nil {
		fmt.Fprintln(w, "c", a.certificate)
	}
	fmt.Fprintln(w, "s", a.status())
	if a.result.Values != nil {
		if err := a.problem.WriteSolution(w, a.result.Values, a.result.Status == csp.Optimal); err != nil {
			return err
		}
	}
	if a.listing {
		fmt.Fprintln(w, "d FOUND SOLUTIONS", a.found)
	}
	return w.Flush()
}

func joinConflict(conflict []string) string {
	if len(conflict) == 0 {
		return "none, as there is no solution without them either"
	}
	return strings.Join(conflict, " ")
}
