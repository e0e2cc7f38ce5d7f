package shrink

import (
	"context"
	"iter"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

type shrinker struct {
	ctx   context.Context
	model *csp.Model
	keeps func(*csp.Model) bool
	// keepUnused says that the property needs a variable that nothing uses.
	keepUnused bool
	changed    bool
}

// Model drops constraints, variables, list items, options, tuples,
// subexpressions and values. It takes no step that would lead from a form whose
// meaning XCSP3 settles into an open corner.
func Model(ctx context.Context, m *csp.Model, keeps func(*csp.Model) bool) *csp.Model {
	s := &shrinker{ctx: ctx, model: m, keeps: keeps}
	s.keepUnused = len(Compact(m).Vars) < len(m.Vars) && !s.try(*m)
	for s.changed = true; s.changed && ctx.Err() == nil; {
		s.changed = false
		s.dropConstraints()
		s.simplifyObjective()
		for i := range s.model.Constraints {
			s.simplifyConstraint(i)
		}
		for i := range s.model.Vars {
			s.narrow(i)
		}
	}
	return s.model
}

// try adopts a candidate if it is valid and keeps the property.
func (s *shrinker) try(candidate csp.Model) bool {
	if s.ctx.Err() != nil {
		return false
	}
	m := &candidate
	if !s.keepUnused {
		m = Compact(m)
	}
	if len(m.Vars) == 0 || m.Validate() != nil || !s.keeps(m) {
		return false
	}
	s.model, s.changed = m, true
	return true
}

func (s *shrinker) dropConstraints() {
	base := *s.model
	List(s.ctx, base.Constraints, func(rest []csp.Constraint) bool {
		base.Constraints = rest
		return s.try(base)
	})
}

// exhaust adopts the first candidate that will do, and starts over until none does.
func exhaust[T any](s *shrinker, candidates func() iter.Seq[T], apply func(*csp.Model, T)) {
	for progress := true; progress; {
		progress = false
		for candidate := range candidates() {
			m := *s.model
			apply(&m, candidate)
			if progress = s.try(m); progress || s.ctx.Err() != nil {
				break
			}
		}
	}
}

func (s *shrinker) simplifyObjective() {
	exhaust(s, func() iter.Seq[*csp.Objective] { return simplerObjectives(s.model.Objective) },
		func(m *csp.Model, o *csp.Objective) { m.Objective = o })
}

func (s *shrinker) simplifyConstraint(i int) {
	put := func(m *csp.Model, c csp.Constraint) { m.Constraints = replaced(m.Constraints, i, c) }
	try := func(c csp.Constraint) bool {
		m := *s.model
		put(&m, c)
		return s.try(m)
	}
	exhaust(s, func() iter.Seq[csp.Constraint] { return simpler(s.model.Constraints[i]) }, put)
	// Partial: simpler has tried all that the others can lose.
	switch c := s.model.Constraints[i].(type) {
	case *csp.Extension:
		List(s.ctx, slices.Collect(slices.Chunk(c.Table.Cells, c.Table.Arity)), func(tuples [][]int64) bool {
			smaller := *s.model.Constraints[i].(*csp.Extension)
			smaller.Table = csp.NewTable(c.Table.Arity, tuples...)
			return len(tuples) > 0 && try(&smaller)
		})
	case *csp.Regular:
		List(s.ctx, c.Automaton.Transitions, func(transitions []csp.Transition) bool {
			smaller, automaton := *s.model.Constraints[i].(*csp.Regular), *c.Automaton
			smaller.Automaton, automaton.Transitions = &automaton, transitions
			return connected(&automaton, c.MDD) && try(&smaller)
		})
	}
}

// connected reports whether the start and the final states have transitions
// and, in a decision diagram, no other node is a root or a terminal.
func connected(a *csp.Automaton, diagram bool) bool {
	leaves, enters := make([]bool, a.States), make([]bool, a.States)
	for _, t := range a.Transitions {
		leaves[t.From], enters[t.To] = true, true
	}
	for state := range a.States {
		start, final := state == a.Start, slices.Contains(a.Final, state)
		if start && !leaves[state] || final && !start && !enters[state] || diagram && !start && !final && leaves[state] != enters[state] {
			return false
		}
	}
	return true
}

// narrow drops values of variable i.
func (s *shrinker) narrow(i int) {
	exhaust(s, func() iter.Seq[csp.Domain] { return smallerDomains(s.model.Vars[i].Domain) },
		func(m *csp.Model, d csp.Domain) {
			*m = *Rebuild(m, m.Vars)
			m.Vars[i].Domain = d
		})
}

// smallerDomains yields the halves of a domain, and then the domain without
// each of its quarters, eighths and sixteenths.
func smallerDomains(d csp.Domain) iter.Seq[csp.Domain] {
	const finest = 16
	return func(yield func(csp.Domain) bool) {
		size := d.Size()
		for parts := int64(2); parts <= finest && parts < 2*size; parts *= 2 {
			step := (size + parts - 1) / parts
			for from := int64(0); from < size; from += step {
				if !yield(d.Without(csp.Range(nth(d, from), nth(d, min(from+step, size)-1)))) {
					return
				}
			}
		}
	}
}

func nth(d csp.Domain, n int64) int64 {
	for ; n > d[0].Max-d[0].Min; d = d[1:] {
		n -= d[0].Max - d[0].Min + 1
	}
	return d[0].Min + n
}
