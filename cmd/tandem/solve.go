package main

import (
	"context"
	"errors"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

func init() { commands = append(commands, solveCommand) }

type solveFlags struct {
	engineFlags
	proof     proofFlags
	all       bool
	solutions int64
	samples   int64
}

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a solution, or the best one",
		Long: `Solve reads an XCSP3 or DIMACS file, compressed or not ("-" is standard input),
and answers in the lines of the solver competitions. Every solution is checked
before it is printed. On a time-out or a signal it prints the best one so far.

For DIMACS the exit status is 10 (satisfiable), 20 (unsatisfiable) or 0.`,
		Example: `  tandem solve instance.xml.lzma --timeout 1m30s
  tandem solve instance.xml --engine sat --sat-solver cadical
  tandem solve queens.xml --solutions 5 --json`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runSolve(cmd, args[0], &flags) },
	}
	flags.add(cmd)
	cmd.Flags().BoolVar(&flags.all, "all", false, "print every solution, whatever its cost")
	cmd.Flags().Int64Var(&flags.solutions, "solutions", 0, "print up to this many solutions, whatever their cost")
	cmd.Flags().Int64Var(&flags.samples, "sample", 0, "print this many solutions, drawn uniformly and independently by the engine tree")
	flags.proof.add(cmd, &flags.options)
	cmd.MarkFlagsMutuallyExclusive("all", "solutions", "sample", "proof")
	return cmd
}

func runSolve(cmd *cobra.Command, path string, flags *solveFlags) error {
	if cmd.Flags().Changed("solutions") && flags.solutions < 1 {
		return errors.New("--solutions must be at least 1")
	}
	if cmd.Flags().Changed("sample") && flags.samples < 1 {
		return errors.New("--sample must be at least 1")
	}
	ctx, cancel, err := flags.prepare(cmd)
	if err != nil {
		return err
	}
	defer cancel()
	a := &answer{out: cmd.OutOrStdout(), json: flags.json, stats: flags.options.Stats, start: time.Now()}
	if a.problem, err = load(ctx, cmd, path); err == nil {
		if flags.all || flags.solutions > 0 || flags.samples > 0 {
			err = listSolutions(ctx, a, flags)
		} else {
			err = findBest(ctx, a, flags)
		}
	}
	flags.log.finish()
	_, internal := errors.AsType[*solve.InternalError](err)
	switch {
	case err == nil || internal:
	case stoppedBy(ctx, err):
		a.result.Stopped, err = err, nil
	case errors.Is(err, errors.ErrUnsupported):
		a.unsupported = true
	case errors.Is(err, csp.ErrTooLarge) && a.problem != nil:
		a.result.Stopped = err
	default:
		return err
	}
	if stoppedBy(ctx, a.result.Stopped) {
		a.result.Stopped = context.Cause(ctx)
	}
	if err == nil && a.result.Status == csp.Unknown && ranOutOfMemory(a.result.Stopped) {
		err = a.result.Stopped
	}
	if err := errors.Join(err, a.finish()); err != nil {
		return err
	}
	return a.exitStatus()
}

func findBest(ctx context.Context, a *answer, flags *solveFlags) (err error) {
	if err := flags.proof.open(a.problem, &flags.options); err != nil {
		return err
	}
	collectEarlyForCNF(a.problem, flags.options)
	progress := flags.attachProgress()
	defer progress.erase()
	flags.options.OnSolution = func(s solve.Solution) {
		progress.erase()
		a.improved(s)
	}
	if a.result, err = solve.Solve(ctx, a.problem, flags.options); err != nil {
		return err
	}
	return flags.proof.finish(ctx, a.result.Status)
}

// collectEarlyForCNF keeps garbage to a fifth of the heap, unless the user sets
// GOGC. A SAT solver's heap has hardly any pointers, so collecting it is cheap.
func collectEarlyForCNF(p *solve.Problem, options solve.Options) {
	if p.CNF != nil && (options.Engine == "auto" || options.Engine == "sat") && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
}

func listSolutions(ctx context.Context, a *answer, flags *solveFlags) error {
	a.listing = true
	source, wanted := solve.Solutions, flags.solutions
	if flags.samples > 0 {
		source, wanted = solve.Samples, flags.samples
	}
	var skipped []*csp.Var
	if flags.options.SkipUnused {
		m, err := a.problem.AsModel()
		if err != nil {
			return err
		}
		skipped = solve.Unused(m)
	}
	for s, err := range source(ctx, a.problem, flags.options) {
		if err != nil {
			return err
		}
		for _, v := range skipped {
			s.Values[v.Index] = csp.Star
		}
		if err := a.list(s); err != nil || a.found == wanted {
			return err
		}
	}
	a.complete = true
	if a.found == 0 {
		a.result.Status = csp.Unsatisfiable
	}
	return nil
}
