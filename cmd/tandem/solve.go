package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/suggest"
	"github.com/tandem-csp/tandem/solve"
)

func init() { commands["solve"] = solveCommand }

type solveFlags struct {
	engineFlags
	proof              proofFlags
	certificate        certificateFlags
	output, hint       string
	save, plot         string
	all                bool
	solutions, samples int64
	target             int64
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a solution, or the best one",
		Long: `Solve reads an XCSP3, FlatZinc, DIMACS CNF, WCNF or OPB file, compressed or not
("-" is standard input), and answers in the lines of the solver competitions. Every solution
is checked before it is printed. On a time-out or a signal it prints the best so far.

For CNF, WCNF and OPB the exit status is 10 (satisfiable), 20 (unsatisfiable),
30 (optimum found) or 0.`,
		Example: `  tandem solve instance.xml.lzma --timeout 1m30s --output text
  tandem solve instance.xml --save best.txt --gap 0.01
  tandem solve queens.xml --solutions 5 --json`,
		Args: operands("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return runSolve(cmd, args[0], &f) },
	}
	f.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.output, "output", styleNames[0], "one of "+strings.Join(styleNames, ", "))
	flags.BoolVar(&f.all, "all", false, "print every solution, whatever its cost")
	flags.Int64Var(&f.solutions, "solutions", 0, "print up to this many solutions, whatever their cost")
	flags.Int64Var(&f.samples, "sample", 0, "print this many solutions, drawn uniformly and independently by the engine tree")
	flags.StringVar(&f.hint, "hint", "", "start from the values in `FILE`: a solver's output, or lines such as x[2]=5")
	flags.StringVar(&f.save, "save", "", "keep the best solution so far in `FILE`, for --hint and check")
	flags.StringVar(&f.plot, "plot", "", "at the end, draw the value and the bound over time in this .svg `FILE`")
	flags.Int64Var(&f.target, "target", 0, "stop at this `COST` or a better one")
	flags.Float64Var(&f.options.Gap, "gap", 0, "stop once the cost is within this `FRACTION` of the proved bound")
	f.proof.add(cmd, &f.options)
	f.certificate.add(cmd)
	cmd.MarkFlagsMutuallyExclusive("output", "json")
	for _, steering := range []string{"proof", "hint", "save", "plot", "target", "gap"} {
		cmd.MarkFlagsMutuallyExclusive("all", "solutions", "sample", steering)
	}
	return cmd
}

func (f *solveFlags) listing() bool { return f.all || f.solutions > 0 || f.samples > 0 }

func (f *solveFlags) validate(cmd *cobra.Command) error {
	changed := cmd.Flags().Changed
	if changed("target") {
		f.options.Target = &f.target
	}
	if f.json {
		f.output = "json"
	}
	f.json = strings.HasPrefix(f.output, "json")
	switch {
	case changed("solutions") && f.solutions < 1:
		return errors.New("--solutions must be at least 1")
	case changed("sample") && f.samples < 1:
		return errors.New("--sample must be at least 1")
	case changed("project") && !f.listing():
		return errors.New("--project goes with --all or --solutions, or with count")
	}
	return cmp.Or(f.certificate.validate(cmd, f.timeout), suggest.OneOf("output", f.output, styleNames))
}

func runSolve(cmd *cobra.Command, path string, flags *solveFlags) error {
	if err := flags.validate(cmd); err != nil {
		return err
	}
	ctx, cancel, err := flags.prepare(cmd)
	if err != nil {
		return err
	}
	defer cancel()
	a := &answer{out: cmd.OutOrStdout(), style: styleNamed(flags.output), stats: flags.options.Stats, start: time.Now()}
	a.problem, err = flags.load(ctx, cmd, path)
	a.assumed = len(flags.options.Assume) > 0
	switch {
	case err != nil:
	case flags.listing():
		err = listSolutions(ctx, a, flags)
	default:
		err = findBest(ctx, a, flags)
	}
	flags.log.finish()
	if err == nil {
		// The answer stands even if its certificate cannot be written.
		if err := flags.certificate.finish(cmd.Context(), a, &flags.engineFlags); err != nil {
			return errors.Join(err, a.style.finish(a))
		}
	}
	return conclude(ctx, a, err)
}

// conclude prints the answer, unless the error is one of usage or input.
func conclude(ctx context.Context, a *answer, err error) error {
	_, internal := errors.AsType[*solve.InternalError](err)
	switch {
	case err == nil || internal:
	case stoppedBy(ctx, err):
		a.result.Stopped, err = err, nil
	case errors.Is(err, errors.ErrUnsupported):
		a.unsupported = true
	case errors.Is(err, csp.ErrTooLarge) && a.problem != nil, ranOutOfMemory(err) && a.problem == nil:
		a.result.Stopped = err
	case a.result.Values == nil:
		return err
	}
	if stoppedBy(ctx, a.result.Stopped) {
		a.result.Stopped = context.Cause(ctx)
	}
	if err == nil && a.result.Status == csp.Unknown && ranOutOfMemory(a.result.Stopped) {
		err = a.result.Stopped
	}
	if err := errors.Join(err, a.style.finish(a)); err != nil {
		return err
	}
	return a.exitStatus()
}

func findBest(ctx context.Context, a *answer, flags *solveFlags) (err error) {
	p, options := a.problem, &flags.options
	if (options.Target != nil || options.Gap > 0) && (p.Model == nil || p.Model.Objective == nil) {
		return fmt.Errorf("%s: --target and --gap need an objective", p.Name)
	}
	if flags.hint != "" {
		options.Hint, err = readHint(ctx, flags.hint, p)
	}
	if err == nil {
		err = flags.proof.open(p, options)
	}
	if err == nil {
		err = flags.certificate.open(p)
	}
	if err != nil {
		return err
	}
	plot, err := startPlotter(a, flags)
	if err != nil {
		return err
	}
	saver, err := startSaver(flags.save, p)
	if err != nil {
		return err
	}
	collectEarlyForCNF(p, *options)
	progress := flags.attachProgress()
	defer progress.erase()
	options.OnSolution = func(s solve.Solution) {
		progress.erase()
		a.style.improved(a, s)
		saver.offer(s)
	}
	a.result, err = solve.Solve(ctx, p, *options)
	if err == nil {
		err = flags.proof.finish(ctx, a.result.Status)
	}
	if err == nil {
		err = plot.finish(a)
	}
	return errors.Join(err, saver.finish())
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
	hidden, err := leftOut(a.problem, flags.options)
	if err != nil {
		return err
	}
	for s, err := range source(ctx, a.problem, flags.options) {
		if err != nil {
			return err
		}
		for _, at := range hidden {
			s.Values[at] = csp.Star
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

// leftOut returns the positions of the variables that a list does not show.
func leftOut(p *solve.Problem, options solve.Options) (hidden []int, err error) {
	if !options.SkipUnused && options.Project == nil {
		return nil, nil
	}
	m, err := p.AsModel()
	if err != nil {
		return nil, err
	}
	for at := range m.Vars {
		if _, shown := slices.BinarySearch(options.Project, at); !shown && options.Project != nil {
			hidden = append(hidden, at)
		}
	}
	if options.SkipUnused {
		for _, v := range solve.Unused(m) {
			hidden = append(hidden, v.Index)
		}
	}
	return hidden, nil
}
