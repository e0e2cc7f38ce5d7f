package judge

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tandem-csp/tandem/compare/internal/process"
	"github.com/tandem-csp/tandem/solve"
)

// Solver is a program that prints the lines of the solver competitions.
type Solver struct {
	Name string `json:"name"`
	// Command is split into words, and no shell sees it. {file} stands for the
	// instance as stored, and {plain} for a decompressed copy.
	Command string `json:"command"`
}

// Limits bounds a run.
type Limits = process.Limits

// Run runs a program on an instance, and checks the solutions that it prints.
// The answer has the count that the program claims after a complete search.
func Run(ctx context.Context, s Solver, in *Instance, limits Limits) Answer {
	a := Answer{Solver: s.Name, Outcome: Unknown}
	words, err := process.Split(s.Command)
	if err != nil {
		Fail(&a, Missing, "%v", err)
		return a
	}
	words, seen, err := in.arguments(words)
	if err != nil {
		a.Note = "the instance could not be written for it: " + err.Error()
		return a
	}
	r, err := process.Run(ctx, words, limits)
	if err != nil {
		Fail(&a, Missing, "cannot be started: %v", err)
		return a
	}
	a.Reasoning = []string{"program " + s.Command}
	a.Seconds, a.CPUSeconds, a.PeakMemory = r.Wall.Seconds(), r.CPU.Seconds(), r.PeakMemory
	a.Output, a.Trace = slices.Concat(r.Output, r.Errors), trace(r.Costs)
	a.interpret(r, seen)
	if r.Strays {
		a.Faults = append(a.Faults, Fault{s.Name, Strays, "it left processes running, which were killed"})
	}
	return a
}

func (a *Answer) interpret(r *process.Result, p *solve.Problem) {
	if r.Stop == process.OutputLimit {
		Fail(a, Flood, "it printed more than %d MiB", process.MaxOutput>>20)
		return
	}
	stated, err := a.read(r.Output, p)
	switch {
	case r.Stop != process.NotStopped:
		a.stopped(r, err)
	case a.Outcome == Failed || a.Outcome == Unsupported:
	case !r.State.Exited() || !r.State.Success() && (!stated || err != nil && !usualExit(r.State.ExitCode())):
		Fail(a, Crash, "%v%s", r.State, lastWords(r))
	case err != nil:
		Fail(a, Rubbish, "%v", err)
	case !stated:
		Fail(a, Rubbish, "no status line%s", lastWords(r))
	}
}

// usualExit reports whether SAT and MaxSAT solvers end with this status when all is well.
func usualExit(status int) bool { return status == 10 || status == 20 || status == 30 }

// stopped settles the answer of a program that met a limit. Its output may end
// in mid-line, which is no fault.
func (a *Answer) stopped(r *process.Result, unreadable error) {
	outcome := TimedOut
	switch a.Count = ""; r.Stop {
	case process.MemoryLimit:
		outcome, a.Note = TooLarge, "passed the memory limit"
	case process.Interrupted:
		outcome, a.Note = Unknown, "interrupted"
	default:
		a.Note = "reached the time limit"
	}
	if r.Killed {
		a.Note += "; it hung, and was killed"
	}
	if a.Outcome == Unknown || unreadable != nil && a.Outcome != Failed {
		a.Outcome = outcome
	}
}

func trace(lines []process.Line) []Improvement {
	var improvements []Improvement
	for _, line := range lines {
		text := strings.TrimSpace(line.Text) + " "
		number := text[:strings.IndexFunc(text, func(r rune) bool { return r != '-' && !unicode.IsDigit(r) })]
		if cost, err := strconv.ParseInt(number, 10, 64); err == nil {
			improvements = append(improvements, Improvement{cost, line.At.Seconds()})
		}
	}
	return improvements
}
