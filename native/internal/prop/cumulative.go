package prop

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// timetable keeps tasks away from times at which the compulsory parts of others
// leave no room (Lahrichi, 1982). The profile is not on the trail: each run corrects
// it for the tasks that differ from the last, and moves only those that this can affect.
type timetable struct {
	flat.Cumulative
	profile profile
	tasks   []task
	moved   []bool
	// settled is the limit for which the last run moved every task, or -1.
	settled int64
	// open counts the tasks whose start is not fixed.
	open int
	// eagerTasks is the most open tasks that it keeps up to date. With more, it moves
	// just the one to be branched on, or each node would trail them all.
	eagerTasks int
}

// task is the earliest and latest start, and the least length and height.
type task struct{ earliest, latest, length, height int64 }

// compulsory returns the times at which the task is sure to run.
func (t *task) compulsory() (from, to int64, some bool) {
	return t.latest, t.earliest + t.length, t.latest < t.earliest+t.length && t.height > 0
}

func readTask(s *Store, c *flat.Cumulative, i int) task {
	return task{s.Min(c.Starts[i]), s.Max(c.Starts[i]), s.Min(c.Lengths[i]), s.Min(c.Heights[i])}
}

func (p *poster) cumulative(c *flat.Cumulative) {
	p.Starts = append(p.Starts, c.Starts...)
	p.timetable(c)
	p.overload(c)
	p.separateTallTasks(c)
}

func (p *poster) timetable(c *flat.Cumulative) {
	n := len(c.Starts)
	t := &timetable{Cumulative: *c, profile: newProfile(), tasks: make([]task, n), moved: make([]bool, n), settled: -1}
	t.eagerTasks = p.limit(params.NativeEagerTasks)
	p.s.Add(t, store.Moderate, c.Scope())
	if n > t.eagerTasks {
		p.s.On(store.BoundMoved|store.Focused, c.Starts...)
	} else {
		p.s.On(store.BoundMoved, c.Starts...)
	}
	p.s.On(store.MinRaised, c.Lengths...)
	p.s.On(store.MinRaised, c.Heights...)
	p.s.On(store.MaxLowered, c.Limit)
}

// separateTallTasks adds that tasks over half the limit run one at a time.
func (p *poster) separateTallTasks(c *flat.Cumulative) {
	var tall flat.Disjunctive
	for i, start := range c.Starts {
		if 2*p.s.Min(c.Heights[i]) > p.s.Max(c.Limit) && p.s.Min(c.Lengths[i]) > 0 {
			tall.Starts = append(tall.Starts, start)
			tall.Lengths = append(tall.Lengths, c.Lengths[i])
		}
	}
	p.edgeFinding(&tall)
}

func (*timetable) Name() string { return "timetable" }

func (p *timetable) Filter(s *Store) bool {
	limit := s.Max(p.Limit)
	from, to := p.update(s)
	all := limit != p.settled
	p.settled = -1
	var peak int64
	for k, st := range p.profile {
		peak = max(peak, st.height)
		if st.height > limit {
			return p.blame(s, st.time, p.profile[k+1].time)
		}
	}
	s.RaiseMin(p.Limit, peak)
	for i := range p.tasks {
		t := &p.tasks[i]
		if t.length == 0 {
			continue
		}
		if !s.Fixed(p.Heights[i]) && !p.limitHeight(s, i, limit) {
			return false
		}
		affected := all || p.moved[i] || t.earliest < to && t.earliest+t.length > from || t.latest < to && t.latest+t.length > from
		if p.open > p.eagerTasks {
			affected = s.InFocus(p.Starts[i])
		}
		if affected && t.earliest < t.latest && t.height+peak > limit && !p.move(s, i, limit-t.height) {
			return s.Blame(p.Starts[i], p.Heights[i], p.Lengths[i]) || p.blame(s, t.earliest, t.latest+t.length)
		}
	}
	if p.open <= p.eagerTasks {
		p.settled = limit
	}
	return true
}

// update corrects the profile, and returns the times between which it has risen.
func (p *timetable) update(s *Store) (from, to int64) {
	from, to = math.MaxInt64, math.MinInt64
	s.Charge(10*len(p.tasks) + len(p.profile))
	for i := range p.tasks {
		old, t := &p.tasks[i], readTask(s, &p.Cumulative, i)
		p.moved[i] = t != *old
		if !p.moved[i] {
			continue
		}
		p.open += int(min(t.latest-t.earliest, 1) - min(old.latest-old.earliest, 1))
		if a, b, some := old.compulsory(); some {
			p.profile.add(a, b, -old.height)
		}
		if a, b, some := t.compulsory(); some {
			s.Charge(100 + len(p.profile))
			p.profile.add(a, b, t.height)
			from, to = min(from, a), max(to, b)
		}
		*old = t
	}
	return from, to
}

// blame blames the tasks that are sure to run between two times.
func (p *timetable) blame(s *Store, from, to int64) bool {
	for i := range p.tasks {
		if a, b, some := p.tasks[i].compulsory(); some && a < to && b > from {
			s.Blame(p.Starts[i], p.Heights[i], p.Lengths[i])
		}
	}
	return false
}

func (p *timetable) limitHeight(s *Store, i int, limit int64) bool {
	t, room := &p.tasks[i], limit
	from, to, _ := t.compulsory()
	for k := p.profile.at(from); from < to && p.profile[k].time < to; k++ {
		s.Meter.Add(2)
		room = min(room, limit-p.profile[k].height+t.height)
	}
	return s.LowerMax(p.Heights[i], room)
}

// move narrows a task's start to where the others use no more than room. The
// task's own compulsory part, from t.latest to end, is known to fit.
func (p *timetable) move(s *Store, i int, room int64) bool {
	t, steps := &p.tasks[i], p.profile
	end, first, last := t.earliest+t.length, t.earliest, t.latest
	own := t.latest < end
	s.Charge(40)
	for k := steps.at(first); room >= 0 && steps[k].time < first+t.length && first <= t.latest; k++ {
		s.Meter.Add(2)
		if a, b := steps[k].time, steps[k+1].time; steps[k].height <= room {
			continue
		} else if !own || b <= t.latest || a >= end {
			first = b
		} else if a < t.latest {
			first = t.latest
		}
	}
	for k := steps.at(last + t.length - 1); room >= 0 && k >= 0 && steps[k+1].time > last && last >= first; k-- {
		s.Meter.Add(2)
		if a, b := steps[k].time, steps[k+1].time; steps[k].height <= room {
			continue
		} else if !own || b <= t.latest || a >= end {
			last = a - t.length
		} else if b > end {
			last = t.earliest
		}
	}
	return room >= 0 && s.Clamp(p.Starts[i], first, last)
}
