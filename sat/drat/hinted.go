package drat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

// hintedChecker checks LRAT, forwards and a step at a time. It holds only the
// clauses that are not deleted.
//
// A lemma's literals are made false. Each hint must then be a unit, whose
// literal is made true, until one is false. For the clauses 1: (a b), 2: (a -b),
// the step "3 a 0 1 2 0" makes a false, then b true by 1, and finds 2 false.
type hintedChecker struct {
	numbering
	clauses map[int64][]lit
	// occurrences counts the clauses that have each literal.
	occurrences []int
	isFalse     []bool // by literal
	trail       []lit
	report      Report
}

func checkHinted(ctx context.Context, f *dimacs.CNF, in *reader) (Report, error) {
	c := hintedChecker{numbering: newNumbering(f.Vars), clauses: make(map[int64][]lit, f.Len())}
	for i, clause := range f.Clauses() {
		if len(clause) == 0 {
			return c.report, nil
		}
		c.add(int64(i+1), c.translate(clause))
	}
	for {
		if in.steps%pollEvery == 0 && ctx.Err() != nil {
			return Report{}, ctx.Err()
		}
		if err := in.next(); errors.Is(err, io.EOF) {
			return Report{}, &Rejection{File: in.name}
		} else if err != nil {
			return Report{}, err
		}
		if in.deletion {
			for _, id := range in.hints {
				c.remove(id)
			}
			continue
		}
		c.report.Lemmas++
		c.report.Checked++
		lemma := c.translate(in.clause)
		if err := c.verify(lemma, in.hints); err != nil {
			return Report{}, &Rejection{File: in.name, Step: in.steps, Line: in.stepLine, Lemma: in.clause, Cause: err.Error()}
		}
		if len(lemma) == 0 {
			return c.report, nil
		}
		c.add(in.id, lemma)
	}
}

func (c *hintedChecker) translate(clause []dimacs.Lit) []lit {
	c.setClause(clause)
	for len(c.isFalse) < len(c.inClause) {
		c.isFalse, c.occurrences = append(c.isFalse, false), append(c.occurrences, 0)
	}
	return slices.Clone(c.clause)
}

// add replaces any clause of the same number.
func (c *hintedChecker) add(id int64, clause []lit) {
	c.remove(id)
	c.clauses[id] = clause
	for _, l := range clause {
		c.occurrences[l]++
	}
}

func (c *hintedChecker) remove(id int64) {
	for _, l := range c.clauses[id] {
		c.occurrences[l]--
	}
	delete(c.clauses, id)
}

// falsify makes the literals false, all but one, and reports whether one was true.
func (c *hintedChecker) falsify(lits []lit, except lit) (contradicts bool) {
	for _, l := range lits {
		if l != except && !c.isFalse[l] {
			contradicts = contradicts || c.isFalse[l^1]
			c.isFalse[l], c.trail = true, append(c.trail, l)
		}
	}
	return contradicts
}

func (c *hintedChecker) undo(length int) {
	for _, l := range c.trail[length:] {
		c.isFalse[l] = false
	}
	c.trail = c.trail[:length]
}

var errNoConflict = errors.New("they lead to no conflict")

func (c *hintedChecker) verify(lemma []lit, hints []int64) error {
	defer c.undo(0)
	if c.falsify(lemma, 0) {
		return nil
	}
	units, resolutions := cutAtNegative(hints)
	err := c.propagate(units)
	if !errors.Is(err, errNoConflict) || len(lemma) == 0 {
		return err
	}
	c.report.RAT++
	return c.verifyResolvents(lemma[0]^1, resolutions)
}

func cutAtNegative(hints []int64) (positive, rest []int64) {
	if i := slices.IndexFunc(hints, func(id int64) bool { return id < 0 }); i >= 0 {
		return hints[:i], hints[i:]
	}
	return hints, nil
}

// propagate returns no error if the hints lead to a conflict.
func (c *hintedChecker) propagate(hints []int64) error {
	for _, id := range hints {
		clause, present := c.clauses[id]
		if !present {
			return fmt.Errorf("there is no clause %d", id)
		}
		var unit lit
		for _, l := range clause {
			switch {
			case c.isFalse[l]:
			case unit != 0:
				return fmt.Errorf("clause %d is not a unit", id)
			default:
				unit = l
			}
		}
		if unit == 0 {
			return nil
		}
		c.falsify([]lit{unit ^ 1}, 0)
	}
	return errNoConflict
}

// verifyResolvents wants each clause that has the negated pivot named by a
// negative hint, and followed by the hints that refute its resolvent.
func (c *hintedChecker) verifyResolvents(negatedPivot lit, hints []int64) error {
	assumed := len(c.trail)
	partners := map[int64]bool{}
	for len(hints) > 0 {
		id := -hints[0]
		var units []int64
		units, hints = cutAtNegative(hints[1:])
		if !slices.Contains(c.clauses[id], negatedPivot) {
			return fmt.Errorf("there is no clause %d with the negated pivot", id)
		}
		partners[id] = true
		if !c.falsify(c.clauses[id], negatedPivot) {
			if err := c.propagate(units); err != nil {
				return fmt.Errorf("on its resolvent with clause %d, %w", id, err)
			}
		}
		c.undo(assumed)
	}
	switch len(partners) {
	case c.occurrences[negatedPivot]:
		return nil
	case 0:
		return errNoConflict
	}
	return errors.New("they leave out a clause with the negated pivot")
}
