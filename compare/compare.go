// Package compare holds solvers against each other: Tandem's engines, plain
// enumeration, and any program that prints the lines of the solver competitions.
// It finds wrong answers on given files or on random ones, and shrinks the
// instances that show them.
package compare

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
)

// Options says who runs, and how.
type Options struct {
	Solvers []Solver
	// Engines names configurations from [Engines]. Empty means a usual choice.
	Engines []string
	// Timeout bounds each run, and Memory its bytes. 0 is no time limit, and no
	// memory limit for programs.
	Timeout time.Duration
	Memory  int64
	// Threads is how many threads each of our engines may use. 0 means 1. Set gives
	// them tunables, as in solve.Options.
	Threads int
	Set     map[string]string
	// Count compares the numbers of solutions too. A program's command must then
	// make it enumerate and print "d FOUND SOLUTIONS n".
	Count bool
	// Certify backs a claim that there is no solution, or no better one, with a checked
	// proof: DRAT for a formula of clauses, and otherwise a certificate.
	Certify bool
	// Metamorphic runs each solver a second time, on the instance renamed,
	// reordered and with implied constraints added.
	Metamorphic bool
	// Ignore lists kinds of fault that are not reported, such as "crash".
	Ignore []string

	// easy says that the instances are so small that a time-out of ours is a fault.
	easy bool
}

// Answer is what one solver made of one instance. The manual's page on
// validation lists its fields.
type Answer = judge.Answer

// Fault is something that a solver did wrong: its Solver, Kind and Evidence.
type Fault = judge.Fault

// Verdict sums up a comparison.
type Verdict string

// The verdicts. Agreed takes a full answer from each program, and from at least
// two solvers that share no reasoning.
const (
	Agreed    Verdict = "agree"
	Undecided Verdict = "undecided"
	Faulty    Verdict = "fault"
)

// Report is the outcome of a comparison.
type Report struct {
	File    string   `json:"file"`
	Verdict Verdict  `json:"verdict"`
	Answers []Answer `json:"answers"`
	Faults  []Fault  `json:"faults,omitempty"`
	// Note says why the verdict is Undecided although several solvers have a full answer.
	Note string `json:"note,omitempty"`
}

// File runs the solvers one after another on a file. When ctx
// ends, the report has the answers so far.
func File(ctx context.Context, path string, o Options) (*Report, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	in, err := judge.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return examine(ctx, in, o.sides(usualEngines), o), nil
}

// examine runs the sides, after enumeration where that is quick, and judges them.
func examine(ctx context.Context, in *judge.Instance, sides []side, o Options) *Report {
	r := &Report{File: in.Name, Verdict: Undecided, Answers: []Answer{}}
	sides = slices.DeleteFunc(slices.Concat([]side{enumeration()}, sides), func(s side) bool { return !s.takes(in) })
	for _, s := range sides {
		if ctx.Err() == nil {
			r.Answers = append(r.Answers, s.answer(ctx, in, o))
		}
	}
	unproved := false
	if o.Certify {
		r.Answers, unproved = withProof(ctx, in, r.Answers, o)
	}
	r.Faults = slices.DeleteFunc(append(judge.Faults(in.Objective(), r.Answers), hangs(sides, r.Answers, o)...), func(f Fault) bool {
		return slices.Contains(o.Ignore, string(f.Kind))
	})
	if len(r.Faults) > 0 {
		r.Verdict = Faulty
	} else if ctx.Err() == nil && !unproved {
		r.conclude(in, sides, o)
	}
	return r
}

// conclude speaks of agreement if enough sides have a full answer.
func (r *Report) conclude(in *judge.Instance, sides []side, o Options) {
	var full []Answer
	var names []string
	for i, s := range sides {
		a := r.Answers[i]
		countable := o.Count && s.counts(in)
		if a.Decided() && (!countable || a.Count != "") {
			full, names = append(full, a), append(names, a.Solver)
		} else if s.program {
			return
		}
	}
	// A certificate shares nothing with any solver, but says nothing of a count.
	if last := len(r.Answers) - 1; last >= len(sides) && isModel(in) && !o.Count {
		full = append(full, r.Answers[last])
	}
	if judge.Independent(full) >= 2 {
		r.Verdict = Agreed
	} else if len(full) >= 2 {
		r.Note = "the answers of " + strings.Join(names, ", ") + " rest on shared reasoning"
	}
}

// hangs blames each of our engines that ran out of time on an easy instance.
func hangs(sides []side, answers []Answer, o Options) (faults []Fault) {
	sides = append(slices.Clip(sides), prover())
	for i, a := range answers {
		if o.easy && !sides[i].program && !sides[i].slow && a.Outcome == judge.TimedOut {
			faults = append(faults, Fault{Solver: a.Solver, Kind: judge.Hang, Evidence: "it reached the time limit on a tiny instance"})
		}
	}
	return faults
}
