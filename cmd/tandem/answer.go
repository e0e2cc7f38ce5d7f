package main

import (
	"bufio"
	"fmt"
	"io"
	"time"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// answer prints what solve finds, as competition lines or as JSON.
type answer struct {
	out     io.Writer
	json    bool
	start   time.Time
	problem *solve.Problem
	stats   map[string]int64

	result      solve.Result
	unsupported bool

	// An enumeration prints each solution as it comes. JSON holds them back.
	listing, complete bool
	found             int64
	listed            []jsonSolution
}

func (a *answer) improved(s solve.Solution) {
	if !a.json && s.Cost != nil {
		fmt.Fprintln(a.out, "o", formatCost(s.Cost))
	}
}

func (a *answer) list(s solve.Solution) error {
	a.found++
	a.result.Status = csp.Satisfiable
	if a.json {
		a.listed = append(a.listed, a.jsonSolution(s))
		return nil
	}
	return a.writeSolution(a.out, s)
}

func (a *answer) status() string {
	if a.unsupported {
		return "UNSUPPORTED"
	}
	return a.result.Status.String()
}

// reason says on one line why the search ended early.
func (a *answer) reason() string {
	if a.result.Stopped == nil {
		return ""
	}
	return oneLine(a.result.Stopped)
}

func (a *answer) finish() error {
	if a.json {
		return printJSON(a.out, a.jsonReport())
	}
	w := bufio.NewWriter(a.out)
	printStats(w, a.stats)
	if a.stats != nil {
		if a.result.Engine != "" {
			fmt.Fprintln(w, "c found by", a.result.Engine)
		}
		fmt.Fprintf(w, "c seconds %.3f\n", time.Since(a.start).Seconds())
	}
	if reason := a.reason(); reason != "" {
		fmt.Fprintln(w, "c", reason)
	}
	fmt.Fprintln(w, "s", a.status())
	if a.result.Values != nil {
		if err := a.writeSolution(w, a.result.Solution); err != nil {
			return err
		}
	}
	if a.listing {
		fmt.Fprintln(w, "d FOUND SOLUTIONS", a.found)
	}
	return w.Flush()
}

func (a *answer) writeSolution(w io.Writer, s solve.Solution) error {
	return a.problem.WriteSolution(w, s.Values, a.result.Status == csp.Optimal)
}

func (a *answer) exitStatus() error {
	if a.problem == nil {
		return nil
	}
	return exitStatus(a.problem.ExitStatus(a.result.Status))
}
