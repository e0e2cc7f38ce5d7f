// Package drat checks DRAT and LRAT proofs of unsatisfiability, in text or
// binary form, and turns DRAT into LRAT. It shares no code with any solver.
//
// On DRAT it works backwards from the final conflict and checks only the lemmas
// that the conflict depends on, preferring clauses already known to be needed
// (Heule, Hunt and Wetzler, "Trimming while checking clausal proofs", 2013).
// LRAT numbers the clauses, and names with each lemma those that imply it, so
// that checking needs no search (Cruz-Filipe, Heule, Hunt, Kaufmann and
// Schneider-Kamp, "Efficient certified RAT verification", 2017).
package drat

import (
	"context"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/dimacs"
)

// Report describes an accepted proof.
type Report struct {
	// Lemmas is the number of clauses that the proof adds.
	Lemmas int
	// Checked is the number of lemmas that the refutation needs; in LRAT, all.
	Checked int
	// RAT is how many of those unit propagation alone does not imply.
	RAT int
}

// Rejection is the error for a well-formed proof that does not refute the formula.
type Rejection struct {
	// File is the proof's name.
	File string
	// Step is the first step that fails, counting additions and deletions
	// from 1. It is 0 if all hold but the proof ends too early.
	Step int
	// Line is the step's line in a text proof, and otherwise 0.
	Line int
	// Lemma is the clause that the step adds.
	Lemma []dimacs.Lit
	// Cause says what is wrong with the hints of an LRAT step, and is otherwise empty.
	Cause string
}

func (r *Rejection) Error() string {
	const shown = 12
	if r.Step == 0 {
		return r.File + ": the proof ends before the formula is refuted"
	}
	place, lemma := r.File, fmt.Sprint("the lemma ", r.Lemma)
	if r.Line > 0 {
		place = fmt.Sprintf("%s:%d", r.File, r.Line)
	}
	if len(r.Lemma) == 0 {
		lemma = "the empty clause"
	} else if len(r.Lemma) > shown {
		lemma = fmt.Sprintf("the lemma that starts with %v", r.Lemma[:shown])
	}
	if r.Cause != "" {
		return fmt.Sprintf("%s: step %d: %s does not follow from its hints: %s", place, r.Step, lemma, r.Cause)
	}
	return fmt.Sprintf("%s: step %d: %s does not follow from the clauses before it", place, r.Step, lemma)
}

// Check returns no error if the proof refutes f. It returns a [*Rejection] for
// a false, truncated or foreign proof, and another error for one that is
// malformed or cannot be read, or when ctx ends. The name appears in errors.
//
// The proof's form is recognised by content, and a solver's "c", "s" and "v"
// lines may stand between its steps. Like drat-trim, Check takes a lemma's first
// literal for the RAT pivot, and in DRAT ignores the deletion of an absent
// clause or of one that implies a unit.
func Check(ctx context.Context, f *dimacs.CNF, name string, r io.Reader) (Report, error) {
	in, err := open(name, r, f.Len())
	if err != nil {
		return Report{}, err
	}
	if in.hinted {
		return checkHinted(ctx, f, in)
	}
	p, err := load(ctx, f, in)
	if err != nil {
		return Report{}, err
	}
	if c := newChecker(p); c.backward(ctx) {
		return c.report, nil
	}
	return checkForward(ctx, p, name)
}

// Trim is like [Check] for a DRAT proof, and then writes the part that the
// refutation needs to w as LRAT, in text or binary. It writes nothing of a proof
// that it does not accept.
func Trim(ctx context.Context, f *dimacs.CNF, name string, r io.Reader, w io.Writer, binary bool) (Report, error) {
	in, err := open(name, r, f.Len())
	if err != nil {
		return Report{}, err
	}
	if in.hinted {
		return Report{}, fmt.Errorf("%s: this proof is LRAT already", name)
	}
	p, err := load(ctx, f, in)
	if err != nil {
		return Report{}, err
	}
	c := newChecker(p)
	c.trimmer = newTrimmer(&c.propagator)
	if c.backward(ctx) {
		return c.report, c.trimmer.write(ctx, f, newWriter(w, binary))
	}
	if _, err := checkForward(ctx, p, name); err != nil {
		return Report{}, err
	}
	return Report{}, fmt.Errorf("%s: the proof holds, but cannot be trimmed: a RAT lemma relies on the deletion of a clause that implies a unit", name)
}

// checkForward follows a backward check that failed.
func checkForward(ctx context.Context, p *proof, name string) (Report, error) {
	// Going backwards meets the last fault, and the user wants the first.
	c := newChecker(p)
	switch failed, refuted := c.forward(ctx); {
	case refuted: // other reasons for units made it ignore other deletions
		return c.report, nil
	case ctx.Err() != nil:
		return Report{}, ctx.Err()
	case failed != nil:
		return Report{}, &Rejection{File: name, Step: int(failed.number), Line: int(failed.line), Lemma: p.spell(failed)}
	}
	return Report{}, &Rejection{File: name}
}
