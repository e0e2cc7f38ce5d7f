package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/solve"
)

// proofFlags asks solve for a proof, and holds its files until they are whole.
type proofFlags struct {
	path, cnfPath string
	files         []*output.File
	// lrat is nil unless the solver's DRAT is to become LRAT.
	lrat *lratProof
}

func (f *proofFlags) add(cmd *cobra.Command, options *solve.Options) {
	cmd.Flags().StringVar(&f.path, "proof", "", "write a proof of unsatisfiability or optimality to `FILE`: LRAT if it ends in .lrat, else DRAT")
	cmd.Flags().BoolVar(&options.BinaryProof, "binary-proof", false, "write the proof in binary")
	cmd.Flags().StringVar(&f.cnfPath, "proof-cnf", "", "for XCSP3, write the CNF that the proof refutes to `FILE` (default: the proof's name plus .cnf)")
}

// open connects the options to the files. The program's end removes those that
// finish has not kept.
func (f *proofFlags) open(p *solve.Problem, options *solve.Options) (err error) {
	if f.path == "" {
		if f.cnfPath != "" || options.BinaryProof {
			return errors.New("--binary-proof and --proof-cnf go with --proof")
		}
		return nil
	}
	if f.cnfPath == f.path {
		return errors.New("--proof and --proof-cnf name one file")
	}
	if forVeriPB(f.path) {
		return fmt.Errorf("%s: --proof writes DRAT and LRAT, not VeriPB; for OPB and WCNF, --certificate does", f.path)
	}
	if output.Extension(f.path) == ".frat" {
		return fmt.Errorf("%s: Tandem writes DRAT and LRAT proofs, not FRAT", f.path)
	}
	options.Proof, err = f.create(f.path, p.Name)
	if err == nil && p.Model != nil {
		options.ProofCNF, err = f.create(cmp.Or(f.cnfPath, f.path+".cnf"), p.Name)
	}
	if err == nil && output.Extension(f.path) == ".lrat" {
		f.lrat, err = divertToLRAT(p, options, f.path)
	}
	return err
}

func (f *proofFlags) create(path, instance string) (io.Writer, error) {
	if path == "-" || output.SameFile(instance, path) {
		return nil, fmt.Errorf("%s: a proof needs a file of its own", path)
	}
	file, err := output.Create(path)
	f.files = append(f.files, file)
	return file, err
}

// finish keeps the files if the search ended in a refutation.
func (f *proofFlags) finish(ctx context.Context, status csp.Status) error {
	if status != csp.Unsatisfiable && status != csp.Optimal {
		return nil
	}
	if f.lrat != nil {
		if err := f.lrat.write(ctx); err != nil {
			return err
		}
	}
	for _, file := range f.files {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}
