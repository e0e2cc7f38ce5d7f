package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/internal/system/version"
)

func init() { commands["version"] = versionCommand }

func versionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Print the version and the commit",
		Example: "  tandem version --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			report := version.Running()
			if asJSON {
				return printJSON(cmd.OutOrStdout(), report)
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), report)
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}
