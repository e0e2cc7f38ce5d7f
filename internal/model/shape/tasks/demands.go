package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// mostRows bounds the machines that one dimension of a noOverlap may stand for.
const mostRows = 256

// demand is a use of a resource, as the model spells it.
type demand struct {
	fact                   int32
	origin, length, height csp.Expr
	// The resource is the first plus the row.
	first int32
	row   csp.Expr
}

func (d *demand) terms() []csp.Expr { return []csp.Expr{d.origin, d.length, d.height, d.row} }

// readDemands reads each cumulative and noOverlap as resources.
func (r *reader) readDemands() {
	for i := range r.facts {
		// Partial: no other constraint is a resource.
		switch c := r.facts[i].source.(type) {
		case *csp.Cumulative:
			r.readCumulative(i, c)
		case *csp.NoOverlap:
			r.readNoOverlap(i, c)
		}
	}
	for _, d := range r.demands {
		r.meter.Charge(workPerFact)
		for _, e := range d.terms()[1:] {
			if v, ok := e.(*csp.Var); ok {
				r.isAmount[v.Index] = true
			}
		}
	}
	for _, d := range r.demands {
		if v, ok := r.resolved(d.origin).(*csp.Var); ok && isNear(r.domains[v.Index]) {
			r.isOrigin[v.Index] = true
			continue
		}
		var s sum
		r.add(&s, d.origin, 1)
		for _, v := range r.leaders(s, 1, false) {
			r.isOrigin[v] = true
		}
	}
}

func (r *reader) readCumulative(i int, c *csp.Cumulative) {
	op := c.Condition.Op
	if op != csp.Le && op != csp.Lt || slices.ContainsFunc(c.Heights, func(e csp.Expr) bool { _, hi := r.bounds(e); return hi < 0 }) {
		return
	}
	least, most := r.bounds(c.Condition.Operand)
	resource := Resource{Capacity: min(most-truth(op == csp.Lt), farthest)}
	if v, ok := c.Condition.Operand.(*csp.Var); ok && least < most && op == csp.Le {
		resource.Limit = v
	}
	if resource.Capacity < 0 {
		return
	}
	for t, origin := range c.Origins {
		r.demands = append(r.demands, demand{int32(i), origin, c.Lengths[t], c.Heights[t], int32(len(r.whole.Resources)), csp.Int(0)})
	}
	r.whole.Resources = append(r.whole.Resources, resource)
	r.facts[i].settled = least == most || resource.Limit != nil
}

// readNoOverlap also reads two dimensions, if the boxes lie in a few rows of height 1.
func (r *reader) readNoOverlap(i int, c *csp.NoOverlap) {
	if len(c.Origins) == 0 || len(c.Origins[0]) > 2 {
		return
	}
	time, rows := 0, csp.Interval{}
	if len(c.Origins[0]) == 2 {
		first, isFirst := r.rowsOf(c, 0)
		second, isSecond := r.rowsOf(c, 1)
		switch {
		case isSecond && (!isFirst || second.Max-second.Min <= first.Max-first.Min):
			rows = second
		case isFirst:
			time, rows = 1, first
		default:
			return
		}
	}
	r.facts[i].settled = true
	for t, origin := range c.Origins {
		d := demand{int32(i), origin[time], c.Lengths[t][time], csp.Int(1), int32(len(r.whole.Resources)), csp.Int(0)}
		if len(origin) == 2 {
			d.row, d.height = shifted(origin[1-time], -rows.Min), c.Lengths[t][1-time]
		}
		if shortest, _ := r.bounds(d.length); c.KeepZero && shortest == 0 {
			r.facts[i].settled = false
		}
		r.demands = append(r.demands, d)
	}
	r.whole.Resources = append(r.whole.Resources, slices.Repeat([]Resource{{Capacity: 1}}, int(rows.Max-rows.Min+1))...)
}

func (r *reader) rowsOf(c *csp.NoOverlap, dimension int) (rows csp.Interval, ok bool) {
	rows = csp.Interval{Min: csp.MaxValue, Max: -csp.MaxValue}
	for t, origin := range c.Origins {
		if lo, hi := r.bounds(c.Lengths[t][dimension]); lo < 0 || hi > 1 {
			return rows, false
		}
		lo, hi := r.bounds(origin[dimension])
		rows = csp.Interval{Min: min(rows.Min, lo), Max: max(rows.Max, hi)}
	}
	return rows, rows.Max-rows.Min < mostRows
}

// useOf evaluates a demand while its task starts at a time. A use without length or height
// takes nothing.
func (r *reader) useOf(d *demand, start int64, slope int64) (use Use, takes bool) {
	origin, length, height := r.value(d.origin), r.value(d.length), r.value(d.height)
	if length.slope != 0 || height.slope != 0 {
		r.facts[d.fact].settled = false
		return use, false
	}
	use = Use{Offset: origin.at - start, Length: length.at, Height: height.at}
	use.Resource = d.first + int32(r.constant(r.value(d.row)))
	if use.Length == 0 || use.Height == 0 {
		return use, false
	}
	understood := origin.slope == slope && min(use.Length, use.Height) > 0 &&
		max(use.Length, use.Height, use.Offset, -use.Offset) < farthest && use.Resource >= d.first && int(use.Resource) < len(r.whole.Resources)
	if !understood {
		r.facts[d.fact].settled = false
	}
	return use, understood
}
