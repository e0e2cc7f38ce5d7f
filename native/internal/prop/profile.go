package prop

import (
	"math"
	"slices"
)

// step is a height that lasts until the time of the next step.
type step struct{ time, height int64 }

// profile is a step function of time. It starts and ends with a step of height 0
// at an extreme time, and neighbours within differ in height.
type profile []step

func newProfile() profile { return profile{{math.MinInt64, 0}, {math.MaxInt64, 0}} }

// at returns the position of the step that covers a time.
func (p profile) at(time int64) int {
	lo, hi := 0, len(p)-1
	for hi-lo > 1 {
		if mid := (lo + hi) / 2; p[mid].time <= time {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

// split returns the position of a step that starts at a time.
func (p *profile) split(time int64) int {
	i := p.at(time)
	if (*p)[i].time == time {
		return i
	}
	*p = slices.Insert(*p, i+1, step{time, (*p)[i].height})
	return i + 1
}

// add raises the profile from one time up to another.
func (p *profile) add(from, to, height int64) {
	first := p.split(from)
	last := p.split(to)
	for i := first; i < last; i++ {
		(*p)[i].height += height
	}
	for _, i := range [...]int{last, first} {
		if (*p)[i].height == (*p)[i-1].height {
			*p = slices.Delete(*p, i, i+1)
		}
	}
}
