package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/junit"
	"github.com/tandem-csp/tandem/compare"
)

func init() { commands["compare"] = compareCommand }

func compareCommand() *cobra.Command {
	var flags compareFlags
	var junitPath string
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Hold solvers against each other",
		Long: `Compare runs Tandem's engines, and any programs given, on each file. It checks
every solution, compares the statuses and optima, and names the solver at fault.
A time-out is "undecided", never agreement.

The exit status is 1 if there is a fault, or else 2 if a file could not be read.`,
		Example: `  tandem compare instance.xml --count
  tandem compare formula.cnf --certify --solver 'cadical=cadical -q {plain}'
  tandem compare instances/*.lzma --solver 'mine=./solver {plain}' --junit report.xml`,
		RunE: func(cmd *cobra.Command, paths []string) error { return runCompare(cmd, paths, &flags, junitPath) },
	}
	flags.add(cmd, time.Minute)
	cmd.Flags().BoolVar(&flags.Count, "count", false, "compare the numbers of solutions too")
	cmd.Flags().BoolVar(&flags.Certify, "certify", false, "back each unsatisfiable or optimal verdict with a checked proof")
	cmd.Flags().StringVar(&junitPath, "junit", "", "write a JUnit report to this file")
	return cmd
}

// comparison is a file's report, or why it has none.
type comparison struct {
	*compare.Report
	Error string `json:"error,omitempty"`
}

func runCompare(cmd *cobra.Command, paths []string, flags *compareFlags, junitPath string) error {
	if len(paths) == 0 {
		return errors.New("compare takes at least one FILE; see 'tandem compare --help'")
	}
	if err := flags.resolve(); err != nil {
		return err
	}
	suite, err := junit.Create(junitPath, "compare", paths...)
	if err != nil {
		return err
	}
	out, results := cmd.OutOrStdout(), []comparison{}
	for _, path := range paths {
		report, err := compare.File(cmd.Context(), path, flags.Options)
		c := comparison{Report: report}
		if err != nil {
			fmt.Fprintln(cmd.ErrOrStderr(), err)
			c = comparison{&compare.Report{File: path, Verdict: compare.Undecided, Answers: []compare.Answer{}}, err.Error()}
		} else if !flags.json {
			printReport(out, report)
		}
		suite.Add(c.testCase())
		if results = append(results, c); cmd.Context().Err() != nil {
			break
		}
	}
	if flags.json {
		err = printJSON(out, results)
	} else if len(paths) > 1 {
		err = printTotals(out, results)
	}
	return cmp.Or(err, suite.Commit(), compareStatus(results))
}

func compareStatus(results []comparison) error {
	switch {
	case slices.ContainsFunc(results, func(c comparison) bool { return c.Verdict == compare.Faulty }):
		return exitFault
	case slices.ContainsFunc(results, func(c comparison) bool { return c.Error != "" }):
		return exitInput
	}
	return nil
}

func (c comparison) testCase() junit.Case {
	test := junit.Case{Name: c.File, Error: junit.Message(c.Error)}
	for _, a := range c.Answers {
		test.Seconds += a.Seconds
	}
	for _, fault := range c.Faults {
		test.Failures = append(test.Failures, junit.Detail{Message: fault.String(), Type: string(fault.Kind)})
	}
	if c.Verdict == compare.Undecided && c.Error == "" {
		test.Skipped = junit.Message("undecided")
		test.Skipped.Text = c.Note
	}
	return test
}

func printReport(w io.Writer, r *compare.Report) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "solver\tanswer\tcost\tcount\tseconds\t")
	for _, a := range r.Answers {
		if a.Certified {
			a.Note = "proof checked"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%.2f\t%s\n", a.Solver, a.Outcome, cmp.Or(formatCost(a.Cost), "-"), cmp.Or(a.Count, "-"), a.Seconds, a.Note)
	}
	table.Flush()
	fmt.Fprintln(w, r.File)
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(w, " ", strings.TrimSpace(line))
	}
	for _, fault := range r.Faults {
		fmt.Fprintln(w, "fault:", fault)
	}
	if r.Note != "" {
		fmt.Fprintln(w, "note:", r.Note)
	}
	fmt.Fprintln(w, "verdict:", r.Verdict)
}

func printTotals(w io.Writer, results []comparison) error {
	n := map[compare.Verdict]int{}
	for _, c := range results {
		n[c.Verdict]++
	}
	_, err := fmt.Fprintf(w, "files: %d, agreed: %d, undecided: %d, with a fault: %d\n", len(results), n[compare.Agreed], n[compare.Undecided], n[compare.Faulty])
	return err
}
