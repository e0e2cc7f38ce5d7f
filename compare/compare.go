// Package compare holds solvers against each other: Tandem's engines, plain
// enumeration, and any program that prints the lines of the solver competitions.
// It finds wrong answers on given files or on random ones, and shrinks the
// instances that show them.
package compare

import (
	"context"
	"slices"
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
	// Count compares the numbers of solutions too. A program's command must then
	// make it enumerate and print "d FOUND SOLUTIONS n".
	Count bool
	// Certify backs a claim that there is no solution with a checked proof.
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
// two solvers that share no search.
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
}

// File runs the solvers one after another on an XCSP3 or DIMACS file. When ctx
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
	unsatisfiable := slices.ContainsFunc(r.Answers, func(a Answer) bool { return a.Outcome == judge.Unsatisfiable })
	certified := func() bool { return slices.ContainsFunc(r.Answers, func(a Answer) bool { return a.Certified }) }
	needsProof := o.Certify && unsatisfiable
	if needsProof && !certified() && ctx.Err() == nil {
		r.Answers = append(r.Answers, prover().answer(ctx, in, o))
	}
	r.Faults = slices.DeleteFunc(append(judge.Faults(in.Objective(), r.Answers), hangs(sides, r.Answers, o)...), func(f Fault) bool {
		return slices.Contains(o.Ignore, string(f.Kind))
	})
	switch {
	case len(r.Faults) > 0:
		r.Verdict = Faulty
	case ctx.Err() == nil && settled(in, sides, r.Answers, o) && (!needsProof || certified()):
		r.Verdict = Agreed
	}
	return r
}

// settled reports whether enough sides have a full answer to speak of agreement.
func settled(in *judge.Instance, sides []side, answers []Answer, o Options) bool {
	families := map[string]bool{}
	for i, s := range sides {
		a := answers[i]
		countable := o.Count && (!s.program || in.Objective() == nil)
		if a.Decided() && (!countable || a.Count != "") {
			families[s.family(in)] = true
		} else if s.program {
			return false
		}
	}
	return len(families) >= 2
}

// hangs blames each of our engines that ran out of time on an easy instance.
func hangs(sides []side, answers []Answer, o Options) (faults []Fault) {
	for i, a := range answers[:min(len(answers), len(sides))] {
		if o.easy && !sides[i].program && a.Outcome == judge.TimedOut {
			faults = append(faults, Fault{Solver: a.Solver, Kind: judge.Hang, Evidence: "it reached the time limit on a tiny instance"})
		}
	}
	return faults
}
