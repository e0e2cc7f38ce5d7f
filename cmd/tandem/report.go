package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/compare/campaign"
)

func init() { commands["report"] = reportCommand }

// reportFlags are the flags that bench and report share.
type reportFlags struct {
	versus []string
	json   bool
}

func (f *reportFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&f.versus, "versus", nil, "the two solvers of the scatter plot (default: the two best)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print one JSON object")
}

func (f *reportFlags) pair() (names [2]string, err error) {
	if copy(names[:], f.versus); len(f.versus) != 0 && len(f.versus) != len(names) {
		err = errors.New("--versus takes two solvers, such as native,sat")
	}
	return names, err
}

func reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:     "report DIR",
		Short:   "Write the report of a stored campaign again",
		Example: "  tandem report results --versus native,sat",
		Args:    operands("DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			versus, err := f.pair()
			if err != nil {
				return err
			}
			summary, err := campaign.Report(args[0], versus)
			if err != nil {
				return err
			}
			return f.print(cmd.OutOrStdout(), summary, args[0])
		},
	}
	f.add(cmd)
	return cmd
}

func (f *reportFlags) print(w io.Writer, summary *campaign.Summary, dir string) (err error) {
	if f.json {
		err = printJSON(w, summary)
	} else {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "solver\tsolved\tPAR-2 s\tbest values\tfaults")
		for _, s := range summary.Ranking {
			fmt.Fprintf(table, "%s\t%d\t%.2f\t%d\t%d\n", s.Solver, s.Solved, s.PAR2, s.Best, s.Faults)
		}
		if summary.Claims > 0 {
			fmt.Fprintf(table, "certified: %d of %d claims\n", summary.Certified, summary.Claims)
		}
		if summary.Missing > 0 {
			fmt.Fprintf(table, "%d runs are not done yet; the same bench command goes on\n", summary.Missing)
		}
		fmt.Fprintln(table, "report:", filepath.Join(dir, "report.html"))
		err = table.Flush()
	}
	if err == nil && summary.Faults > 0 {
		return exitFault
	}
	return err
}
