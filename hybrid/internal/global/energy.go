package global

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// energy compares the work that must be done within a window with the room
// there (Wolf and Schrader, "O(n log n) overload checking for the cumulative
// constraint", 2005). On a unary resource it also finds edges: a task that does not fit
// among the others of a window comes after them all (Carlier and Pinson, 1989; explained
// as in Vilím, "Computing explanations for the unary resource constraint", 2005).
type energy struct {
	throttle
	tasks []Task
	limit lcg.View
	// mirrored reverses time, taking each task at its least length.
	mirrored, unary bool
	// Each task lies between releases and deadlines.
	releases, deadlines, lengths, areas []int64
	byRelease, byDeadline               []int32
	inside                              []int64 // by rank of release: the area from there on
}

// Energy adds redundant reasoning on windows to a resource of moderate size.
func Energy(s Registry, tasks []Task, limit lcg.View) {
	// Below this, the sum of a thousand areas cannot overflow.
	const maxMagnitude = 1 << 26
	n, unary := len(tasks), s.Max(limit) == 1
	if n < 3 || n > params.EnergyTasks.In(s.Tunables()) {
		return
	}
	for _, t := range tasks {
		if max(s.Max(t.Start), -s.Min(t.Start), s.Max(t.Length), s.Max(t.Height), s.Max(limit)) > maxMagnitude {
			return
		}
	}
	for _, mirrored := range []bool{false, true} {
		if mirrored && !unary {
			return
		}
		p := &energy{tasks: tasks, limit: limit, mirrored: mirrored, unary: unary, byRelease: positions(n), byDeadline: positions(n)}
		for _, list := range []*[]int64{&p.releases, &p.deadlines, &p.lengths, &p.areas, &p.inside} {
			*list = make([]int64, n)
		}
		watchResource(s, s.Add(p, lcg.Costly), tasks, limit)
	}
}

func (*energy) Name() string { return "energy" }

// start returns a view and an offset whose sum is when task i starts.
func (p *energy) start(i int32) (lcg.View, int64) {
	if p.mirrored {
		return p.tasks[i].Start.Neg(), -p.lengths[i]
	}
	return p.tasks[i].Start, 0
}

func (p *energy) Propagate(s *lcg.Store) bool {
	if p.rests(s) {
		return true
	}
	for i, t := range p.tasks {
		p.lengths[i] = s.Min(t.Length)
		x, offset := p.start(int32(i))
		p.releases[i], p.deadlines[i], p.areas[i] = s.Min(x)+offset, s.Max(x)+offset+p.lengths[i], p.lengths[i]*s.Min(t.Height)
	}
	resort(s, p.byRelease, p.releases)
	resort(s, p.byDeadline, p.deadlines)
	for k, i := range p.byDeadline {
		if k > 0 && p.deadlines[p.byDeadline[k-1]] == p.deadlines[i] {
			continue
		}
		s.Charge(6 * len(p.tasks))
		if !p.checkWindows(s, p.deadlines[i]) || p.unary && !p.findEdges(s, p.deadlines[i]) {
			return false
		}
	}
	return true
}

// checkWindows looks for an overload that ends at the deadline, shortest first.
func (p *energy) checkWindows(s *lcg.Store, deadline int64) bool {
	area, limit := int64(0), s.Max(p.limit)
	for k := len(p.tasks) - 1; k >= 0; k-- {
		if i := p.byRelease[k]; p.deadlines[i] <= deadline {
			area += p.areas[i]
			if area > limit*(deadline-p.releases[i]) {
				p.hit()
				why := s.Explanation()
				p.citeWindow(s, k, p.releases[i], p.releases[i]+(area-1)/max(limit, 1), deadline)
				return s.Fail(s.Close(why))
			}
		}
		p.inside[k] = area
	}
	return true
}

// findEdges pushes each task that would overload a window, were it to end by
// the deadline, behind the tasks of that window.
func (p *energy) findEdges(s *lcg.Store, deadline int64) bool {
	const never = -1 << 62
	// The tasks from rank first on cannot all end before finish.
	first, finish := 0, int64(never)
	for k, i := range p.byRelease {
		if p.inside[k] == 0 && p.releases[i] >= finish {
			break
		}
		if end := p.releases[i] + p.inside[k]; p.inside[k] > 0 && end >= finish {
			first, finish = k, end
		}
		if p.deadlines[i] <= deadline || p.areas[i] != p.lengths[i] || p.areas[i] == 0 || finish+p.areas[i] <= deadline {
			continue
		}
		from := p.releases[p.byRelease[first]]
		if x, offset := p.start(i); finish-offset > s.Min(x) {
			p.hit()
			why := s.Explanation()
			p.citeWindow(s, first, from, finish+p.areas[i]-1, deadline)
			p.citeTask(s, i, from)
			if !s.SetMin(x, finish-offset, s.Close(why)) {
				return false
			}
		}
	}
	return true
}

// citeWindow cites the tasks from a rank on that end by the deadline, as lying
// between from and to.
func (p *energy) citeWindow(s *lcg.Store, rank int, from, to, deadline int64) {
	s.BecauseMax(p.limit, s.Max(p.limit))
	for _, i := range p.byRelease[rank:] {
		if p.deadlines[i] <= deadline && p.areas[i] > 0 {
			x, offset := p.start(i)
			p.citeTask(s, i, from)
			s.BecauseMax(x, max(to, deadline)-p.lengths[i]-offset)
		}
	}
}

func (p *energy) citeTask(s *lcg.Store, i int32, from int64) {
	x, offset := p.start(i)
	s.BecauseMin(x, from-offset)
	s.BecauseMin(p.tasks[i].Length, p.lengths[i])
	s.BecauseMin(p.tasks[i].Height, p.areas[i]/p.lengths[i])
}
