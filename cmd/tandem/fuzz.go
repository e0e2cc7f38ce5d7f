package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/junit"
	"github.com/tandem-csp/tandem/compare"
)

func init() {
	commands["fuzz"] = fuzzCommand
	commands["fuzz-task"] = fuzzTaskCommand
}

type fuzzFlags struct {
	compareFlags
	fuzz    compare.FuzzOptions
	junit   string
	slurm   bool
	cluster compare.Slurm
}

func fuzzCommand() *cobra.Command {
	var f fuzzFlags
	cmd := &cobra.Command{
		Use:   "fuzz",
		Short: "Test solvers on random instances, and shrink what fails",
		Long: `Fuzz makes random instances of every constraint form, and holds each answer to
enumeration or, on a large instance, to other engines. It prints each kind of
fault once, with a shrunk instance. Without --solver it tests Tandem itself.

Ctrl-C keeps the faults found so far. The exit status is 1 if there are any.`,
		Example: `  tandem fuzz --count 10000
  tandem fuzz --solver 'mine=./solver {plain}' --constraints cumulative,noOverlap --out faults
  tandem fuzz --solver 'cadical=cadical -q {plain}' --constraints cnf
  tandem fuzz --seed 7 --count 1000000 --out faults --slurm --tasks 100`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return runFuzz(cmd, &f) },
	}
	f.add(cmd, 10*time.Second)
	flags, o := cmd.Flags(), &f.fuzz
	o.ShrinkTime = time.Minute
	flags.Uint64Var(&o.Seed, "seed", 0, "which sequence of cases to run")
	flags.Uint64Var(&o.First, "first", 0, "the number of the first case")
	flags.Uint64Var(&o.Cases, "count", 1000, "how many cases to run")
	flags.StringSliceVar(&o.Constraints, "constraints", nil, "only these XCSP3 constraints; cnf, wcnf, opb, parity, projected and weighted stand for the Boolean formats")
	flags.BoolVar(&o.Corners, "corners", false, "include what the specification leaves open, such as zero divisors")
	flags.BoolVar(&f.Count, "check-counts", false, `hold each program's "d FOUND SOLUTIONS" line to enumeration`)
	flags.BoolVar(&f.Certify, "certify", false, "back each unsatisfiable or optimal verdict with a checked proof")
	flags.IntVar(&o.Jobs, "jobs", 0, "cases that run at once (default: the cores available)")
	flags.IntVar(&o.MaxFindings, "max-faults", 0, "stop at this many different faults")
	flags.Var((*duration)(&o.ShrinkTime), "shrink-time", "time to shrink each fault; 0 is no limit")
	flags.StringVar(&o.Dir, "out", "", "save each fault in a folder under this one")
	flags.StringVar(&f.junit, "junit", "", "write a JUnit report to this file")
	flags.BoolVar(&f.slurm, "slurm", false, "spread the cases over a Slurm cluster; needs --out")
	flags.IntVar(&f.cluster.Tasks, "tasks", 16, "how many Slurm tasks share the cases")
	flags.StringArrayVar(&f.cluster.Options, "sbatch", nil, "an option to pass on to sbatch")
	return cmd
}

func fuzzTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "fuzz-task PLAN TASK",
		Short:  "Do one task of fuzz --slurm",
		Hidden: true,
		Args:   operands("PLAN", "TASK"),
		RunE: func(cmd *cobra.Command, args []string) error {
			task, err := strconv.Atoi(args[1])
			if err != nil {
				return fmt.Errorf("%q is not the number of a task", args[1])
			}
			return compare.FuzzTask(cmd.Context(), args[0], task)
		},
	}
}

// prepare validates the flags, and makes sure that faults can be saved.
func (f *fuzzFlags) prepare(cmd *cobra.Command) (err error) {
	if err := f.resolve(); err != nil {
		return err
	}
	if f.fuzz.Options = f.Options; f.slurm {
		f.fuzz.Slurm, f.cluster.OnNotice = &f.cluster, printNotice
		if f.cluster.Tandem, err = os.Executable(); err != nil {
			return err
		}
	} else if cmd.Flags().Changed("tasks") || f.cluster.Options != nil {
		return errors.New("--tasks and --sbatch go with --slurm")
	}
	if f.fuzz.Dir == "" {
		return nil
	}
	return os.MkdirAll(f.fuzz.Dir, 0o777)
}

func runFuzz(cmd *cobra.Command, f *fuzzFlags) error {
	if err := f.prepare(cmd); err != nil {
		return err
	}
	suite, err := junit.Create(f.junit, "fuzz")
	if err != nil {
		return err
	}
	display := &fuzzDisplay{out: cmd.OutOrStdout(), quiet: f.json, live: term.IsTerminal(int(os.Stderr.Fd()))}
	f.fuzz.OnCase = display.update
	report, err := compare.Fuzz(cmd.Context(), f.fuzz)
	if display.erase(); report == nil {
		return err
	}
	suite.Add(junit.Case{Name: fmt.Sprintf("%d cases without a fault", report.Cases-report.Faulty)})
	for _, found := range report.Findings {
		suite.Add(junit.Case{
			Name:     fmt.Sprintf("case %d", found.Case),
			Failures: []junit.Detail{{Message: found.String(), Type: string(found.Kind), Text: found.Instance}},
		})
	}
	if f.json {
		err = cmp.Or(err, printJSON(display.out, report))
	} else {
		printFuzzTotals(display.out, report)
	}
	if err = cmp.Or(err, suite.Commit()); err == nil && report.Faulty > 0 {
		return exitFault
	}
	return err
}

// fuzzDisplay prints findings as they come, and progress on a terminal.
type fuzzDisplay struct {
	progressLine
	out         io.Writer
	quiet, live bool
	printed     int
	updated     time.Time
}

func (d *fuzzDisplay) update(r *compare.FuzzReport) {
	for ; !d.quiet && d.printed < len(r.Findings); d.printed++ {
		found := r.Findings[d.printed]
		d.erase()
		fmt.Fprintf(d.out, "fault in case %d: %v\n%s", found.Case, found, found.Instance)
		if found.Dir != "" {
			fmt.Fprintln(d.out, "saved in", found.Dir)
		}
	}
	if d.live && time.Since(d.updated) > 200*time.Millisecond {
		fmt.Fprintf(os.Stderr, "\r\x1b[Kcases %d  faults %d", r.Cases, len(r.Findings))
		d.shown, d.updated = true, time.Now()
	}
}

func printFuzzTotals(w io.Writer, r *compare.FuzzReport) {
	for _, solver := range slices.Sorted(maps.Keys(r.Outcomes)) {
		var counts []string
		for _, outcome := range slices.Sorted(maps.Keys(r.Outcomes[solver])) {
			counts = append(counts, fmt.Sprintf("%d %s", r.Outcomes[solver][outcome], outcome))
		}
		fmt.Fprintf(w, "%s: %s\n", solver, strings.Join(counts, ", "))
	}
	if r.Claims > 0 {
		fmt.Fprintf(w, "certified: %d of %d unsatisfiable or optimal cases\n", r.Certified, r.Claims)
	}
	fmt.Fprintf(w, "cases: %d, undecided: %d, with a fault: %d, different faults: %d\n", r.Cases, r.Undecided, r.Faulty, len(r.Findings))
}
