package compare

import (
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/drat"
	"github.com/tandem-csp/tandem/solve"
)

const proofSide = "proof"

// prover answers with a checked proof. With Certify, that of a model is a certificate, and
// starts from a standing claim among the earlier answers. Otherwise it is the engine sat's.
func prover(earlier ...Answer) side {
	return side{name: proofSide, run: func(ctx context.Context, in *judge.Instance, o Options) Answer {
		if o.Count = false; !o.Certify || !isModel(in) {
			return proveByClauses(ctx, in, o)
		}
		var claim Answer
		if i := judge.Standing(in.Objective(), earlier); i >= 0 {
			claim = earlier[i]
		} else if claim = runEngine(ctx, in, solve.Options{}, o); !judge.Claims(claim) {
			return claim
		}
		ctx, cancel := o.limit(ctx)
		defer cancel()
		return judge.Certify(ctx, in, claim, solve.Options{Threads: 1, Memory: o.Memory, Set: o.Set})
	}}
}

// withProof adds the prover's answer if a claim stands that it has not yet seen to, and reports
// whether one is then left without a proof.
func withProof(ctx context.Context, in *judge.Instance, answers []Answer, o Options) (_ []Answer, unproved bool) {
	stands := func() bool { return judge.Standing(in.Objective(), answers) >= 0 && !isCertified(answers) }
	tried := slices.ContainsFunc(answers, func(a Answer) bool { return a.Solver == proofSide })
	if stands() && !tried && ctx.Err() == nil {
		answers = append(answers, prover(answers...).answer(ctx, in, o))
	}
	return answers, stands()
}

func isCertified(answers []Answer) bool {
	return slices.ContainsFunc(answers, func(a Answer) bool { return a.Certified })
}

func proveByClauses(ctx context.Context, in *judge.Instance, o Options) Answer {
	var proof, formula bytes.Buffer
	options := solve.Options{Engine: "sat", Proof: &proof, BinaryProof: true}
	if isModel(in) {
		options.ProofCNF = &formula
	}
	a := runEngine(ctx, in, options, o)
	if a.Outcome != judge.Unsatisfiable {
		return a
	}
	ctx, cancel := o.limit(ctx)
	defer cancel()
	certify(ctx, &a, in, &formula, &proof)
	return a
}

// certify checks a proof against a DIMACS instance, or else against formula.
func certify(ctx context.Context, a *Answer, in *judge.Instance, formula, proof io.Reader) {
	var err error
	f := in.CNF
	if isModel(in) {
		f, err = dimacs.Read("formula", formula)
	}
	if err == nil {
		_, err = drat.Check(ctx, f.CNF, "proof", proof)
	}
	switch a.Certified = err == nil; {
	case a.Certified:
	case ctx.Err() != nil:
		a.Note = "the proof was not checked in time"
	default:
		judge.Fail(a, judge.BadProof, "%v", err)
	}
}
