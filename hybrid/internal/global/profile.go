package global

import (
	"cmp"
	"math"
	"slices"
)

// part is a load that a task is sure to cause: its compulsory part. It may be empty.
type part struct{ from, to, height int64 }

func (p part) empty() bool { return p.from >= p.to || p.height == 0 }

// step is a load that lasts until the next step.
type step struct {
	from, load int64
	// edges counts the parts that begin or end here. A step stays while there are any,
	// even between equal loads, so that the same parts cover all of it.
	edges int32
}

// profile is the sum of some parts. Its first and last steps have no load.
type profile []step

func newProfile() profile { return profile{{from: math.MinInt64, edges: 1}} }

// stepAt returns the position of the step that covers a time.
func (p profile) stepAt(time int64) int {
	lo, hi := 0, len(p)-1
	for lo < hi {
		if mid := (lo + hi + 1) >> 1; p[mid].from <= time {
			lo = mid
		} else {
			hi = mid - 1
		}
	}
	return lo
}

// peak returns the first of the highest steps.
func (p profile) peak() step {
	top := 0
	for k := range p {
		if p[k].load > p[top].load {
			top = k
		}
	}
	return p[top]
}

// add puts a part in or, with sign -1, takes it out.
func (p *profile) add(a part, sign int32) {
	if a.empty() {
		return
	}
	first := p.splitAt(a.from)
	end := p.splitAt(a.to)
	for k := first; k < end; k++ {
		(*p)[k].load += int64(sign) * a.height
	}
	for _, k := range [...]int{end, first} {
		(*p)[k].edges += sign
		if (*p)[k].edges == 0 {
			*p = slices.Delete(*p, k, k+1)
		}
	}
}

// splitAt returns the position of a step that starts at the time.
func (p *profile) splitAt(time int64) int {
	k := p.stepAt(time)
	if (*p)[k].from == time {
		return k
	}
	*p = slices.Insert(*p, k+1, step{from: time, load: (*p)[k].load})
	return k + 1
}

// rebuild makes it the sum of n parts.
func (p *profile) rebuild(n int, partOf func(i int) part) {
	changes := (*p)[:1]
	for i := range n {
		if a := partOf(i); !a.empty() {
			changes = append(changes, step{from: a.from, load: a.height}, step{from: a.to, load: -a.height})
		}
	}
	slices.SortFunc(changes[1:], func(a, b step) int { return cmp.Compare(a.from, b.from) })
	steps := changes[:1] // which never overtakes the changes that are read
	for _, change := range changes[1:] {
		if last := steps[len(steps)-1]; last.from != change.from {
			steps = append(steps, step{from: change.from, load: last.load})
		}
		steps[len(steps)-1].load += change.load
		steps[len(steps)-1].edges++
	}
	*p = steps
}
