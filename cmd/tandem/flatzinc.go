package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/flatzinc"
	"github.com/tandem-csp/tandem/solve"
)

func init() { commands["flatzinc"] = flatZincCommand }

// flatZincRun is one run under the flags and the output that the FlatZinc standard sets.
type flatZincRun struct {
	limits
	options                           solve.Options
	all, intermediate, stats, verbose bool
	free                              bool
	wanted, seed, milliseconds        int64

	out, log     io.Writer
	problem      *solve.Problem
	start, ready time.Time
	printed      int64
	result       solve.Result
	// complete says that there are no further solutions, or no better ones.
	complete bool
}

func flatZincCommand() *cobra.Command {
	var r flatZincRun
	cmd := &cobra.Command{
		Use:   "flatzinc FILE",
		Short: "Solve FlatZinc with the flags and the output of MiniZinc's solvers",
		Long: `Flatzinc is the command that MiniZinc runs, once register-minizinc has told it to.
On a time-out or a signal it prints the best solution so far.`,
		Example: "  tandem flatzinc -a -t 60000 model.fzn",
		Args:    operands("FILE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return r.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.BoolVarP(&r.all, "all-solutions", "a", false, "print every solution or, with an objective, each better one")
	flags.Int64VarP(&r.wanted, "num-solutions", "n", 0, "without an objective, print up to this many solutions")
	flags.BoolVarP(&r.intermediate, "intermediate", "i", false, "with an objective, print each better solution")
	flags.BoolVarP(&r.free, "free-search", "f", false, "give the search annotation only the effort that it earns")
	flags.IntVarP(&r.options.Threads, "parallel", "p", 1, "workers that run at once; 0 is the cores available")
	flags.Int64VarP(&r.seed, "random-seed", "r", 0, "vary the search")
	flags.BoolVarP(&r.stats, "statistics", "s", false, "print statistics at the end")
	flags.Int64VarP(&r.milliseconds, "time-limit", "t", 0, "stop after so many `MILLISECONDS`, reading included")
	flags.BoolVarP(&r.verbose, "verbose", "v", false, "log each solution and bound to standard error")
	flags.StringVar(&r.options.Engine, "engine", "auto", "one of "+strings.Join(append(solve.Engines(), "local"), ", "))
	addMemoryFlag(cmd, &r.memory)
	return cmd
}

func (r *flatZincRun) run(cmd *cobra.Command, path string) (err error) {
	if r.wanted < 0 || r.milliseconds < 0 {
		return errors.New("-n and -t cannot be negative")
	}
	r.out, r.log, r.start = cmd.OutOrStdout(), cmd.ErrOrStderr(), time.Now()
	r.timeout = duration(min(r.milliseconds, math.MaxInt64/int64(time.Millisecond)) * int64(time.Millisecond))
	r.options.Seed, r.options.Memory = uint64(r.seed), int64(r.memory)
	if !r.free {
		r.options.Set = map[string]string{"search.follow-annotation": "on"}
	}
	if err := r.options.Validate(); err != nil {
		return err
	}
	ctx, cancel := r.impose(cmd.Context())
	defer cancel()
	if r.problem, err = solve.LoadAs(ctx, path, "flatzinc"); err == nil {
		err = r.search(ctx)
	}
	if errors.Is(err, csp.ErrStopped) || stoppedBy(ctx, err) {
		r.result.Stopped, err = err, nil
	}
	if ctx.Err() != nil && ranOutOfMemory(context.Cause(ctx)) && r.printed == 0 {
		err = context.Cause(ctx)
	}
	if err != nil {
		return err
	}
	r.warn(ctx)
	if err := flatzinc.WriteEnd(r.out, r.printed > 0, r.complete); err != nil || !r.stats {
		return err
	}
	return r.printStatistics()
}

// warn says why a search is unfinished, unless a limit is the reason. So an assumed
// range is named only where it may have mattered.
func (r *flatZincRun) warn(ctx context.Context) {
	switch {
	case r.result.Stopped == nil:
	case ctx.Err() == nil:
		fmt.Fprintln(r.log, "warning:", oneLine(r.result.Stopped))
	case r.problem != nil:
		for _, warning := range r.problem.Warnings {
			fmt.Fprintln(r.log, "warning:", warning)
		}
	}
}

func (r *flatZincRun) search(ctx context.Context) error {
	r.ready = time.Now()
	if r.stats {
		r.options.Stats = map[string]int64{}
	}
	if r.verbose {
		defer attachLog(r.log, &r.options).finish()
	}
	if r.problem.Model.Objective == nil && (r.wanted > 1 || r.all && r.wanted == 0) {
		return r.list(ctx)
	}
	return r.findBest(ctx)
}

func (r *flatZincRun) print(s solve.Solution) error {
	r.printed++
	return r.problem.FlatZinc().WriteSolution(r.out, s.Values)
}

func (r *flatZincRun) list(ctx context.Context) error {
	for s, err := range solve.Solutions(ctx, r.problem, r.options) {
		if err == nil {
			err = r.print(s)
		}
		if err != nil || r.printed == r.wanted {
			return err
		}
	}
	r.complete = true
	return nil
}

func (r *flatZincRun) findBest(ctx context.Context) (err error) {
	var unwritten error
	if r.problem.Model.Objective != nil && (r.all || r.intermediate) {
		r.options.OnSolution = func(s solve.Solution) { unwritten = r.print(s) }
	}
	r.result, err = solve.Solve(ctx, r.problem, r.options)
	solved := r.result.Status == csp.Satisfiable || r.result.Status == csp.Optimal
	if solved && r.printed == 0 {
		unwritten = r.print(r.result.Solution)
	}
	r.complete = r.result.Status == csp.Optimal || r.result.Status == csp.Unsatisfiable
	return errors.Join(err, unwritten)
}

// printStatistics gives the standard's names first, and then those of the engines.
func (r *flatZincRun) printStatistics() error {
	var text strings.Builder
	stat := func(name string, value any) { fmt.Fprintf(&text, "%%%%%%mzn-stat: %s=%v\n", name, value) }
	if r.problem != nil {
		stat("initTime", fmt.Sprintf("%.3f", r.ready.Sub(r.start).Seconds()))
		stat("solveTime", fmt.Sprintf("%.3f", time.Since(r.ready).Seconds()))
		stat("variables", len(r.problem.Model.Vars))
	}
	stat("solutions", r.printed)
	if r.result.Cost != nil {
		stat("objective", r.result.Cost[0])
	}
	if r.result.Bound != nil {
		stat("objectiveBound", *r.result.Bound)
	}
	for _, name := range slices.Sorted(maps.Keys(r.options.Stats)) {
		words := strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
		stat(strings.Join(words, "_"), r.options.Stats[name])
	}
	_, err := fmt.Fprint(r.out, text.String(), "%%%mzn-stat-end\n")
	return err
}
