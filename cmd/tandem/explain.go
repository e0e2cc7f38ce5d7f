package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/compare"
)

func init() { commands = append(commands, explainCommand) }

func explainCommand() *cobra.Command {
	var timeout duration
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "explain FILE",
		Short: "Show why an instance has no solution",
		Long: `Explain prints a minimal set of conflicting constraints, or clauses, with their
lines: they have no solution together, and dropping any one of them leaves one.
Two independent engines confirm the conflict. On a time-out or a signal it prints
the smallest set so far. An instance that has a solution is an error.`,
		Example: `  tandem explain timetable.xml
  tandem explain formula.cnf --timeout 60 --json`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, cancel := timeout.limit(cmd.Context())
			defer cancel()
			p, err := load(ctx, cmd, args[0])
			if err != nil {
				return err
			}
			e, err := compare.Explain(ctx, p)
			switch {
			case err != nil:
				return err
			case asJSON:
				return printJSON(cmd.OutOrStdout(), e)
			}
			return printExplanation(cmd.OutOrStdout(), p.Name, e)
		},
	}
	cmd.Flags().Var(&timeout, "timeout", "stop after this time: 90 (seconds) or 1m30s")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func printExplanation(w io.Writer, file string, e *compare.Explanation) error {
	for _, member := range e.Members {
		fmt.Fprintf(w, "%s:%d: %s\n", file, member.Line, member.Text)
	}
	minimal := "minimal"
	if !e.Minimal {
		minimal = "perhaps not minimal"
	}
	_, err := fmt.Fprintf(w, "%d of %d constraints conflict (%s, confirmed by %s)\n", len(e.Members), e.Total, minimal, cmp.Or(e.ConfirmedBy, "no second engine"))
	return err
}
