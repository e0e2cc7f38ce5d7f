package convert

import (
	"context"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/opb"
)

// toClauses encodes a model, and puts the variable map in the comments.
func toClauses(ctx context.Context, m *csp.Model, o Options) (c *Conversion, err error) {
	c = &Conversion{}
	options := encode.Options{Encoding: o.Encoding, NoPresolve: o.NoPresolve, Memory: machine.NewBudget(o.Memory).Data()}
	if o.Format == CNF && o.Bound == nil && m.Objective != nil {
		options.Enumerate = true
		c.Warning = "the objective is left out of the CNF; keep it with a .wcnf output, or with --bound"
	}
	var f *encode.Formula
	if o.Bound != nil {
		f, err = encode.TranslateBounded(ctx, m, *o.Bound, options)
	} else {
		f, err = encode.Translate(ctx, m, options)
	}
	if err != nil {
		return nil, err
	}
	comments, err := variableMap{model: m, readings: f.Variables, bound: o.Bound, offset: f.Penalty.Base}.lines(o.Format)
	if err != nil {
		return nil, err
	}
	c.Stats, c.write = f.Stats, clauseWriter(o.Format, &dimacs.File{CNF: f.CNF, Comments: comments}, f.Penalty)
	return c, nil
}

// clauseWriter writes hard clauses and, except in CNF, a penalty. It adds the
// penalty's clauses to f.
func clauseWriter(format string, f *dimacs.File, penalty encode.Reading) func(io.Writer) error {
	switch format {
	case CNF:
		return (&dimacs.Extended{File: f}).Write
	case OPB:
		return func(w io.Writer) error { return opb.Write(w, pseudoBoolean(f.CNF, penalty), f.Comments...) }
	}
	weights := append([]uint64{}, slices.Repeat([]uint64{dimacs.Hard}, f.Len())...)
	for i, l := range penalty.Lits {
		f.Add(-l)
		weights = append(weights, uint64(penalty.Weights[i]))
	}
	return weightedWriter(format, &dimacs.Extended{File: f, Weights: weights})
}

func weightedWriter(format string, f *dimacs.Extended) func(io.Writer) error {
	if format == OldWCNF {
		return f.WriteWithTop
	}
	return f.Write
}

func pseudoBoolean(f *dimacs.CNF, penalty encode.Reading) *csp.Model {
	m := encode.FromCNF(f)
	if len(penalty.Lits) == 0 {
		return m
	}
	m.Objective = &csp.Objective{Coeffs: csp.Ints(penalty.Weights...)}
	for _, l := range penalty.Lits {
		var literal csp.Expr = m.Vars[l.Var()-1]
		if l < 0 {
			literal = csp.Not.Of(literal)
		}
		m.Objective.List = append(m.Objective.List, literal)
	}
	return m
}
