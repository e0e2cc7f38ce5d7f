package global

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// Task uses Height of a resource for Length from Start on.
type Task struct{ Start, Length, Height lcg.View }

// step is a load that lasts until the next step.
type step struct{ from, load int64 }

// timetable keeps tasks clear of the load that the others are sure to cause.
type timetable struct {
	id    lcg.ID
	tasks []Task // tallest first, which keeps explanations short
	limit lcg.View
	// Each task surely runs from begins to ends, with heights.
	begins, ends, heights []int64
	byBegin, byEnd        []int32
	profile               []step
}

// What the timetable derived about a window of time.
const (
	overloaded = iota
	startsAfter
	endsBefore
	tooTall
)

// Cumulative keeps the height of the running tasks at most limit.
func Cumulative(s *lcg.Solver, tasks []Task, limit lcg.View) {
	n := len(tasks)
	slices.SortStableFunc(tasks, func(a, b Task) int { return cmp.Compare(s.Max(b.Height), s.Max(a.Height)) })
	p := &timetable{
		tasks: tasks, limit: limit, byBegin: positions(n), byEnd: positions(n),
		begins: make([]int64, n), ends: make([]int64, n), heights: make([]int64, n),
	}
	p.id = s.Add(p, lcg.Costly)
	s.OnMin(p.id, limit.Neg())
	for _, t := range tasks {
		s.OnMin(p.id, t.Start, t.Start.Neg(), t.Length, t.Height)
	}
}

func (p *timetable) Propagate(s *lcg.Solver) bool {
	peak := p.buildProfile(s)
	if peak.load > s.Min(p.limit) && !s.SetMin(p.limit, peak.load, p.reason(s, overloaded, -1, peak.from, peak.from+1)) {
		return false
	}
	limit := s.Max(p.limit)
	for i, t := range p.tasks {
		if s.Max(t.Height)+peak.load <= limit || s.Min(t.Length) == 0 {
			continue
		}
		if !s.Fixed(t.Height) && !p.capHeight(s, i) {
			return false
		}
		if !s.Fixed(t.Start) && p.heights[i] > 0 && (!p.delay(s, i) || !p.advance(s, i)) {
			return false
		}
	}
	return true
}

// buildProfile returns the highest step. The last step has no load.
func (p *timetable) buildProfile(s *lcg.Solver) (peak step) {
	for i, t := range p.tasks {
		p.begins[i], p.ends[i], p.heights[i] = s.Max(t.Start), s.Min(t.Start)+s.Min(t.Length), s.Min(t.Height)
	}
	resort(s, p.byBegin, p.begins)
	resort(s, p.byEnd, p.ends)
	s.Charge(25 * len(p.tasks))
	p.profile = append(p.profile[:0], step{from: -1 << 63})
	var load int64
	for begun, ended := p.byBegin, p.byEnd; len(ended) > 0; {
		i, time, sign := ended[0], p.ends[ended[0]], int64(-1)
		if len(begun) > 0 && p.begins[begun[0]] < time {
			i, time, sign, begun = begun[0], p.begins[begun[0]], 1, begun[1:]
		} else {
			ended = ended[1:]
		}
		if p.begins[i] >= p.ends[i] {
			continue
		}
		load += sign * p.heights[i]
		if last := &p.profile[len(p.profile)-1]; last.from == time {
			last.load = load
		} else {
			p.profile = append(p.profile, step{time, load})
		}
		if load > peak.load {
			peak = step{time, load}
		}
	}
	return peak
}

func (p *timetable) stepAt(time int64) int {
	lo, hi := 0, len(p.profile)-1
	for lo < hi {
		if mid := (lo + hi + 1) >> 1; p.profile[mid].from <= time {
			lo = mid
		} else {
			hi = mid - 1
		}
	}
	return lo
}

// blocks reports whether the other tasks leave no room for task i in step k.
func (p *timetable) blocks(s *lcg.Solver, k, i int) bool {
	at := p.profile[k]
	return at.load+p.heights[i] > s.Max(p.limit) && (at.from < p.begins[i] || at.from >= p.ends[i])
}

func (p *timetable) reason(s *lcg.Solver, kind, task int, from, to int64) lcg.Reason {
	return p.id.Lazy(s.Note(int64(kind), int64(task), from, to))
}

// A task crosses a step in hops of its own length, each explained by a single
// point in time, unless that takes more hops than this.
const maxHops = 4

func (p *timetable) delay(s *lcg.Solver, i int) bool {
	x, length := p.tasks[i].Start, s.Min(p.tasks[i].Length)
	if p.heights[i] > s.Max(p.limit) {
		t := p.tasks[i]
		return s.SetMin(p.limit, p.heights[i], s.Given(t.Length.AtLeast(1), t.Height.AtLeast(p.heights[i])))
	}
	first := p.stepAt(s.Min(x))
	k := first
	for ; k < len(p.profile) && p.profile[k].from < s.Min(x)+length; k++ {
		for p.blocks(s, k, i) && s.Min(x) < p.profile[k+1].from {
			to := p.profile[k+1].from
			from := min(to, s.Min(x)+length) - 1
			if (to-from)/maxHops < length {
				to = from + 1
			}
			if !s.SetMin(x, to, p.reason(s, startsAfter, i, from, to)) {
				return false
			}
		}
	}
	s.Charge(20 + 4*(k-first))
	return true
}

func (p *timetable) advance(s *lcg.Solver, i int) bool {
	x, length := p.tasks[i].Start, s.Min(p.tasks[i].Length)
	last := min(p.stepAt(s.Max(x)+length-1), len(p.profile)-2)
	k := last
	for ; k > 0 && p.profile[k+1].from > s.Max(x); k-- {
		for p.blocks(s, k, i) && s.Max(x)+length > p.profile[k].from {
			from := p.profile[k].from
			to := max(from, s.Max(x)) + 1
			if (to-from)/maxHops < length {
				from = to - 1
			}
			if !s.SetMax(x, from-length, p.reason(s, endsBefore, i, from, to)) {
				return false
			}
		}
	}
	s.Charge(20 + 4*(last-k))
	return true
}

func (p *timetable) capHeight(s *lcg.Solver, i int) bool {
	if p.begins[i] >= p.ends[i] {
		return true
	}
	for k := p.stepAt(p.begins[i]); p.profile[k].from < p.ends[i]; k++ {
		s.Charge(4)
		at, height := p.profile[k], p.tasks[i].Height
		if room := s.Max(p.limit) - at.load + p.heights[i]; room < s.Max(height) &&
			!s.SetMax(height, room, p.reason(s, tooTall, i, at.from, at.from+1)) {
			return false
		}
	}
	return true
}

func (p *timetable) Explain(s *lcg.Solver, key int32, bound int64, before lcg.Moment) {
	note := s.Notes(key)
	kind, i, from, to := note[0], int(note[1]), note[2], note[3]
	if kind == overloaded {
		p.citeLoad(s, i, from, to, bound, before)
		return
	}
	t, limit := p.tasks[i], -s.MinBefore(p.limit.Neg(), before)
	length, height := s.MinBefore(t.Length, before), s.MinBefore(t.Height, before)
	if kind != endsBefore {
		s.BecauseMin(t.Start, from+1-length)
	}
	if kind != startsAfter {
		s.BecauseMax(t.Start, to-1)
	}
	if kind == tooTall {
		height = 1 - bound
	} else {
		s.BecauseMin(t.Height, height)
	}
	s.BecauseMin(t.Length, length)
	s.BecauseMax(p.limit, p.citeLoad(s, i, from, to, limit+1-height, before)+height-1)
}

// citeLoad cites other tasks than one that cover a window, until their load is
// enough, and returns that load.
func (p *timetable) citeLoad(s *lcg.Solver, except int, from, to, enough int64, before lcg.Moment) (load int64) {
	for j := 0; load < enough; j++ {
		t := p.tasks[j]
		if j == except || s.Max(t.Start) > from || s.Min(t.Start)+s.Min(t.Length) < to {
			continue
		}
		length, height := s.MinBefore(t.Length, before), s.MinBefore(t.Height, before)
		if height > 0 && -s.MinBefore(t.Start.Neg(), before) <= from && s.MinBefore(t.Start, before)+length >= to {
			s.BecauseMax(t.Start, from)
			s.BecauseMin(t.Start, to-length)
			s.BecauseMin(t.Length, length)
			s.BecauseMin(t.Height, height)
			load += height
		}
	}
	return load
}
