package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// simplifiedCumulative leaves out the tasks that use nothing or meet no open task, and
// drops a resource that can carry all the others at once.
func (p *presolver) simplifiedCumulative(c *flat.Cumulative) flat.Constraint {
	var aside []bool
	if p.Fixed(c.Limit) {
		aside = p.tasksAside(c.Starts, c.Lengths, c.Heights, p.Min(c.Limit))
	}
	rest := &flat.Cumulative{Limit: c.Limit}
	room := p.Min(c.Limit)
	for i, height := range c.Heights {
		if p.Max(c.Lengths[i]) > 0 && p.Max(height) > 0 && (aside == nil || !aside[i]) {
			rest.Starts, rest.Lengths = append(rest.Starts, c.Starts[i]), append(rest.Lengths, c.Lengths[i])
			rest.Heights = append(rest.Heights, height)
			room = max(room-p.Max(height), -1)
		}
	}
	switch {
	case room >= 0:
		return nil
	case len(rest.Starts) == len(c.Starts):
		return c
	}
	return rest
}

func (p *presolver) simplifiedDisjunctive(c *flat.Disjunctive) flat.Constraint {
	aside := p.tasksAside(c.Starts, c.Lengths, nil, 1)
	for i := range aside {
		aside[i] = aside[i] || p.Max(c.Lengths[i]) == 0
	}
	if !slices.Contains(aside, true) {
		return c
	}
	rest := &flat.Disjunctive{}
	for i, start := range c.Starts {
		if !aside[i] {
			rest.Starts, rest.Lengths = append(rest.Starts, start), append(rest.Lengths, c.Lengths[i])
		}
	}
	if len(rest.Starts) < 2 {
		return nil
	}
	return rest
}

// tasksAside marks the fixed tasks that lie before or after all the open ones, as most
// do in a neighbourhood. It refutes the model if the fixed tasks alone pass the limit,
// so nothing more is asked of these. Nil heights are all 1.
func (p *presolver) tasksAside(starts, lengths, heights []flat.Var, limit int64) []bool {
	type event struct{ time, load int64 }
	var events []event
	fixed := make([]bool, len(starts))
	from, to := int64(math.MaxInt64), int64(math.MinInt64)
	for i, start := range starts {
		begin, end := p.Min(start), p.Max(start)+p.Max(lengths[i])
		fixed[i] = p.Fixed(start) && p.Fixed(lengths[i]) && (heights == nil || p.Fixed(heights[i]))
		if !fixed[i] {
			from, to = min(from, begin), max(to, end)
			continue
		}
		height := int64(1)
		if heights != nil {
			height = p.Min(heights[i])
		}
		if begin < end {
			events = append(events, event{begin, height}, event{end, -height})
		}
	}
	p.charge(workPerLookup * (len(starts) + 2*len(events)))
	slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.load, b.load)) })
	var load int64
	for _, e := range events {
		load += e.load
		if load > limit {
			p.refute()
			return nil
		}
	}
	aside := make([]bool, len(starts))
	for i, start := range starts {
		aside[i] = fixed[i] && (p.Min(start) >= to || p.Min(start)+p.Min(lengths[i]) <= from)
	}
	return aside
}

func (p *presolver) narrowCumulative(c *flat.Cumulative) {
	for i, height := range c.Heights {
		if p.Min(c.Lengths[i]) > 0 {
			p.atLeast(c.Limit, p.Min(height))
			p.atMost(height, p.Max(c.Limit))
		}
	}
}
