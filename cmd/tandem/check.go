package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/sat/drat"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

func init() { commands["check"] = checkCommand }

type checkReport struct {
	OK     bool         `json:"ok"`
	Cost   []int64      `json:"cost,omitempty"`
	Faults []checkFault `json:"faults,omitempty"`
	// Proved is what a certificate shows: "unsatisfiable", "optimal" or "bound".
	Proved  string `json:"proved,omitempty"`
	Bound   *int64 `json:"bound,omitempty"`
	inWords string
}

type checkFault struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Message string `json:"message"`
	// Label is what the model's author says about the violated constraint.
	Label string `json:"label,omitempty"`
}

// proofCheck names the proof to check and the LRAT to make of it, or else the certificate.
type proofCheck struct {
	path, lratPath, certificate string
	binary                      bool
}

func checkCommand() *cobra.Command {
	var proof proofCheck
	var asJSON bool
	var within limits
	cmd := &cobra.Command{
		Use:   "check INSTANCE [SOLUTION]",
		Short: "Check a solution, a certificate, or a proof that a formula has no model",
		Long: `Check prints OK and the cost, or else each fault and ends with status 1.
SOLUTION is an instantiation, a model, any solver's whole output, or that of solve
in any style; "-" is standard input. Every solution in it is checked, and so is
any cost it claims. With --certificate it also says what is proved, or else
names the first step that fails.`,
		Example: `  tandem check queens.xml solution.xml
  tandem solve queens.xml | tandem check queens.xml -
  tandem check bakery.xml --certificate bakery.cert
  tandem check formula.cnf --proof formula.drat --lrat formula.lrat
  cadical formula.cnf - | tandem check formula.cnf --proof -`,
		Args: func(cmd *cobra.Command, args []string) error {
			if proof.path == "" && proof.lratPath != "" || proof.lratPath == "" && proof.binary {
				return errors.New("--lrat goes with --proof, and --binary-proof with --lrat")
			}
			switch {
			case proof.path != "" && proof.certificate != "":
				return errors.New("give either --proof or --certificate")
			case proof.path != "":
				return operands("one CNF when --proof is given")(cmd, args)
			case proof.certificate != "":
				return operands("one INSTANCE when --certificate is given")(cmd, args)
			}
			return operands("INSTANCE", "SOLUTION")(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, cancel := within.impose(cmd.Context())
			defer cancel()
			report, err := untilLimit(ctx, func() (checkReport, error) { return runCheck(ctx, cmd, args, proof) })
			if err != nil {
				return err
			}
			return report.print(cmd.OutOrStdout(), asJSON)
		},
	}
	cmd.Flags().StringVar(&proof.certificate, "certificate", "", "check this `FILE` of solve --certificate instead of a solution")
	cmd.Flags().StringVar(&proof.path, "proof", "", "check this DRAT or LRAT `FILE` instead of a solution")
	cmd.Flags().StringVar(&proof.lratPath, "lrat", "", "write the part of a DRAT proof that is needed to `FILE`, as LRAT")
	cmd.Flags().BoolVar(&proof.binary, "binary-proof", false, "write the LRAT in binary")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	addFormatFlag(cmd)
	within.add(cmd)
	return cmd
}

func runCheck(ctx context.Context, cmd *cobra.Command, args []string, proof proofCheck) (report checkReport, err error) {
	open, path := input.OpenProof, cmp.Or(proof.path, proof.certificate)
	if path == "" {
		open, path = input.Open, args[1]
	}
	if args[0] == "-" && path == "-" {
		return report, errors.New("only one of the two files can be standard input")
	}
	p, err := load(ctx, cmd, args[0])
	if err != nil {
		return report, err
	}
	f, err := open(path)
	if err != nil {
		return report, err
	}
	defer f.Close()
	f.Watch(ctx)
	switch {
	case proof.path != "":
		err = report.checkProof(ctx, p, f, proof)
	case proof.certificate != "":
		err = report.checkCertificate(ctx, p, f)
	default:
		err = report.checkAnswer(p, f)
	}
	return report, err
}

func (r *checkReport) checkAnswer(p *solve.Problem, f *input.File) error {
	text, err := readWhole(f)
	if err != nil {
		return err
	}
	switch own, err := readPrinted(f.Name, text, p); {
	case err != nil:
		return err
	case own != nil && p.CNF != nil:
		return r.checkModels(p.CNF, f.Name, own.forFormula(p.CNF))
	case own != nil:
		return r.checkSolutions(p, f.Name, own.forModel(p.Model))
	case p.CNF != nil:
		answer, err := dimacs.ReadAnswer(f.Name, bytes.NewReader(text))
		if err != nil {
			return err
		}
		return r.checkModels(p.CNF, f.Name, answer)
	}
	answer, err := p.ReadAnswer(f.Name, bytes.NewReader(text))
	if err != nil {
		return err
	}
	return r.checkSolutions(p, f.Name, answer)
}

func (r *checkReport) checkProof(ctx context.Context, p *solve.Problem, f *input.File, proof proofCheck) (err error) {
	if p.CNF == nil {
		return fmt.Errorf("%s: --proof needs a DIMACS formula of clauses alone", p.Name)
	}
	switch {
	case proof.lratPath == "":
		_, err = drat.Check(ctx, p.CNF.CNF, f.Name, f)
	case proof.lratPath == "-" || output.SameFile(p.Name, proof.lratPath) || output.SameFile(proof.path, proof.lratPath):
		err = fmt.Errorf("%s: a proof needs a file of its own", proof.lratPath)
	default:
		err = output.Write(proof.lratPath, func(w io.Writer) error {
			_, err := drat.Trim(ctx, p.CNF.CNF, f.Name, f, w, proof.binary)
			return err
		})
	}
	if rejection, ok := errors.AsType[*drat.Rejection](err); ok {
		r.Faults = []checkFault{{Message: rejection.Error()}}
		return nil
	}
	return err
}

func (r *checkReport) checkModels(formula *dimacs.File, name string, answer *dimacs.Answer) error {
	switch {
	case len(answer.Models) == 0 && answer.Status != dimacs.Satisfiable:
		return fmt.Errorf("%s: there is no model to check", name)
	case len(answer.Models) == 0:
		r.Faults = []checkFault{{File: name, Message: "the status is SATISFIABLE, but no model is given"}}
	case answer.Status == dimacs.Unsatisfiable:
		r.Faults = []checkFault{{File: name, Message: "the status is UNSATISFIABLE, but a model is given"}}
	}
	for _, model := range answer.Models {
		for i, clause := range formula.Violated(model) {
			r.Faults = append(r.Faults, checkFault{File: formula.Name, Line: formula.Line(i), Message: fmt.Sprintf("clause %d %v has no true literal", i+1, clause)})
		}
	}
	return nil
}

func (r *checkReport) checkSolutions(p *solve.Problem, name string, answer *xcsp.Answer) error {
	for _, violation := range answer.Check(p.Model) {
		fault := checkFault{File: p.Name, Line: violation.Line, Message: violation.Message}
		if violation.Line == 0 {
			fault.File = name
		}
		if violation.Constraint != nil {
			fault.Label = violation.Constraint.Where().Label.String()
		}
		r.Faults = append(r.Faults, fault)
	}
	switch last := len(answer.Solutions) - 1; {
	case r.Faults != nil:
	case last < 0 && p.Format() != "xcsp3":
		return fmt.Errorf("%s: there is no model to check", name)
	case last < 0:
		return &csp.Error{File: name, Err: errors.New("there is no <instantiation> to check")}
	case p.Model.Objective != nil:
		r.Cost = p.Model.Objective.Cost(answer.Solutions[last].Values)
	}
	return nil
}

func (r *checkReport) print(w io.Writer, asJSON bool) error {
	out := bufio.NewWriter(w)
	var err error
	switch r.OK = r.Faults == nil; {
	case asJSON:
		err = printJSON(out, r)
	case r.Cost != nil:
		fmt.Fprintln(out, "OK", formatCost(r.Cost))
	case r.OK:
		fmt.Fprintln(out, "OK")
	default:
		for _, f := range r.Faults {
			fmt.Fprintln(out, &csp.Error{File: f.File, Line: f.Line, Err: errors.New(f.Message)})
			if f.Label != "" {
				fmt.Fprintln(out, "  in", f.Label)
			}
		}
	}
	if r.inWords != "" && !asJSON {
		fmt.Fprintln(out, "proved:", r.inWords)
	}
	if err = errors.Join(err, out.Flush()); err == nil && !r.OK {
		return exitFault
	}
	return err
}
