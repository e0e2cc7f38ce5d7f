package global

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// interval is the times from one on, and before another.
type interval struct{ from, to int64 }

// timetable keeps tasks clear of the load that the others are sure to cause. It
// explains each move by single points in time (Schutt, Feydy, Stuckey and Wallace,
// "Explaining the cumulative propagator", 2011).
//
// It is incremental. Each run compares the bounds with those that it last saw, which
// also catches up with backtracking. It mends the profile for the tasks that changed,
// and then looks only at those and at the ones that the new load may be in the way of.
type timetable struct {
	id    lcg.ID
	tasks []Task // tallest first, which keeps explanations short
	limit lcg.View

	seen      []outline
	seenLimit int64
	profile   profile // of seen
	// due marks the tasks that the profile may have no room for.
	due []bool
	// The tasks in order[:open] can still change. The others have been seen fixed.
	order      []int32
	open       int32
	maxChanges int
	// obstacles is scratch space for exclude.
	obstacles []interval
}

// outline holds the bounds of a task.
type outline struct {
	placement
	height, tallest int64
}

// same is o == other, which the compiler would not inline.
func (o *outline) same(other *outline) bool {
	return o.earliest == other.earliest && o.latest == other.latest && o.length == other.length &&
		o.height == other.height && o.tallest == other.tallest
}

func (o *outline) part() part { return part{o.latest, o.earliest + o.length, o.height} }

func (o *outline) optional() bool { return o.length == 0 || o.height == 0 }

// meets reports whether the task runs within a window, at its earliest or its latest or,
// if it is optional, at any time.
func (o *outline) meets(w interval, shortest int64) bool {
	if o.optional() {
		return o.earliest < w.to && w.from < o.latest+max(o.length, shortest)
	}
	return o.earliest < w.to && w.from < o.earliest+o.length || o.latest < w.to && w.from < o.latest+o.length
}

// What the timetable derived about a window of time.
const (
	overloaded = iota
	startsAfter
	endsBefore
	tooTall
)

// Cumulative keeps the height of the running tasks at most limit.
func Cumulative(s Registry, tasks []Task, limit lcg.View) {
	const bytesPerTask = 100
	s.Allocate(bytesPerTask * len(tasks))
	slices.SortStableFunc(tasks, func(a, b Task) int { return cmp.Compare(s.Max(b.Height), s.Max(a.Height)) })
	p := &timetable{
		tasks: tasks, limit: limit, profile: newProfile(), maxChanges: params.ProfileChanges.In(s.Tunables()),
		seen: make([]outline, len(tasks)), due: make([]bool, len(tasks)),
		order: positions(len(tasks)), open: int32(len(tasks)),
	}
	p.id = s.Add(p, lcg.Costly)
	s.OnMin(p.id, limit.Neg())
	watchTasks(s, p.id, tasks)
}

func (*timetable) Name() string { return "timetable" }

func (p *timetable) Propagate(s *lcg.Store) bool {
	tighter := p.catchUp(s)
	peak := p.profile.peak()
	s.Charge(16*int(p.open) + len(p.profile))
	open := p.order[:p.open]
	if tighter.from < tighter.to {
		for _, i := range open {
			p.due[i] = p.due[i] || p.seen[i].meets(tighter, p.tasks[i].Shortest)
		}
	}
	if peak.load > s.Min(p.limit) && !s.SetMin(p.limit, peak.load, p.reason(s, overloaded, -1, peak.from, peak.from+1)) {
		return false
	}
	for _, i := range open {
		if p.due[i] && !p.fit(s, int(i), peak.load) {
			return false
		}
	}
	return true
}

// catchUp updates seen and the profile. It returns a window outside which there is
// no less room than before.
func (p *timetable) catchUp(s *lcg.Store) interval {
	tighter, changes := interval{math.MaxInt64, math.MinInt64}, 0
	open := p.open
	for k := open - 1; k >= 0; k-- {
		i := p.order[k]
		t := &p.tasks[i]
		now := outline{place(s, t.Start, t.Length), s.Min(t.Height), s.Max(t.Height)}
		if now.same(&p.seen[i]) {
			continue
		}
		if now.tallest == 0 || now.earliest == now.latest && now.height == now.tallest && s.Fixed(t.Length) {
			open--
			p.order[k], p.order[open] = p.order[open], i
		}
		old, grown := p.seen[i].part(), now.part()
		p.seen[i], p.due[i] = now, true
		if old == grown || old.empty() && grown.empty() {
			continue
		}
		if !grown.empty() {
			tighter = interval{min(tighter.from, grown.from), max(tighter.to, grown.to)}
		}
		changes++
		if changes <= p.maxChanges {
			p.profile.add(old, -1)
			p.profile.add(grown, 1)
			s.Charge(60 + len(p.profile)/2)
		}
	}
	s.SetTrailed(&p.open, open)
	if changes > p.maxChanges {
		p.profile.rebuild(len(p.seen), func(i int) part { return p.seen[i].part() })
		s.Charge(100 * len(p.profile))
	}
	if s.Max(p.limit) < p.seenLimit {
		tighter = interval{math.MinInt64, math.MaxInt64}
	}
	p.seenLimit = s.Max(p.limit)
	return tighter
}

// fit narrows task i to where the profile has room for it.
func (p *timetable) fit(s *lcg.Store, i int, peak int64) bool {
	t, o := p.tasks[i], &p.seen[i]
	if o.tallest+peak <= s.Max(p.limit) {
		p.due[i] = false
		return true
	}
	if o.height < o.tallest && !p.capHeight(s, i) {
		return false
	}
	if o.optional() {
		return p.exclude(s, i)
	}
	if o.earliest < o.latest && (!p.delay(s, i) || !p.advance(s, i)) {
		return false
	}
	// If backtracking undoes a change before the next run, it must be made again.
	p.due[i] = s.Min(t.Start) != o.earliest || s.Max(t.Start) != o.latest || s.Max(t.Height) != o.tallest
	return true
}

// blocks reports whether the other tasks leave no room for task i in step k.
func (p *timetable) blocks(s *lcg.Store, k, i int) bool {
	at, own := &p.profile[k], p.seen[i].part()
	return at.load+own.height > s.Max(p.limit) && (at.from < own.from || at.from >= own.to)
}

func (p *timetable) reason(s *lcg.Store, kind, task int, from, to int64) lcg.Reason {
	return p.id.Lazy(s.Note(int64(kind), int64(task), from, to))
}

// A task crosses a step in hops of its own length, each explained by a single
// point in time, unless that takes more hops than this.
const maxHops = 4

// delay raises the start of task i past the steps that block it.
func (p *timetable) delay(s *lcg.Store, i int) bool {
	t, length, height := p.tasks[i], p.seen[i].length, p.seen[i].height
	if height > s.Max(p.limit) {
		return s.SetMin(p.limit, height, s.Given(t.Length.AtLeast(1), t.Height.AtLeast(height)))
	}
	x := t.Start
	first := p.profile.stepAt(s.Min(x))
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

// advance is the mirror image of delay.
func (p *timetable) advance(s *lcg.Store, i int) bool {
	x, length := p.tasks[i].Start, p.seen[i].length
	last := min(p.profile.stepAt(s.Max(x)+length-1), len(p.profile)-2)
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

// capHeight lowers the height of task i to the room where it is sure to run.
func (p *timetable) capHeight(s *lcg.Store, i int) bool {
	own, height := p.seen[i].part(), p.tasks[i].Height
	if own.from >= own.to {
		return true
	}
	for k := p.profile.stepAt(own.from); k < len(p.profile) && p.profile[k].from < own.to; k++ {
		s.Charge(4)
		time := max(p.profile[k].from, own.from)
		room := s.Max(p.limit) - p.profile[k].load + own.height
		if room < s.Max(height) && !s.SetMax(height, room, p.reason(s, tooTall, i, time, time+1)) {
			return false
		}
	}
	return true
}

// Explain cites that the task would cover the window, and others that fill it.
func (p *timetable) Explain(s *lcg.Store, key int32, bound int64, before lcg.Moment) {
	note := s.Notes(key)
	kind, i, from, to := note[0], int(note[1]), note[2], note[3]
	if kind == overloaded {
		p.citeLoad(s, i, from, to, bound, before)
		return
	}
	t, limit := p.tasks[i], s.MaxBefore(p.limit, before)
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
	load := p.citeLoad(s, i, from, to, limit+1-height, before)
	s.BecauseMax(p.limit, load+height-1)
}

// citeLoad cites other tasks than one that cover a window, until their load is
// enough, and returns that load.
func (p *timetable) citeLoad(s *lcg.Store, except int, from, to, enough int64, before lcg.Moment) (load int64) {
	j := 0
	for ; load < enough; j++ {
		t := p.tasks[j]
		if j == except || s.Max(t.Start) > from || s.Min(t.Start)+s.Min(t.Length) < to {
			continue
		}
		length, height := s.MinBefore(t.Length, before), s.MinBefore(t.Height, before)
		if height > 0 && s.MaxBefore(t.Start, before) <= from && s.MinBefore(t.Start, before)+length >= to {
			s.BecauseMax(t.Start, from)
			s.BecauseMin(t.Start, to-length)
			s.BecauseMin(t.Length, length)
			s.BecauseMin(t.Height, height)
			load += height
		}
	}
	s.Charge(3 * j)
	return load
}
