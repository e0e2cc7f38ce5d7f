package serial

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Profile is the load of a resource, as steps in the order of time. The zero value has no load.
type Profile struct{ steps []step }

// step is a load from some time until the next step. The first and the last have none.
type step struct{ from, load int64 }

// Reset removes all load.
func (p *Profile) Reset() { p.steps = p.steps[:0] }

// Len returns the number of steps.
func (p *Profile) Len() int { return len(p.steps) }

// End returns the time from which there is no load.
func (p *Profile) End() int64 {
	if len(p.steps) == 0 {
		return math.MinInt64
	}
	return p.steps[len(p.steps)-1].from
}

// at returns the step that holds a time.
func (p *Profile) at(time int64) int {
	lo, hi := 0, len(p.steps)
	for hi-lo > 1 {
		if middle := (lo + hi) / 2; p.steps[middle].from <= time {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}

// Earliest returns the first time from a given one on at which the load stays within room for
// some length, and the number of steps that it has passed. Room is not negative.
func (p *Profile) Earliest(time, length, room int64) (start int64, passed int) {
	if time >= p.End() {
		return time, 0
	}
	steps := p.steps[p.at(time):]
	for ; passed+1 < len(steps) && steps[passed].from < time+length; passed++ {
		if steps[passed].load > room {
			time = steps[passed+1].from
		}
	}
	return time, passed
}

// split makes a step begin at a time, and returns it.
func (p *Profile) split(time int64) int {
	i := p.at(time)
	if p.steps[i].from == time {
		return i
	}
	p.steps = slices.Insert(p.steps, i+1, step{time, p.steps[i].load})
	return i + 1
}

// Add raises the load by a height, which may be negative, for a positive length.
func (p *Profile) Add(time, length, height int64) {
	if len(p.steps) == 0 {
		p.steps = append(p.steps, step{from: math.MinInt64})
	}
	switch last := len(p.steps) - 1; {
	case time > p.steps[last].from:
		p.steps = append(p.steps, step{time, height}, step{time + length, 0})
		return
	case time == p.steps[last].from && p.steps[last-1].load == height:
		p.steps[last].from += length
		return
	}
	first, end := p.split(time), p.split(time+length)
	for i := first; i < end; i++ {
		p.steps[i].load += height
	}
	for _, i := range [...]int{end, first} {
		if p.steps[i].load == p.steps[i-1].load {
			p.steps = slices.Delete(p.steps, i, i+1)
		}
	}
}

// Loads calls visit with each stretch of a span of time, and its load, until that returns false.
func (p *Profile) Loads(span csp.Interval, visit func(stretch csp.Interval, load int64) bool) {
	if len(p.steps) == 0 {
		visit(span, 0)
		return
	}
	for i := p.at(span.Min); i < len(p.steps) && p.steps[i].from <= span.Max; i++ {
		stretch := csp.Interval{Min: max(p.steps[i].from, span.Min), Max: span.Max}
		if i+1 < len(p.steps) {
			stretch.Max = min(p.steps[i+1].from-1, span.Max)
		}
		if !visit(stretch, p.steps[i].load) {
			return
		}
	}
}
