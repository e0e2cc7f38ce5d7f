package global

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// now is a moment after all changes so far.
const now = lcg.Moment(math.MaxInt32)

// exclude makes optional task i absent if the profile has no room for it anywhere.
func (p *timetable) exclude(s *lcg.Store, i int) bool {
	t := &p.tasks[i]
	length, height, gate, ok := t.size(s)
	if !ok || gate == lcg.NoView {
		return true // it stays due, since backtracking may make it optional again
	}
	limit := s.Max(p.limit)
	if height <= limit && p.hasRoom(s, t, length, limit-height) {
		p.due[i] = s.Max(t.Height) != p.seen[i].tallest
		return true
	}
	why := s.Explanation()
	t.citeSize(s, length, height, gate)
	s.BecauseMax(p.limit, max(limit, height-1))
	if height <= limit {
		s.BecauseMin(t.Start, p.obstacles[0].from+1-length)
		s.BecauseMax(t.Start, p.obstacles[len(p.obstacles)-1].to-1)
		for _, o := range p.obstacles {
			p.citeLoad(s, i, o.from, o.to, limit+1-height, now)
		}
	}
	return s.SetMax(gate, 0, s.Close(why))
}

// hasRoom reports whether the load stays within spare for a length, from some start of
// the task on. If not, each start runs into one of obstacles.
func (p *timetable) hasRoom(s *lcg.Store, t *Task, length, spare int64) bool {
	start, latest := s.Min(t.Start), s.Max(t.Start)
	p.obstacles = p.obstacles[:0]
	first := p.profile.stepAt(start)
	k := first
	for ; start <= latest && k < len(p.profile) && p.profile[k].from < start+length; k++ {
		if p.profile[k].load > spare {
			to := p.profile[k+1].from
			p.obstacles = append(p.obstacles, interval{min(to, start+length) - 1, to})
			start = to
		}
	}
	s.Charge(20 + 4*(k-first))
	return start <= latest
}
