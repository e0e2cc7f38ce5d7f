package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/internal/system/machine"
)

// compareFlags are the flags that compare, fuzz and shrink share.
type compareFlags struct {
	compare.Options
	solvers []string
	json    bool
}

func (f *compareFlags) add(cmd *cobra.Command, timeout time.Duration) {
	flags := cmd.Flags()
	f.Timeout = timeout
	flags.StringArrayVar(&f.solvers, "solver", nil, "a program to test, as NAME=COMMAND with {file} or {plain}; may be repeated")
	flags.StringSliceVar(&f.Engines, "engines", nil, "our own sides to run, from "+strings.Join(compare.Engines(), ", "))
	flags.Var((*duration)(&f.Timeout), "timeout", "time for each run: 90 (seconds) or 1m30s; 0 is no limit")
	flags.Var((*byteSize)(&f.Memory), "memory", "memory for each run: 512 (MiB) or 4GiB (default: 3/4 of the machine's)")
	flags.IntVar(&f.Threads, "threads", 1, "threads for each of our own engines")
	flags.StringToStringVar(&f.Set, "set", nil, "a tunable for our own engines, as `NAME=VALUE`; may be repeated")
	flags.BoolVar(&f.Metamorphic, "metamorphic", false, "also run each solver on the instance renamed, reordered and with implied constraints")
	flags.StringSliceVar(&f.Ignore, "ignore", nil, "kinds of fault not to report, such as crash,rubbish")
	flags.BoolVar(&f.json, "json", false, "print JSON")
}

// resolve reads the solvers, and validates the options.
func (f *compareFlags) resolve() error {
	for _, text := range f.solvers {
		s, err := compare.ParseSolver(text)
		if err != nil {
			return fmt.Errorf("--solver: %w", err)
		}
		f.Solvers = append(f.Solvers, s)
	}
	if f.Memory == 0 {
		f.Memory = machine.Memory() / 4 * 3
	}
	return f.Validate()
}
