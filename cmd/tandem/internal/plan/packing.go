package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/csp"
)

// boxes returns a panel for each noOverlap in the plane.
func (r *reading) boxes() (panels []chart.Panel) {
	for _, c := range r.noOverlaps() {
		if len(c.Origins[0]) != 2 || rowDimension(c) >= 0 {
			continue
		}
		var boxes []chart.Box
		for i, origin := range c.Origins {
			terms := slices.Concat(origin, c.Lengths[i])
			n := r.eval(terms...)
			if n == nil || n[2] <= 0 || n[3] <= 0 {
				continue
			}
			names := labels(leader(origin...))
			tip := fmt.Sprintf("%s: %d by %d, at (%d, %d)", names[0], n[2], n[3], n[0], n[1])
			mark := chart.Mark{Labels: names, Tip: tip, Group: i, Wrong: r.blames(csp.VarsOf(terms...))}
			boxes = append(boxes, chart.Box{Mark: mark, X: span(n[0], n[2]), Y: span(n[1], n[3])})
		}
		if r.faulty {
			r.markOverlaps(boxes)
		}
		if len(boxes) > 0 {
			panels = append(panels, &chart.Boxes{Heading: r.title(c), Boxes: boxes})
		}
	}
	return panels
}

func (r *reading) markOverlaps(boxes []chart.Box) {
	meet := func(a, b chart.Span) bool { return a.From < b.To && b.From < a.To }
	for i := range boxes {
		r.meter.Charge(int64(i))
		for j := range i {
			if a, b := &boxes[i], &boxes[j]; meet(a.X, b.X) && meet(a.Y, b.Y) {
				a.Wrong, b.Wrong = true, true
			}
		}
	}
}

// bins returns a panel for each binPacking, with a lane for each bin that holds something.
func (r *reading) bins() (panels []chart.Panel) {
	for _, c := range r.model.Constraints {
		c, ok := c.(*csp.BinPacking)
		if !ok {
			continue
		}
		contents := map[int64][]item{}
		for i, term := range c.List {
			if bin := r.eval(term); bin != nil {
				mark := chart.Mark{Labels: labels(leader(term)), Group: i, Wrong: r.blames(csp.VarsOf(term))}
				contents[bin[0]] = append(contents[bin[0]], item{mark, c.Sizes[i]})
			}
		}
		panel := &chart.Lanes{Heading: cmp.Or(r.title(c), "Load of each bin")}
		for _, bin := range slices.Sorted(maps.Keys(contents)) {
			r.stack(panel, fmt.Sprint("bin ", bin), contents[bin], r.binLimit(c, bin))
		}
		if len(contents) > 0 {
			panels = append(panels, panel)
		}
	}
	return panels
}

func (r *reading) binLimit(c *csp.BinPacking, bin int64) *float64 {
	if 0 <= bin && bin < int64(len(c.Limits)) {
		return r.capacity(csp.Condition{Op: csp.Le, Operand: c.Limits[bin]})
	}
	return r.capacity(c.Condition)
}

// item is something that takes room in a bin or a vehicle.
type item struct {
	chart.Mark
	size int64
}

// stack adds a lane with some items end to end. Those that pass the limit are wrong.
func (r *reading) stack(panel *chart.Lanes, name string, items []item, limit *float64) {
	lane, total := chart.Lane{Name: name, Limit: limit}, int64(0)
	for _, it := range items {
		bar := chart.Bar{Mark: it.Mark, Span: span(total, it.size)}
		total += it.size
		lane.Wrong = r.faulty && limit != nil && float64(total) > *limit
		bar.Tip, bar.Wrong = fmt.Sprintf("%s: %d", cmp.Or(it.Tip, it.Labels[0]), it.size), it.Wrong || lane.Wrong
		lane.Bars, panel.Span = append(lane.Bars, bar), panel.Span.With(float64(total))
	}
	// A limit far beyond the load would squeeze the bars into a corner.
	const farthest = 4
	if lane.Note = usage(float64(total), limit); limit != nil && *limit <= farthest*panel.Span.To {
		panel.Span = panel.Span.With(*limit)
	} else {
		lane.Limit = nil
	}
	panel.Lanes = append(panel.Lanes, lane)
}
