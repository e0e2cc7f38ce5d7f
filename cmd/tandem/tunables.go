package main

import (
	"fmt"
	"maps"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/internal/search/params"
)

func init() { commands["tunables"] = tunablesCommand }

// warnOfRetired names the tunables of --set that an earlier release had, and this one passes over.
func warnOfRetired(cmd *cobra.Command, _ []string) {
	// A command without the flag sets none.
	set, _ := cmd.Flags().GetStringToString("set")
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if params.Retired(name) {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: the tunable %s is retired, and has no effect\n", name)
		}
	}
}

func tunablesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "tunables",
		Short: "List what --set can change",
		Long: `Tunables lists the switches and numbers that steer the engines, with their
defaults and ranges. They are for experts, and their names are no promise: any
release may rename or remove one.`,
		Example: `  tandem tunables | grep presolve
  tandem solve instance.xml --set portfolio.sat-share=0`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "name\tdefault\trange\twhat it does")
			for _, t := range params.All() {
				fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", t.Name, t.Spell(t.Default), t.Range(), t.Doc)
			}
			return table.Flush()
		},
	}
}
