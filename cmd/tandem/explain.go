package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/compare"
)

func init() { commands["explain"] = explainCommand }

func explainCommand() *cobra.Command {
	var within limits
	var drop, asJSON bool
	cmd := &cobra.Command{
		Use:   "explain FILE",
		Short: "Show why an instance has no solution",
		Long: `Explain prints a minimal set of conflicting constraints, or clauses, with their
lines and notes: they have no solution together, and dropping any one of them
leaves one. Two independent engines confirm the conflict. On a time-out or a
signal it prints the smallest set so far. An instance that has a solution is an
error.`,
		Example: `  tandem explain timetable.xml --drop
  tandem explain formula.cnf --timeout 60 --json`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, cancel := within.impose(cmd.Context())
			defer cancel()
			p, err := load(ctx, cmd, args[0])
			if err != nil {
				return err
			}
			e, err := compare.ExplainWith(ctx, p, compare.ExplainOptions{Memory: int64(within.memory), Drop: drop})
			switch {
			case err != nil:
				return err
			case asJSON:
				return printJSON(cmd.OutOrStdout(), e)
			}
			return printExplanation(cmd.OutOrStdout(), p.Name, e, drop)
		},
	}
	within.add(cmd)
	addFormatFlag(cmd)
	cmd.Flags().BoolVar(&drop, "drop", false, "also find the fewest constraints without which there is a solution")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func printExplanation(out io.Writer, file string, e *compare.Explanation, drop bool) error {
	w := bufio.NewWriter(out)
	printMembers(w, file, e.Members)
	minimal := "minimal"
	if !e.Minimal {
		minimal = "perhaps not minimal"
	}
	fmt.Fprintf(w, "%d of %d constraints conflict (%s, confirmed by %s)\n", len(e.Members), e.Total, minimal, cmp.Or(e.ConfirmedBy, "no second engine"))
	if e.Drop != nil {
		fmt.Fprintln(w)
		printMembers(w, file, e.Drop)
		fmt.Fprintf(w, "dropping %d of %d constraints leaves a solution, and dropping fewer does not\n", len(e.Drop), e.Total)
	} else if drop {
		fmt.Fprintln(w, "the fewest constraints to drop were not found within the limits")
	}
	return w.Flush()
}

// printMembers makes a paragraph of each run of members with one label.
func printMembers(w io.Writer, file string, members []compare.Member) {
	for i, member := range members {
		changed := i > 0 && members[i-1].Label != member.Label
		if changed {
			fmt.Fprintln(w)
		}
		if member.Label != "" && (i == 0 || changed) {
			fmt.Fprintf(w, "in %s:\n", member.Label)
		}
		fmt.Fprintf(w, "%s:%d: %s", file, member.Line, member.Text)
		if member.Details != "" {
			fmt.Fprint(w, ": ", member.Details)
		}
		fmt.Fprintln(w)
	}
}
