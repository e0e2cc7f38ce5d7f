package solve

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
)

func init() {
	engines["sat"] = func(ctx context.Context, j job, monitor csp.Monitor) error {
		return encode.Solve(ctx, j.model, encode.Options{
			Encoding: j.Encoding, NoPresolve: j.NoPresolve, Memory: j.Memory, Enumerate: j.enumerate,
			Solver: j.SATSolver, Seed: j.Seed, Threads: j.Threads,
			Proof: j.Proof, ProofCNF: j.ProofCNF, BinaryProof: j.BinaryProof,
		}, monitor)
	}
}
