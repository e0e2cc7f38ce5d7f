package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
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
		limits := judge.Limits{Time: time.Duration(r.Limits.Seconds * float64(time.Second)), Memory: r.Limits.Memory}
		answer := judge.Run(ctx, judge.Solver{Name: r.Solver.Name, Command: r.command(c.Tandem)}, in, limits)
		if !answer.Decided() && answer.Seconds == 0 && len(answer.Faults) == 0 {
			return errors.New(r.Instance.Name + ": " + answer.Note)
		}
		if c.onNode && !answer.Decided() && answer.Seconds < r.Limits.Seconds {
			time.Sleep(signalLag)
		}
		o = outcomeOf(answer, in.Objective())
		o.origin = c.originOf(r, answer.Output)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return s.save(r, o)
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
		Status: cmp.Or(statuses[a.Outcome], statusUnknown), Checked: a.Solved, Cost: a.Cost,
		Wall: a.Seconds, CPU: a.CPUSeconds, Peak: a.PeakMemory, Evidence: a.Note,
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

// crossCheck marks the runs on one instance whose claims another run refutes.
func crossCheck(solvers []solver, row []outcome) {
	var objective *csp.Objective
	answers := make([]judge.Answer, len(row))
	for i, o := range row {
		answers[i] = judge.Answer{Solver: solvers[i].Name, Solved: o.Checked, Cost: o.Cost}
		for claim, status := range statuses {
			if status == o.Status {
				answers[i].Outcome = claim
			}
		}
		objective = cmp.Or(o.objective(), objective)
	}
	for _, fault := range judge.Faults(objective, answers) {
		i := slices.IndexFunc(solvers, func(s solver) bool { return s.Name == fault.Solver })
		row[i].Fault, row[i].Evidence = string(fault.Kind), fault.Evidence
	}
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
