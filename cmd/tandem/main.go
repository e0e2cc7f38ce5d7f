// Tandem solves, converts and checks constraint and Boolean problems, and validates
// other solvers. Run "tandem help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/internal/system/version"
	"github.com/tandem-csp/tandem/solve"
)

// exitStatus ends the program with that status, and with no message.
type exitStatus int

const (
	exitFault    exitStatus = 1
	exitInput    exitStatus = 2
	exitInternal exitStatus = 3
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// commands is filled by each command's file, from its init function. The key is
// the command's name.
var commands = map[string]func() *cobra.Command{}

func main() {
	status := run()
	output.AbortAll()
	os.Exit(int(status))
}

func run() (status exitStatus) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "internal error: %v\n%s", cause, debug.Stack())
			status = exitInternal
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals...)
	defer stop()
	err := rootCommand(os.Args[1:]...).ExecuteContext(ctx)
	if err == nil || errors.As(err, &status) {
		return status
	}
	fmt.Fprintln(os.Stderr, inPlainWords(err))
	if _, internal := errors.AsType[*solve.InternalError](err); internal {
		return exitInternal
	}
	return exitInput
}

// rootCommand returns the program with all its commands or, if the arguments start
// with one, with that alone: building the others is a tenth of a short run.
func rootCommand(args ...string) *cobra.Command {
	root := &cobra.Command{
		Use:   "tandem",
		Short: "Solve, convert and check XCSP3, FlatZinc, CNF, WCNF and OPB problems",
		Example: `  tandem solve instance.xml.lzma --timeout 60
  tandem convert instance.xml formula.cnf
  tandem fuzz --solver 'mine=./solver {plain}'`,
		PersistentPreRun: warnOfRetired,
		SilenceUsage:     true,
		SilenceErrors:    true,
	}
	root.SetFlagErrorFunc(suggestFlag)
	if len(args) > 0 && commands[args[0]] != nil {
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(commands[args[0]]())
		return root
	}
	root.Version = version.Running().String()
	root.SetVersionTemplate("{{.Version}}\n")
	for _, command := range commands {
		root.AddCommand(command())
	}
	return root
}

func suggestFlag(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if closest := suggest.Closest(unknown.GetSpecifiedName(), names); closest != "" {
			return fmt.Errorf("%w; did you mean --%s?", err, closest)
		}
	}
	return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
}
