// Package prove shows a claim again, by a search that writes a certificate.
//
// It shares the solver and the propagators with the hybrid engine, but neither lowering,
// presolve nor the strategies. It states the checker's own terms instead (package pose), so
// that there is no gap between the model and what is searched. docs/engines/proving.md is the
// overview.
package prove

import (
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/proof/record"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Job is a claim about a valid model: that no solution is better than Best, which may be nil,
// or else that none is better than Bound.
type Job struct {
	Model *csp.Model
	Best  []int64
	Bound *int64
	// Enough, if not nil, ends the search for a Bound. The certificate then has a weaker one.
	Enough func() bool

	Params params.Values
	Meter  *work.Meter
	// Memory is about the most bytes to use. 0 means no limit.
	Memory int64
}

// Outcome is what came of a job.
type Outcome struct {
	// Bound is the one that the certificate shows, if the job has one.
	Bound int64
	// Counterexample, if not nil, is an assignment that the search could not rule out, though
	// the claim does. Then there is no certificate.
	Counterexample []int64
	Conflicts      int64
}

// Run proves a job's claim, and writes the certificate.
func Run(job Job, out io.Writer) (outcome Outcome, err error) {
	err = kernel.Guard(func() error {
		return work.Run(func() error { return job.run(out, &outcome) })
	})
	if fault, ok := errors.AsType[kernel.Fault](err); ok {
		err = &csp.Error{Err: fmt.Errorf("%w for a certificate: %w", csp.ErrTooLarge, fault)}
	}
	return outcome, err
}

func (job Job) run(out io.Writer, outcome *Outcome) error {
	g := kernel.NewGraph(job.Model)
	state, w := kernel.NewState(g), record.NewWriter(out, g)
	for k := range job.Model.Constraints {
		size := g.Len()
		state.Require(k)
		w.Require(k)
		job.Meter.Charge(int64(1000 * (1 + g.Len() - size)))
	}
	if job.Best != nil {
		if err := state.Solution(job.Best); err != nil {
			return err
		}
		w.Solution(job.Best)
	}
	if !state.Refuted() {
		solver := lcg.New(job.Meter, job.Params)
		solver.MemoryLimit = job.Memory
		m := pose.New(solver, g, state)
		j := journal.New(m)
		solver.Record(j)
		m.Build()
		j.EndModel()
		outcome.Counterexample = newSearch(job, m, j).run()
		if outcome.Conflicts = solver.Conflicts; outcome.Counterexample != nil {
			return nil
		}
		j.Write(w, job.Meter)
	}
	switch {
	case job.Bound != nil:
		least := *job.Bound * g.Sign(0)
		if !state.Refuted() {
			least = min(least, state.Domain(g.Costs()[0]).Min())
		}
		outcome.Bound = least * g.Sign(0)
		return w.Bound(least)
	case !state.Refuted():
		return journal.Unjustified("the steps end in no contradiction")
	case job.Best != nil:
		return w.Optimal()
	}
	return w.Unsatisfiable()
}
