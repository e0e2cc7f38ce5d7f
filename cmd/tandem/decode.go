package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/convert"
)

func init() { commands["decode"] = decodeCommand }

func decodeCommand() *cobra.Command {
	var json bool
	cmd := &cobra.Command{
		Use:   "decode CNF OUTPUT",
		Short: "Turn a SAT solver's output into an XCSP3 answer",
		Long: `Decode takes a CNF, WCNF or OPB file that convert made of an XCSP3 instance, and what
a solver printed for it. It checks the model against the clauses, and prints the
answer as solve does.`,
		Example: `  tandem convert queens.xml queens.cnf
  cadical queens.cnf | tandem decode queens.cnf -`,
		Args: operands("CNF", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return runDecode(cmd, args[0], args[1], json) },
	}
	cmd.Flags().BoolVar(&json, "json", false, "print one JSON object")
	return cmd
}

func runDecode(cmd *cobra.Command, formula, solverOutput string, json bool) error {
	if formula == "-" && solverOutput == "-" {
		return errors.New("only one of CNF and OUTPUT can be standard input")
	}
	a := &answer{out: cmd.OutOrStdout(), style: competitionStyle{}, start: time.Now()}
	if json {
		a.style = &jsonStyle{}
	}
	var err error
	a.problem, a.result, err = convert.Decode(cmd.Context(), formula, solverOutput)
	if err != nil {
		return err
	}
	a.style.improved(a, a.result.Solution)
	return a.style.finish(a)
}
