//go:build manual

package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
)

// Only the release script builds this command, since its libraries would slow
// every start.
func init() { commands["manual"] = manualCommand }

func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manual DIR",
		Hidden: true,
		Args:   operands("DIR"),
		RunE: func(_ *cobra.Command, args []string) error {
			root := rootCommand()
			root.DisableAutoGenTag = true
			root.InitDefaultCompletionCmd()
			return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "Tandem", Manual: "Tandem manual"}, args[0])
		},
	}
}
