package encode

import (
	"context"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/encode/internal/translate"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/sat"
)

// search is one run of Solve.
type search struct {
	Options
	ctx     context.Context
	worker  *worker.Worker
	solver  sat.Solver
	model   *flat.Model
	clauses *translate.Translation
	// recorded holds the clauses that a proof refers to.
	recorded *dimacs.CNF
	readings []translate.Reading // by declared variable
	values   []int64

	reportedAt int64
	// pause, if not nil, says when to break off a call of the solver.
	pause func() bool
}

// Solve translates a valid model into clauses and runs a SAT solver on them. It
// keeps the contract of [csp.Monitor]. A model whose formula would pass the size
// limit gets a *csp.Error that wraps csp.ErrTooLarge.
func Solve(ctx context.Context, m *csp.Model, opts Options, monitor csp.Monitor) error {
	s := &search{Options: opts, ctx: ctx, worker: worker.Start(ctx, monitor)}
	if err := s.start(m); err != nil {
		return err
	}
	defer s.report()
	var err error
	if s.model.Objective != nil {
		err = s.optimise()
	} else {
		err = s.enumerate()
	}
	if err == nil && s.recorded != nil {
		err = dimacs.Write(s.ProofCNF, s.recorded)
	}
	return err
}

func (s *search) start(m *csp.Model) error {
	err := s.checkEncoding()
	if err != nil {
		return err
	}
	s.solver, err = sat.New(s.Solver, sat.Config{
		Seed: s.Seed, Threads: s.Threads, Proof: s.Proof, BinaryProof: s.BinaryProof,
		Spend: s.spendSolving, Reserve: s.worker.Reserve,
	})
	if err != nil {
		return err
	}
	if s.ProofCNF != nil {
		s.recorded = &dimacs.CNF{}
	}
	if s.model, err = s.worker.Lowered(m, s.preparation(), needs); err != nil {
		return err
	}
	if s.clauses, err = translate.New(s.model, s.config(m, s.add, s.worker.Meter)); err != nil {
		return err
	}
	s.readings = readingsOf(s.model, s.clauses)
	s.values = make([]int64, len(s.readings))
	s.report()
	return nil
}

func readingsOf(m *flat.Model, t *translate.Translation) []translate.Reading {
	readings := make([]translate.Reading, len(m.Declared))
	for i, v := range m.Declared {
		readings[i] = t.Reading(v)
	}
	return readings
}

func (s *search) add(clause []dimacs.Lit) {
	s.solver.Add(clause...)
	if s.recorded != nil {
		s.recorded.Add(clause...)
	}
}

func (s *search) work() int64 { return s.worker.Meter.Total() }

func (s *search) spendSolving(work int64) bool {
	const workPerReport = 100_000_000
	if s.work()-s.reportedAt > workPerReport {
		s.report()
	}
	return s.worker.Meter.Spend(work) && (s.pause == nil || !s.pause())
}

func (s *search) report() {
	s.reportedAt = s.work()
	reportSizes(s.clauses, s.worker.Monitor.Stat)
	sat.Stats(s.solver, s.worker.Monitor.Stat)
}

// decide runs the solver, and reports the solution that it finds. The status is
// Unknown after a pause.
func (s *search) decide(assumptions ...dimacs.Lit) (dimacs.Status, error) {
	status, err := s.solver.Solve(s.ctx, assumptions...)
	switch {
	case err != nil || status == dimacs.Unsatisfiable:
		return status, err
	case status == dimacs.Satisfiable:
		for i, r := range s.readings {
			s.values[i] = r.Value(s.solver.Value)
		}
		if !s.Enumerate {
			s.report()
		}
		if !s.worker.Monitor.Found(s.values) {
			s.worker.Meter.Stop(csp.ErrStopped)
		}
	}
	const workPerVariable = 20
	s.worker.Meter.Add(workPerVariable * s.clauses.Vars)
	s.worker.Meter.Flush()
	return status, s.worker.Meter.Err()
}

// enumerate forbids each solution once it is reported. Without Options.Enumerate,
// the first one ends the search.
func (s *search) enumerate() error {
	for i, v := range s.model.Declared {
		if s.Enumerate {
			s.clauses.Spell(v, s.readings[i].Base, s.solver.Freeze)
		}
	}
	var clause []dimacs.Lit
	for {
		status, err := s.decide()
		switch {
		case err != nil || status == dimacs.Unsatisfiable:
			return err
		case status == dimacs.Unknown || !s.Enumerate:
			return csp.ErrStopped
		}
		clause = append(clause[:0], logic.False)
		for i, v := range s.model.Declared {
			clause = s.clauses.AppendDiffers(clause, v, s.values[i])
		}
		s.add(clause)
	}
}
