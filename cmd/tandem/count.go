package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/solve"
)

func init() { commands["count"] = countCommand }

type countFlags struct {
	engineFlags
	output string
}

var countStyles = []string{"text", "competition", "json"}

// maxCountBits keeps the time that a count takes to spell within seconds. It allows five million digits.
const maxCountBits = 1 << 24

func countCommand() *cobra.Command {
	var flags countFlags
	cmd := &cobra.Command{
		Use:   "count FILE",
		Short: "Count the solutions",
		Long: `Count prints the exact number of solutions of a problem. Every declared variable
counts, used or not, unless you give --skip-unused or --project. An objective is
ignored. A formula's projection, weights and multiplier are obeyed. If the count
is stopped first, it prints "s UNKNOWN" and no number.`,
		Example: `  tandem count queens.xml
  tandem count formula.cnf --engine tree --timeout 60
  tandem count formula.cnf --output competition`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runCount(cmd, args[0], &flags) },
	}
	flags.add(cmd)
	cmd.Flags().StringVar(&flags.output, "output", countStyles[0], "text, json, or competition for the lines of the Model Counting Competition")
	cmd.MarkFlagsMutuallyExclusive("output", "json")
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

func runCount(cmd *cobra.Command, path string, flags *countFlags) error {
	if err := suggest.OneOf("output", flags.output, countStyles); err != nil {
		return err
	}
	flags.json = flags.json || flags.output == "json"
	ctx, cancel, err := flags.prepare(cmd)
	if err != nil {
		return err
	}
	defer cancel()
	report, err := untilLimit(ctx, func() (countReport, error) {
		n, err := count(ctx, cmd, path, flags)
		return countReport{Count: n, Stats: flags.options.Stats}, err
	})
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
	if flags.output == "competition" && report.Status != "" {
		// The competition has no other status for a missing count, and its comments start with "c o".
		report.Status, report.Reason = "UNKNOWN", "o "+report.Reason
	}
	return errors.Join(err, report.write(cmd.OutOrStdout(), flags.json))
}

func count(ctx context.Context, cmd *cobra.Command, path string, flags *countFlags) (string, error) {
	p, err := flags.load(ctx, cmd, path)
	if err != nil {
		return "", err
	}
	warnings := ""
	if flags.output == "competition" {
		if warnings, err = competitionWarnings(p); err != nil {
			return "", err
		}
	}
	flags.warnOfUnused(cmd, p)
	defer flags.attachProgress().erase()
	defer flags.log.finish()
	n, err := solve.WeightedCount(ctx, p, flags.options)
	switch {
	case err != nil:
		return "", err
	case max(n.Num().BitLen(), n.Denom().BitLen()) > maxCountBits:
		return "", fmt.Errorf("%s: the count is about 10^%s, and passes the limit of %d bits: %w", p.Name, log10(n), maxCountBits, errors.ErrUnsupported)
	case flags.output == "competition":
		lines, err := competitionCount(ctx, p, flags.options, n)
		return warnings + lines, err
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
