package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/compare/internal/process"
	"github.com/tandem-csp/tandem/csp"
)

// signalLag is how much sooner than we a solver may hear that the task is being
// ended. Its early answer must not pass for a finished run.
const signalLag = 500 * time.Millisecond

var statuses = map[judge.Outcome]string{
	judge.Satisfiable:   statusSat,
	judge.Unsatisfiable: statusUnsat,
	judge.Optimal:       statusOptimal,
	judge.Unsupported:   statusUnsupported,
}

// execute does a run and stores it, unless ctx ends first.
func (c *Campaign) execute(ctx context.Context, s store, r run) error {
	o := outcome{Status: statusUnreadable}
	in, err := judge.Open(ctx, r.Instance.Path)
	if err != nil {
		o.Evidence = err.Error()
	} else {
		defer in.Close()
		answer, err := c.answer(ctx, s, r, in)
		if err != nil {
			return err
		}
		o = outcomeOf(answer, in.Objective())
		o.origin = c.originOf(r, answer.Output)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return s.save(r, o)
}

func (c *Campaign) answer(ctx context.Context, s store, r run, in *judge.Instance) (judge.Answer, error) {
	if r.Claimant != nil {
		return s.certify(ctx, r, in)
	}
	a := judge.Run(ctx, judge.Solver{Name: r.Solver.Name, Command: r.command(c.Tandem)}, in, judge.Limits{Time: r.Limits.time(), Memory: r.Limits.Memory})
	if !a.Decided() && a.Seconds == 0 && len(a.Faults) == 0 {
		return a, errors.New(r.Instance.Name + ": " + a.Note)
	}
	if c.onNode && !a.Decided() && a.Seconds < r.Limits.Seconds {
		time.Sleep(signalLag)
	}
	return a, nil
}

func (r run) command(tandem string) string {
	if r.Solver.Engine == "" {
		return r.Solver.Command
	}
	command := fmt.Sprintf("%s solve --engine %s --threads 1", process.Join(tandem), r.Solver.Engine)
	if r.Limits.Memory > 0 {
		command += fmt.Sprintf(" --memory %dB", r.Limits.Memory)
	}
	return command + " {file}"
}

func outcomeOf(a judge.Answer, objective *csp.Objective) outcome {
	o := outcome{
		Status: cmp.Or(statuses[a.Outcome], statusUnknown), Checked: a.Solved, Cost: a.Cost, Certified: a.Certified,
		Wall: a.Seconds, CPU: a.CPUSeconds, Peak: a.PeakMemory, Evidence: a.Note,
	}
	if a.Outcome == judge.Optimal {
		o.solution = a.Values
	}
	if objective != nil {
		o.Sense, o.Reversed = "min", objective.Reversed
		if objective.Maximize {
			o.Sense = "max"
		}
	}
	for _, step := range a.Trace {
		o.Trace = append(o.Trace, improvement{step.Seconds, step.Cost})
	}
	if len(a.Faults) > 0 {
		o.Fault, o.Evidence = string(a.Faults[0].Kind), a.Faults[0].Evidence
	}
	return o
}

func (o outcome) claim() judge.Outcome {
	for claim, status := range statuses {
		if status == o.Status {
			return claim
		}
	}
	return judge.Unknown
}

// answersOf returns the runs on one instance for a cross-check, with the objective's directions.
func answersOf(solvers []solver, row []outcome) (objective *csp.Objective, answers []judge.Answer) {
	for i, o := range row {
		answers = append(answers, judge.Answer{Solver: solvers[i].Name, Outcome: o.claim(), Solved: o.Checked, Cost: o.Cost})
		objective = cmp.Or(o.objective(), objective)
	}
	return objective, answers
}

// forgetUnstarted drops the runs whose solver could not be started, which may be
// there by now.
func (s store) forgetUnstarted(runs []run) error {
	for _, r := range runs {
		o, err := s.load(r)
		if err == nil && o.Fault == string(judge.Missing) {
			err = os.Remove(s.runPath(r))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
