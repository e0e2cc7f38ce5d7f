// Package veripb proves an answer to an OPB or WCNF file again, in the format 3.0 of the
// checker VeriPB.
//
// It is told the answer, so it has no need to look for solutions. A few searches take turns and
// write to one proof, and the first to reach the answer's bound ends it. They use no presolve
// and no encoding, so each step is about the file's own constraints.
package veripb

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/tandem-csp/tandem/internal/search/params"
)

// Claim says that a file has no solution that is better than Best or, if that is nil, none at all.
// With a Bound, it says only that no solution's cost is better than that.
type Claim struct {
	// Best has the value of each variable. It must be a solution, and not beyond Bound.
	Best  []int64
	Bound *int64
	// Enough, if not nil, is asked now and then whether to settle for a weaker Bound.
	Enough func() bool
}

// counterexample is the error of a search that has found a solution which the claim rules out.
type counterexample []int64

func (counterexample) Error() string { return "a solution contradicts the claim" }

// infinite is the bound of a formula without solutions.
const infinite = math.MaxInt64

// bound is a least value of the objective, with the constraint that implies it.
type bound struct {
	value int64
	id    id
}

// task is a claim in the terms of the formula, whose objective is minimised.
type task struct {
	*Formula
	log   log
	tuned params.Values
	// goal is the bound to prove. If enough is not nil, it may ask to settle for less.
	goal   int64
	enough func() bool
	// solution is nil without one. The constraint improving asks for less than its cost.
	solution  []literal
	cost      int64
	improving id
	// trivial is the bound that needs no search.
	trivial bound
}

// Prove writes a proof, and returns the claim that it shows. Only a formula with an objective takes
// a claim of a solution or a bound. For a false claim it returns a solution instead. Then, as after
// an error, what was written is of no use. If ctx ends, the error is its cause.
func Prove(ctx context.Context, f *Formula, claim Claim, w io.Writer) (shown Claim, solution []int64, err error) {
	t := &task{Formula: f, log: log{newProof(w, f), f.names}, tuned: params.FromContext(ctx)}
	t.begin(claim.Best)
	t.aimAt(claim)
	proved, err := t.race(ctx)
	if found, is := errors.AsType[counterexample](err); is {
		return Claim{}, found, nil
	} else if err != nil {
		return Claim{}, nil, err
	}
	// What the searches derive holds only for solutions that are better than the one logged.
	proved.value = min(proved.value, t.cost)
	t.conclude(proved)
	if shown.Best = claim.Best; proved.value < t.cost {
		shown.Bound = new(t.oriented(proved.value))
	}
	return shown, nil, t.log.flush()
}

// oriented turns a cost of the file into one of the formula, and back.
func (t *task) oriented(cost int64) int64 {
	if t.maximize {
		return -cost
	}
	return cost
}

// begin writes the header, and the solution if there is one.
func (t *task) begin(values []int64) {
	g := &t.log
	g.text("pseudo-Boolean proof version 3.0\nf")
	g.number(int64(len(t.constraints)))
	g.endLine()
	if t.cost = infinite; values != nil {
		t.solution = t.assignment(values)
		t.cost = t.objective.value(func(l literal) bool { return t.solution[variable(l)] == l })
		g.text("soli")
		g.solution(t.solution)
		t.improving = g.added()
	}
	if t.objective != nil {
		t.trivial = bound{t.objective.constant, g.rup(inequality{})}
	}
}

func (t *task) aimAt(claim Claim) {
	if t.goal = t.cost; claim.Bound == nil {
		return
	}
	t.enough = claim.Enough
	// A bound that not even the sum of all terms reaches says that there is no solution.
	if goal := t.oriented(*claim.Bound); goal <= t.objective.value(func(literal) bool { return true }) {
		t.goal = goal
	}
}

// refutedBy returns a search's solution as an error, if the goal rules it out.
func (t *task) refutedBy(s *search) error {
	if t.objective != nil && t.objective.value(s.holds) >= t.goal {
		return nil
	}
	values := make(counterexample, len(t.names)-1-len(t.softClauses))
	for i := range values {
		if s.holds(positive(i + 1)) {
			values[i] = 1
		}
	}
	return values
}

// conclude ends the proof.
func (t *task) conclude(lower bound) {
	g := &t.log
	orInfinite := func(value int64) {
		if value == infinite {
			g.text(" INF")
		} else {
			g.number(value)
		}
	}
	g.text("output NONE;\nconclusion")
	if t.objective == nil {
		g.text(" UNSAT :")
		g.number(int64(lower.id))
	} else {
		g.text(" BOUNDS")
		orInfinite(lower.value)
		g.text(" :")
		g.number(int64(lower.id))
		orInfinite(t.cost)
	}
	// With --unchecked-deletion, VeriPB counts only a solution that stands here.
	if t.solution != nil && t.hasNames() {
		g.text(" :")
		g.solution(t.solution)
	}
	g.text(";\nend pseudo-Boolean proof;\n")
}
