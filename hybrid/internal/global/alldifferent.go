package global

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

type interval struct{ from, to int64 }

// hall raises lower bounds past the intervals that other variables fill. It
// seats the variables by increasing upper bound, each on its first free value:
// a run of seats that ends on the current upper bound is such an interval.
type hall struct {
	throttle
	redundant  bool
	views      []lcg.View
	offsets    []int64
	order      []int32
	low, high  []int64
	runs, full []interval
}

// HallIntervals makes the values views[i] + offsets[i] differ, by bounds alone.
// If other constraints already ensure that, it runs only while it pays.
func HallIntervals(s *lcg.Solver, views []lcg.View, offsets []int64, redundant bool) {
	n := len(views)
	opposites, negated := make([]lcg.View, n), make([]int64, n)
	for i, x := range views {
		opposites[i], negated[i] = x.Neg(), -offsets[i]
	}
	for _, p := range []*hall{{views: views, offsets: offsets}, {views: opposites, offsets: negated}} {
		p.redundant, p.order, p.low, p.high = redundant, positions(n), make([]int64, n), make([]int64, n)
		s.OnBounds(s.Add(p, lcg.Costly), views...)
	}
}

func (p *hall) Propagate(s *lcg.Solver) bool {
	if p.redundant && p.rests(s) {
		return true
	}
	for i, x := range p.views {
		p.low[i], p.high[i] = s.Min(x)+p.offsets[i], s.Max(x)+p.offsets[i]
	}
	resort(s, p.order, p.high)
	s.Charge(30 * len(p.views))
	p.runs, p.full = p.runs[:0], p.full[:0]
	for k, i := range p.order {
		if at := reaching(p.full, p.low[i]); at < len(p.full) && p.full[at].from <= p.low[i] && !p.push(s, k, p.full[at]) {
			return false
		}
		if run := p.seat(p.low[i]); run.to >= p.high[i] {
			p.full = append(p.full[:reaching(p.full, run.from)], run)
		}
	}
	return true
}

// reaching returns the position of the first interval that ends at v or later.
func reaching(intervals []interval, v int64) int {
	lo, hi := 0, len(intervals)
	for lo < hi {
		if mid := (lo + hi) >> 1; intervals[mid].to >= v {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return lo
}

// seat takes the first free value from v on, and returns the run around it.
func (p *hall) seat(v int64) interval {
	at := reaching(p.runs, v-1)
	if at < len(p.runs) && p.runs[at].from <= v {
		p.runs[at].to++
	} else {
		p.runs = slices.Insert(p.runs, at, interval{v, v})
	}
	if at+1 < len(p.runs) && p.runs[at+1].from == p.runs[at].to+1 {
		p.runs[at].to = p.runs[at+1].to
		p.runs = slices.Delete(p.runs, at+1, at+2)
	}
	return p.runs[at]
}

// push moves the variable of rank k past an interval that earlier ones fill.
func (p *hall) push(s *lcg.Solver, k int, full interval) bool {
	p.hit()
	i := p.order[k]
	full = p.shortened(k, full)
	why := s.Explanation()
	for _, j := range p.order[:k] {
		if p.low[j] >= full.from && p.high[j] <= full.to {
			s.BecauseMin(p.views[j], full.from-p.offsets[j])
			s.BecauseMax(p.views[j], full.to-p.offsets[j])
		}
	}
	s.BecauseMin(p.views[i], full.from-p.offsets[i])
	s.Charge(4 * k)
	return s.SetMin(p.views[i], full.to+1-p.offsets[i], s.Close(why))
}

// shortened returns a single value if the variable of rank k and another are both
// fixed to it, since that is the simplest reason.
func (p *hall) shortened(k int, full interval) interval {
	v := p.low[p.order[k]]
	for _, j := range p.order[:k] {
		if p.low[j] == v && p.high[j] == v && p.high[p.order[k]] == v {
			return interval{v, v}
		}
	}
	return full
}
