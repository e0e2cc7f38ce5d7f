package main

import (
	"context"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/solve"
)

func init() { commands = append(commands, countCommand) }

func countCommand() *cobra.Command {
	var flags engineFlags
	cmd := &cobra.Command{
		Use:   "count FILE",
		Short: "Count the solutions",
		Long: `Count prints the exact number of solutions of an XCSP3 or DIMACS file. Every
declared variable counts, used or not, and an objective is ignored. If it is
stopped first, it prints "s UNKNOWN" and no number.`,
		Example: `  tandem count queens.xml
  tandem count formula.cnf --engine tree --timeout 60`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runCount(cmd, args[0], &flags) },
	}
	flags.add(cmd)
	return cmd
}

func runCount(cmd *cobra.Command, path string, flags *engineFlags) error {
	ctx, cancel, err := flags.prepare(cmd)
	if err != nil {
		return err
	}
	defer cancel()
	var n *big.Int
	p, err := load(ctx, cmd, path)
	if err == nil {
		progress := attachProgress(&flags.options)
		n, err = solve.Count(ctx, p, flags.options)
		progress.erase()
	}
	if err != nil && !stoppedBy(ctx, err) {
		return err
	}
	// The count is a string, since JSON readers round large numbers.
	var report struct {
		Count  string           `json:"count,omitempty"`
		Reason string           `json:"reason,omitempty"`
		Stats  map[string]int64 `json:"stats,omitempty"`
	}
	if report.Stats = flags.options.Stats; err == nil {
		report.Count = n.String()
	} else {
		report.Reason = context.Cause(ctx).Error()
	}
	switch out := cmd.OutOrStdout(); {
	case flags.json:
		return printJSON(out, report)
	case err != nil:
		_, err = fmt.Fprintf(out, "c %s\ns UNKNOWN\n", report.Reason)
	default:
		printStats(out, report.Stats)
		_, err = fmt.Fprintln(out, report.Count)
	}
	return err
}
