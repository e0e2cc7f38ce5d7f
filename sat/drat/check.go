package drat

import (
	"context"
	"slices"
)

// pollEvery is the number of steps between two looks at the context.
const pollEvery = 64

type checker struct {
	propagator
	occurrences [][]ref // by literal; built for the first RAT lemma
	report      Report
	trimmer     *trimmer // nil unless the reasoning is recorded
}

func newChecker(p *proof) *checker {
	for _, s := range p.steps {
		p.arena[s.clause+flagsWord] = 0
	}
	return &checker{propagator: newPropagator(p), report: Report{Lemmas: p.lemmas}}
}

// backward reports whether the steps lead to a conflict, and all lemmas behind it hold.
func (c *checker) backward(ctx context.Context) bool {
	last, conflict := -1, ref(0)
	for conflict == 0 {
		if last++; last == len(c.steps) || last%pollEvery == 0 && ctx.Err() != nil {
			return false
		}
		conflict = c.apply(&c.steps[last])
	}
	c.trace(conflict)
	c.trimmer.refutation(conflict)
	for i := last; i >= 0 && c.steps[i].number > 0; i-- {
		if i%pollEvery == 0 && ctx.Err() != nil || !c.revert(&c.steps[i]) {
			return false
		}
	}
	c.trimmer.units(0)
	return true
}

// forward checks every lemma in order, up to the first that fails or to the refutation.
func (c *checker) forward(ctx context.Context) (failed *step, refuted bool) {
	for i := range c.steps {
		s := &c.steps[i]
		if s.number > 0 && !s.deletion && !c.holds(s, activeFlag) {
			return s, false
		}
		if refuted = c.apply(s) != 0; refuted || i%pollEvery == 0 && ctx.Err() != nil {
			break
		}
	}
	return nil, refuted
}

// apply takes a step on trust, and returns the conflict that results, if any.
func (c *checker) apply(s *step) ref {
	s.trail = uint32(len(c.trail))
	lits := c.lits(s.clause)
	if s.deletion {
		if c.value[lits[0]] <= 0 || c.reason[lits[0]/2] != s.clause {
			c.deactivate(s.clause)
		}
		return 0
	}
	c.activate(s.clause)
	switch {
	case len(lits) == 0 || c.value[lits[0]] < 0:
		return s.clause
	case c.value[lits[0]] == 0 && (len(lits) == 1 || c.value[lits[1]] < 0):
		c.assign(lits[0], s.clause)
	}
	return c.propagate()
}

// revert takes a step back, and reports whether it was sound or is not needed.
func (c *checker) revert(s *step) bool {
	flags := c.arena[s.clause+flagsWord]
	if s.deletion {
		if flags&activeFlag == 0 {
			c.activate(s.clause)
		}
		return true
	}
	c.trimmer.units(int(s.trail))
	c.undo(int(s.trail))
	c.deactivate(s.clause)
	if flags&coreFlag == 0 {
		return true
	}
	// No later step needs the clauses outside the core, so they may count as deleted.
	return c.holds(s, activeFlag|coreFlag)
}

// holds reports whether a lemma follows by unit propagation, or else all its
// resolvents on the pivot do, with the clauses that have the given flags.
func (c *checker) holds(s *step, flags uint32) bool {
	c.report.Checked++
	defer c.undo(len(c.trail))
	lemma := c.lits(s.clause)
	c.trimmer.begin(s)
	defer c.trimmer.end()
	if found := c.refute(lemma, 0); found != (contradiction{}) {
		c.trimmer.implied(found)
		return true
	}
	if len(lemma) == 0 {
		return false
	}
	c.report.RAT++
	assumed := len(c.trail)
	for _, partner := range c.containing(s.pivot^1, flags) {
		found := c.refute(c.lits(partner), s.pivot^1)
		if found == (contradiction{}) {
			return false
		}
		c.trimmer.resolved(partner, found)
		c.undo(assumed)
	}
	return true
}

// contradiction is a clause that is false, or else a literal that is true
// although it was to be false. The zero value is none.
type contradiction struct {
	clause  ref
	literal lit
}

// refute makes the literals false, all but one. The causes of a contradiction
// join the core.
func (c *checker) refute(lits []lit, except lit) contradiction {
	for _, l := range lits {
		switch {
		case l == except:
		case c.value[l] > 0:
			c.trace(c.reason[l/2])
			return contradiction{literal: l}
		case c.value[l] == 0:
			c.assign(l^1, 0)
		}
	}
	conflict := c.propagate()
	c.trace(conflict)
	return contradiction{clause: conflict}
}

// containing lists the clauses with a literal and the given flags.
func (c *checker) containing(l lit, flags uint32) []ref {
	if c.occurrences == nil {
		c.occurrences = make([][]ref, len(c.value))
		for _, s := range c.steps {
			if s.deletion {
				continue
			}
			for _, member := range c.lits(s.clause) {
				c.occurrences[member] = append(c.occurrences[member], s.clause)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(c.occurrences[l]), func(clause ref) bool {
		return c.arena[clause+flagsWord]&flags != flags
	})
}
