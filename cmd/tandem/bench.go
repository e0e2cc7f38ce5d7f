package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/compare/campaign"
)

func init() {
	commands["bench"] = benchCommand
	commands["bench-task"] = benchTaskCommand
}

type benchFlags struct {
	reportFlags
	campaign campaign.Campaign
	solvers  []string
	slurm    bool
	cluster  campaign.Slurm
}

func benchCommand() *cobra.Command {
	var f benchFlags
	c := &f.campaign
	c.Timeout = time.Minute
	cmd := &cobra.Command{
		Use:   "bench DIR --out DIR",
		Short: "Run solvers over a folder of instances, and rank them",
		Long: `Bench runs each solver on each instance below DIR, checks every solution, holds
the solvers against each other, and writes a report. Each run is stored as it
ends, so the same command resumes, and runs only what is new.`,
		Example: `  tandem bench instances --out results --timeout 10 --jobs 2
  tandem bench instances --out results --engines auto --solver 'ace=java -jar ACE.jar {plain}'
  tandem bench instances --out results --timeout 1200 --memory 8GiB --slurm --sbatch=--partition=long`,
		Args: operands("DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			c.Instances = args[0]
			return runBench(cmd, &f)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&c.Out, "out", "", "the folder for the runs and the report")
	flags.StringSliceVar(&c.Engines, "engines", []string{"auto", "native", "sat", "hybrid"}, "our engines to run, on one thread each")
	flags.StringArrayVar(&f.solvers, "solver", nil, "another solver, as NAME=COMMAND with {file} or {plain}")
	flags.Var((*duration)(&c.Timeout), "timeout", "time limit per run")
	flags.Var((*byteSize)(&c.Memory), "memory", "memory limit per run: 512 (MiB) or 4GiB")
	flags.BoolVar(&c.Certify, "certify", false, "settle each claim of unsatisfiable or optimal with a certificate, within five time limits")
	flags.IntVar(&c.Jobs, "jobs", 1, "runs at once on this machine")
	flags.BoolVar(&f.slurm, "slurm", false, "submit the runs to a Slurm cluster")
	flags.StringArrayVar(&f.cluster.Options, "sbatch", nil, "an option to pass on to sbatch")
	flags.IntVar(&f.cluster.RunsPerTask, "runs-per-task", 0, "runs in one Slurm task (default: five minutes' worth)")
	flags.BoolVar(&f.cluster.Detach, "detach", false, "return once the runs are submitted")
	f.add(cmd)
	_ = cmd.MarkFlagRequired("out")
	return cmd
}

func runBench(cmd *cobra.Command, f *benchFlags) (err error) {
	c := &f.campaign
	for _, text := range f.solvers {
		solver, err := compare.ParseSolver(text)
		if err != nil {
			return err
		}
		c.Solvers = append(c.Solvers, solver)
	}
	if f.slurm {
		c.Slurm = &f.cluster
	} else if f.cluster.Options != nil || f.cluster.RunsPerTask != 0 || f.cluster.Detach {
		return errors.New("--sbatch, --runs-per-task and --detach go with --slurm")
	}
	if c.Versus, err = f.pair(); err != nil {
		return err
	}
	if c.Tandem, err = os.Executable(); err != nil {
		return err
	}
	c.OnProgress, c.OnNotice = progressBar("runs"), printNotice
	summary, err := c.Run(cmd.Context())
	if err != nil {
		return err
	}
	return f.print(cmd.OutOrStdout(), summary, c.Out)
}

// printNotice warns on standard error, in place of any line of progress.
func printNotice(message string) {
	if term.IsTerminal(int(os.Stderr.Fd())) {
		fmt.Fprint(os.Stderr, eraseLine)
	}
	fmt.Fprintln(os.Stderr, "warning:", message)
}

func benchTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "bench-task BATCH TASK",
		Short:  "Do one task of bench --slurm",
		Hidden: true,
		Args:   operands("BATCH", "TASK"),
		RunE: func(cmd *cobra.Command, args []string) error {
			task, err := strconv.Atoi(args[1])
			if err != nil {
				return fmt.Errorf("%q is not the number of a task", args[1])
			}
			self, err := os.Executable()
			if err != nil {
				return err
			}
			return campaign.RunTask(cmd.Context(), args[0], task, self)
		},
	}
}
