package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/solve"
)

func init() { commands["count"] = countCommand }

func countCommand() *cobra.Command {
	var flags engineFlags
	cmd := &cobra.Command{
		Use:   "count FILE",
		Short: "Count the solutions",
		Long: `Count prints the exact number of solutions of a problem. Every declared variable
counts, used or not, unless you give --skip-unused or --project. An objective is
ignored. A formula's "c p show" and "c p weight" lines are obeyed. If the count
is stopped first, it prints "s UNKNOWN" and no number.`,
		Example: `  tandem count queens.xml
  tandem count formula.cnf --engine tree --timeout 60`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runCount(cmd, args[0], &flags) },
	}
	flags.add(cmd)
	return cmd
}

type countReport struct {
	// Count is a string, since JSON readers round large numbers.
	Count string `json:"count,omitempty"`
	// Status is set when there is no count.
	Status string           `json:"status,omitempty"`
	Reason string           `json:"reason,omitempty"`
	Stats  map[string]int64 `json:"stats,omitempty"`
}

func runCount(cmd *cobra.Command, path string, flags *engineFlags) error {
	ctx, cancel, err := flags.prepare(cmd)
	if err != nil {
		return err
	}
	defer cancel()
	report := countReport{Stats: flags.options.Stats}
	report.Count, err = count(ctx, cmd, path, flags)
	switch {
	case err == nil:
	case stoppedBy(ctx, err):
		report.Status, report.Reason = "UNKNOWN", context.Cause(ctx).Error()
		if !ranOutOfMemory(context.Cause(ctx)) {
			err = nil
		}
	case ranOutOfMemory(err):
		report.Status, report.Reason = "UNKNOWN", oneLine(err)
	case errors.Is(err, errors.ErrUnsupported):
		report.Status, report.Reason = "UNSUPPORTED", oneLine(err)
	default:
		return err
	}
	return errors.Join(err, report.write(cmd.OutOrStdout(), flags.json))
}

func count(ctx context.Context, cmd *cobra.Command, path string, flags *engineFlags) (string, error) {
	p, err := flags.load(ctx, cmd, path)
	if err != nil {
		return "", err
	}
	flags.warnOfUnused(cmd, p)
	defer flags.attachProgress().erase()
	defer flags.log.finish()
	n, err := solve.WeightedCount(ctx, p, flags.options)
	if err != nil {
		return "", err
	}
	return exactly(n), nil
}

// exactly spells a number as a decimal if it has a finite one, and else as a fraction.
func exactly(n *big.Rat) string {
	if digits, finite := n.FloatPrec(); finite {
		return n.FloatString(digits)
	}
	return n.String()
}

func (r countReport) write(w io.Writer, asJSON bool) (err error) {
	switch {
	case asJSON:
		return printJSON(w, r)
	case r.Status != "":
		_, err = fmt.Fprintf(w, "c %s\ns %s\n", r.Reason, r.Status)
	default:
		printStats(w, r.Stats)
		_, err = fmt.Fprintln(w, r.Count)
	}
	return err
}
