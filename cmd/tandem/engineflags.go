package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// engineFlags are the flags that solve and count share.
type engineFlags struct {
	options solve.Options
	limits
	project, assume      []string
	stats, json, verbose bool
	log                  *searchLog
}

func (f *engineFlags) add(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	engines := append(solve.Engines(), "local")
	f.limits.add(cmd)
	addFormatFlag(cmd)
	flags.StringVar(&o.Engine, "engine", "auto", "one of "+strings.Join(engines, ", "))
	flags.StringVar(&o.SATSolver, "sat-solver", "", "cdcl (the default), gini, or a program's name or path")
	flags.StringVar(&o.Encoding, "encoding", "auto", "how the engine sat encodes: auto, direct, support, order or log")
	flags.StringVar(&o.Search, "search", "", "how the engine native searches: mac (the default), bt, bj, cbj or fc")
	flags.StringVar(&o.VarOrder, "var-order", "", "input, mrv, degree, dom/wdeg or adaptive (default: adaptive for mac, else input)")
	flags.StringVar(&o.ValOrder, "val-order", "", "min, max or lcv, the least constraining value")
	flags.IntVar(&o.Threads, "threads", 0, "workers that run at once (default: the cores available)")
	flags.Uint64Var(&o.Seed, "seed", 0, "vary the search")
	flags.BoolVar(&o.NoPresolve, "no-presolve", false, "do not simplify the model first")
	flags.BoolVar(&o.SkipUnused, "skip-unused", false, "leave variables that are in no constraint out of counts and lists")
	flags.StringArrayVar(&f.project, "project", nil, "tell solutions apart by these `VARS` alone: x,y[][0] or, in a formula, 1..20")
	flags.StringArrayVar(&f.assume, "assume", nil, "admit only these `VALUES`: x=3,y[0]=1 or, in a formula, 4,-7")
	flags.StringToStringVar(&o.Set, "set", nil, "change a tunable, as `name=value`; see 'tandem tunables'")
	flags.BoolVar(&f.verbose, "verbose", false, "log each solution and bound, and what each worker cost and earned")
	flags.BoolVar(&f.stats, "stats", false, "report the engines' statistics")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	_ = cmd.RegisterFlagCompletionFunc("engine", cobra.FixedCompletions(engines, cobra.ShellCompDirectiveNoFileComp))
}

// prepare validates the flags, and starts the clock.
func (f *engineFlags) prepare(cmd *cobra.Command) (context.Context, context.CancelFunc, error) {
	if err := f.options.Validate(); err != nil {
		return nil, nil, err
	}
	if f.stats {
		f.options.Stats = map[string]int64{}
	}
	switch {
	case f.verbose && f.json:
		f.log = attachLog(cmd.ErrOrStderr(), &f.options)
	case f.verbose:
		f.log = attachLog(cmd.OutOrStdout(), &f.options)
	}
	f.options.Memory = int64(f.memory)
	ctx, cancel := f.impose(cmd.Context())
	return ctx, cancel, nil
}

// load reads the problem, and looks up the variables that the flags name.
func (f *engineFlags) load(ctx context.Context, cmd *cobra.Command, path string) (*solve.Problem, error) {
	p, err := load(ctx, cmd, path)
	if err != nil || !cmd.Flags().Changed("project") && f.assume == nil {
		return p, err
	}
	variables := namesIn(p)
	f.options.Assume, err = variables.assignments(words(f.assume...))
	if err != nil {
		return nil, fmt.Errorf("--assume: %w", err)
	}
	if cmd.Flags().Changed("project") {
		f.options.Project, err = variables.variables(words(f.project...))
	}
	if err != nil {
		return nil, fmt.Errorf("--project: %w", err)
	}
	return p, nil
}

// attachProgress shows the live line, unless the log takes its place.
func (f *engineFlags) attachProgress() *progressLine {
	if f.verbose {
		return nil
	}
	return attachProgress(&f.options)
}

// warnOfUnused explains a count that is larger than a modeller expects.
// Formulas are spared: model counters agree that their free variables count.
func (f *engineFlags) warnOfUnused(cmd *cobra.Command, p *solve.Problem) {
	if f.options.SkipUnused || f.options.Project != nil || p.Format() != "xcsp3" {
		return
	}
	unused := slices.DeleteFunc(solve.Unused(p.Model), func(v *csp.Var) bool { return v.Domain.Size() == 1 })
	if len(unused) == 0 {
		return
	}
	subject := unused[0].Name + " is in no constraint, and multiplies"
	if len(unused) > 1 {
		subject = fmt.Sprintf("%d variables, such as %s, are in no constraint, and multiply", len(unused), unused[0].Name)
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "note: %s: %s the solutions; see --skip-unused\n", p.Name, subject)
}
