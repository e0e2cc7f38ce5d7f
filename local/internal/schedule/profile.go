package schedule

import "slices"

// profile is the load of a resource, as steps in the order of time. The last has no load.
type profile []level

type level struct{ from, load int64 }

func (p *profile) reset() { *p = append((*p)[:0], level{from: -1 << 62}) }

// at returns the step that holds a time.
func (p profile) at(time int64) int {
	lo, hi := 0, len(p)
	for hi-lo > 1 {
		if middle := (lo + hi) / 2; p[middle].from <= time {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}

// earliest returns the first time from a given one on at which the load stays within room
// for some length, and the number of steps that it has passed. Room is not negative.
func (p profile) earliest(time, length, room int64) (start, passed int64) {
	for i := p.at(time); i < len(p) && p[i].from < time+length; i++ {
		if passed++; p[i].load > room {
			time = p[i+1].from
		}
	}
	return time, passed
}

// split makes a step begin at a time, and returns it.
func (p *profile) split(time int64) int {
	i := p.at(time)
	if (*p)[i].from == time {
		return i
	}
	*p = slices.Insert(*p, i+1, level{time, (*p)[i].load})
	return i + 1
}

func (p *profile) add(time, length, height int64) {
	first, end := p.split(time), p.split(time+length)
	for i := first; i < end; i++ {
		(*p)[i].load += height
	}
	for _, i := range [...]int{end, first} {
		if (*p)[i].load == (*p)[i-1].load {
			*p = slices.Delete(*p, i, i+1)
		}
	}
}
