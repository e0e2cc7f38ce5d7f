package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/internal/system/version"
	"github.com/tandem-csp/tandem/minizinc"
)

func init() { commands["register-minizinc"] = registerMiniZincCommand }

func registerMiniZincCommand() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "register-minizinc",
		Short: "Make this program a solver of MiniZinc",
		Long: `Register-minizinc writes the configuration and the library that make
"minizinc --solver tandem" run this program. Run it again after you move or update Tandem.`,
		Example: `  tandem register-minizinc
  tandem register-minizinc --folder /usr/local/share/minizinc/solvers`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			program, err := os.Executable()
			if err == nil && folder == "" {
				folder, err = minizinc.UserFolder()
			}
			if err != nil {
				return err
			}
			path, err := minizinc.Register(folder, strings.Trim(version.Running().Version, "v()"), program, "flatzinc")
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), "wrote", path)
			return err
		},
	}
	cmd.Flags().StringVar(&folder, "folder", "", "write to this `FOLDER` (default: the one for your own solvers, such as ~/.minizinc/solvers)")
	return cmd
}
