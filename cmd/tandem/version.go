package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

func init() { commands["version"] = versionCommand }

type buildReport struct {
	Version string `json:"version"`
	Commit  string `json:"commit"`
	Go      string `json:"go"`
}

func (r buildReport) String() string {
	return fmt.Sprintf("tandem %s, commit %s, %s", r.Version, r.Commit, r.Go)
}

func versionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Print the version and the commit",
		Example: "  tandem version --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			report := describeBuild(debug.ReadBuildInfo())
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

func describeBuild(info *debug.BuildInfo, known bool) buildReport {
	report := buildReport{Version: "(devel)", Commit: "unknown", Go: runtime.Version()}
	if !known {
		return report
	}
	report.Version = info.Main.Version
	// "go install" builds outside a checkout, and keeps the commit only in the version.
	const abbreviated = 12
	if parts := strings.Split(report.Version, "-"); len(parts) > 2 && len(parts[len(parts)-1]) == abbreviated {
		report.Commit = parts[len(parts)-1]
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			report.Commit = setting.Value
		}
	}
	return report
}
