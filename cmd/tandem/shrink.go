package main

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/internal/system/output"
)

func init() { commands["shrink"] = shrinkCommand }

type shrinkFlags struct {
	compareFlags
	out   string
	total duration
}

func shrinkCommand() *cobra.Command {
	var f shrinkFlags
	cmd := &cobra.Command{
		Use:   "shrink FILE",
		Short: "Cut an instance down to what shows a solver's fault",
		Long: `Shrink compares the solvers on a file, and then drops constraints, variables,
values, tuples and subexpressions for as long as the first fault stays. It prints
the small instance, and the fault on standard error. Ctrl-C ends it early with
the smallest instance so far. A file that shows no fault is an error.`,
		Example: `  tandem shrink instance.xml.lzma --solver 'mine=./solver {plain}' --out small.xml
  tandem shrink formula.cnf --solver 'mine=./solver {file}' --timeout 5`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runShrink(cmd, args[0], &f) },
	}
	f.add(cmd, 10*time.Second)
	cmd.Flags().BoolVar(&f.Count, "count", false, "compare the numbers of solutions too")
	cmd.Flags().Var(&f.total, "shrink-time", "stop after this time in all")
	cmd.Flags().StringVar(&f.out, "out", "-", "write the small instance to this file")
	return cmd
}

func runShrink(cmd *cobra.Command, path string, f *shrinkFlags) error {
	if err := f.resolve(); err != nil {
		return err
	}
	if output.SameFile(path, f.out) {
		return errors.New("--out would overwrite the input")
	}
	file, err := output.Create(f.out)
	if err != nil {
		return err
	}
	defer file.Abort()
	ctx, cancel := f.total.limit(cmd.Context())
	defer cancel()
	found, err := compare.Shrink(ctx, path, f.Options)
	if err != nil {
		return err
	}
	if !f.json || f.out != "-" {
		_, _ = io.WriteString(file, found.Instance) // Commit reports a failure
	}
	if err := file.Commit(); err != nil {
		return err
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), found)
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "fault:", found)
	return nil
}
