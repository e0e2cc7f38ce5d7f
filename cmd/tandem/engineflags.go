package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/solve"
)

// engineFlags are the flags that solve and count share.
type engineFlags struct {
	options     solve.Options
	timeout     duration
	stats, json bool
}

func (f *engineFlags) add(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.StringVar(&o.Engine, "engine", "auto", "one of "+strings.Join(solve.Engines(), ", "))
	flags.StringVar(&o.SATSolver, "sat-solver", "", "cdcl (the default), gini, or a program's name or path")
	flags.StringVar(&o.Encoding, "encoding", "auto", "how the engine sat encodes: auto, direct, support, order or log")
	flags.StringVar(&o.Search, "search", "", "how the engine native searches: mac (the default), bt, bj, cbj or fc")
	flags.StringVar(&o.VarOrder, "var-order", "", "input, mrv, degree, dom/wdeg or adaptive (default: adaptive for mac, else input)")
	flags.StringVar(&o.ValOrder, "val-order", "", "min, max or lcv, the least constraining value")
	flags.Var(&f.timeout, "timeout", "stop after this time, reading included: 90 (seconds) or 1m30s")
	flags.IntVar(&o.Threads, "threads", 0, "engines that run at once (default: the cores available)")
	flags.Uint64Var(&o.Seed, "seed", 0, "vary the search")
	flags.Var((*byteSize)(&o.Memory), "memory", "memory to stay within: 512 (MiB) or 4GiB (default: 3/4 of the machine's)")
	flags.BoolVar(&o.NoPresolve, "no-presolve", false, "do not simplify the model first")
	flags.BoolVar(&f.stats, "stats", false, "report the engines' statistics")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	_ = cmd.RegisterFlagCompletionFunc("engine", cobra.FixedCompletions(solve.Engines(), cobra.ShellCompDirectiveNoFileComp))
}

// prepare validates the flags, and starts the clock.
func (f *engineFlags) prepare(cmd *cobra.Command) (context.Context, context.CancelFunc, error) {
	if err := f.options.Validate(); err != nil {
		return nil, nil, err
	}
	if f.stats {
		f.options.Stats = map[string]int64{}
	}
	ctx, cancel := f.timeout.limit(cmd.Context())
	return ctx, cancel, nil
}

// load reads a problem, and prints its warnings.
func load(ctx context.Context, cmd *cobra.Command, path string) (*solve.Problem, error) {
	p, err := solve.Load(ctx, path)
	if err != nil {
		return nil, err
	}
	for _, warning := range p.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return p, nil
}

// stoppedBy reports whether err only says that ctx has ended.
func stoppedBy(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}
