package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// An optional start may have to be a constant while its task is absent, as in MiniZinc:
//
//	p implies o = s,   not p implies o = 0,   a resource has a task at o of length 20 * p.
//
// The lower bound of o stays 0 until p is true, so the resource can never rule out p. But it
// does not matter where an absent task lies, and so the resource may as well have it at s.

// conditionalEqual is a variable that another equals under a condition.
type conditionalEqual struct {
	flat.Var
	condition flat.Lit
}

// shareStarts gives such tasks the starts that they have when they are present.
func (p *presolver) shareStarts() {
	equals := map[flat.Var][]conditionalEqual{}
	for _, c := range p.constraints {
		c, ok := c.(*flat.Linear)
		if ok && c.Rel == flat.Eq && c.If != flat.True && c.RHS == 0 && len(c.Terms) == 2 && c.Terms[0].Coeff == -c.Terms[1].Coeff {
			p.charge(2 * workPerLookup)
			x, y := c.Terms[0].Var, c.Terms[1].Var
			equals[x], equals[y] = append(equals[x], conditionalEqual{y, c.If}), append(equals[y], conditionalEqual{x, c.If})
		}
	}
	if len(equals) == 0 {
		return
	}
	for i, c := range p.constraints {
		// Partial: only these have optional tasks.
		switch c := c.(type) {
		case *flat.Disjunctive:
			if starts := p.sharedStarts(i, c.Starts, equals, c.Lengths); starts != nil {
				p.replace(i, &flat.Disjunctive{Starts: starts, Lengths: c.Lengths})
			}
		case *flat.Cumulative:
			if starts := p.sharedStarts(i, c.Starts, equals, c.Lengths, c.Heights); starts != nil {
				p.replace(i, &flat.Cumulative{Starts: starts, Lengths: c.Lengths, Heights: c.Heights, Limit: c.Limit})
			}
		}
	}
	p.readers, p.trail = nil, p.trail[:0]
}

// sharedStarts returns nil if no start changes. A task is absent if any of its sizes is 0.
func (p *presolver) sharedStarts(resource int, starts []flat.Var, equals map[flat.Var][]conditionalEqual, sizes ...[]flat.Var) (shared []flat.Var) {
	for task, start := range starts {
		if !slices.ContainsFunc(sizes, func(list []flat.Var) bool { return p.Min(list[task]) == 0 }) {
			continue
		}
		for _, equal := range equals[start] {
			if p.stopped() {
				return shared
			}
			outcome, possible := p.tryWithout(resource, equal.condition.Not())
			absent := slices.ContainsFunc(sizes, func(list []flat.Var) bool {
				d := domainIn(outcome, list[task])
				return d != nil && d.Max() == 0
			})
			if possible && absent && domainIn(outcome, start).Size() == 1 {
				if shared == nil {
					shared = slices.Clone(starts)
				}
				shared[task] = equal.Var
				break
			}
		}
	}
	return shared
}

// tryWithout probes with one constraint left out. A task's absence must follow from the rest
// of the model: its resource may rule it out just because of the start that is to change.
func (p *presolver) tryWithout(constraint int, l flat.Lit) (outcome []change, possible bool) {
	p.listReaders()
	c := p.model.Constraints[constraint]
	p.model.Constraints[constraint] = nil
	defer func() { p.model.Constraints[constraint] = c }()
	return p.try(l)
}
