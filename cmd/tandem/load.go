package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/solve"
)

// addFormatFlag goes with load.
func addFormatFlag(cmd *cobra.Command) {
	cmd.Flags().String("format", "", "read the problem as one of "+strings.Join(solve.Formats(), ", ")+" (default: by its content)")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(solve.Formats(), cobra.ShellCompDirectiveNoFileComp))
}

// load reads a problem, and prints its warnings.
func load(ctx context.Context, cmd *cobra.Command, path string) (*solve.Problem, error) {
	// A command without the flag goes by the content.
	format, _ := cmd.Flags().GetString("format")
	p, err := solve.LoadAs(ctx, path, format)
	if err != nil {
		return nil, err
	}
	for _, warning := range p.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return p, nil
}
