package global

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// hall raises lower bounds past the intervals that other variables fill (Puget, "A
// fast algorithm for the bound consistency of alldiff constraints", 1998). It seats
// the variables by increasing upper bound, each on its first free value: a run of
// seats that ends on the current upper bound is such an interval.
type hall struct {
	throttle
	// Each decision could move all other variables, which makes the trail quadratic.
	pushes     pushLimit
	id         lcg.ID
	redundant  bool
	views      []lcg.View
	offsets    []int64
	order      []int32
	low, high  []int64
	runs, full csp.Domain
}

// HallIntervals makes the values views[i] + offsets[i] differ, by bounds alone.
// If other constraints already ensure that, it runs only while it pays.
func HallIntervals(s Registry, views []lcg.View, offsets []int64, redundant bool) {
	n := len(views)
	negated := make([]int64, n)
	for i, offset := range offsets {
		negated[i] = -offset
	}
	for _, p := range []*hall{{views: views, offsets: offsets}, {views: opposites(views), offsets: negated}} {
		p.redundant, p.pushes.size = redundant, params.HallPushes.In(s.Tunables())
		p.order, p.low, p.high = positions(n), make([]int64, n), make([]int64, n)
		p.id = s.Add(p, lcg.Costly)
		s.OnBounds(p.id, views...)
	}
}

func (*hall) Name() string { return "hall-intervals" }

func (p *hall) Propagate(s *lcg.Store) bool {
	if p.redundant && p.skipsRun(s) {
		return true
	}
	for i, x := range p.views {
		p.low[i], p.high[i] = s.Min(x)+p.offsets[i], s.Max(x)+p.offsets[i]
	}
	resort(s, p.order, p.high)
	s.Charge(30 * len(p.views))
	p.runs, p.full = p.runs[:0], p.full[:0]
	for _, i := range p.order {
		at := lcg.Reaching(p.full, p.low[i])
		if at < len(p.full) && p.full[at].Min <= p.low[i] && !p.push(s, i, p.full[at]) {
			return false
		}
		if run := p.seat(p.low[i]); run.Max >= p.high[i] {
			p.full = append(p.full[:lcg.Reaching(p.full, run.Min)], run)
		}
	}
	return true
}

// seat takes the first free value from v on, and returns the run around it.
func (p *hall) seat(v int64) csp.Interval {
	at := lcg.Reaching(p.runs, v-1)
	if at < len(p.runs) && p.runs[at].Min <= v {
		p.runs[at].Max++
	} else {
		p.runs = slices.Insert(p.runs, at, csp.Interval{Min: v, Max: v})
	}
	if at+1 < len(p.runs) && p.runs[at+1].Min == p.runs[at].Max+1 {
		p.runs[at].Max = p.runs[at+1].Max
		p.runs = slices.Delete(p.runs, at+1, at+2)
	}
	return p.runs[at]
}

// push moves variable i past an interval that others fill.
func (p *hall) push(s *lcg.Store, i int32, full csp.Interval) bool {
	conflict := p.high[i] <= full.Max
	if !conflict && p.pushes.exhausted(s) {
		return true
	}
	p.hit()
	p.pushes.used++
	if p.clashes(i) {
		full = csp.Interval{Min: p.low[i], Max: p.low[i]} // the simplest reason
	}
	why := p.id.Lazy(s.Note(int64(i), full.Min, full.Max))
	return s.SetMin(p.views[i], full.Max+1-p.offsets[i], why)
}

// clashes reports whether variable i and another are fixed to one value.
func (p *hall) clashes(i int32) bool {
	v := p.low[i]
	if p.high[i] != v {
		return false
	}
	return slices.ContainsFunc(p.order, func(j int32) bool { return j != i && p.low[j] == v && p.high[j] == v })
}

// Explain cites as many other variables within the interval as it has values.
func (p *hall) Explain(s *lcg.Store, key int32, _ int64, before lcg.Moment) {
	note := s.Notes(key)
	pushed, from, to := int(note[0]), note[1], note[2]
	s.BecauseMin(p.views[pushed], from-p.offsets[pushed])
	s.Charge(4 * len(p.views))
	for j, missing := 0, to-from+1; missing > 0; j++ {
		x, lo, hi := p.views[j], from-p.offsets[j], to-p.offsets[j]
		if j != pushed && s.MinBefore(x, before) >= lo && s.MaxBefore(x, before) <= hi {
			s.BecauseMin(x, lo)
			s.BecauseMax(x, hi)
			missing--
		}
	}
}
