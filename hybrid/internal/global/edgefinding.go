package global

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// never is a time before all others, to which lengths can still be added.
const never = math.MinInt64 / 2

// edgeFinding fails when the tasks within an interval are too long for it, on a unary
// resource. A task that does not fit among them comes after them all (Carlier and Pinson,
// 1989; explained as in Vilím, "Computing explanations for the unary resource
// constraint", 2005).
type edgeFinding struct {
	windows
	// inside is, by position in byRelease, the length of the present tasks from there
	// on that end by the deadline at hand.
	inside []int64
}

// EdgeFinding adds redundant reasoning to tasks of which no two may overlap. The sum
// of all lengths must fit in 61 bits.
func EdgeFinding(s Registry, tasks []Task) {
	for _, mirrored := range []bool{false, true} {
		p := &edgeFinding{newWindows(tasks, true, mirrored), make([]int64, len(tasks))}
		watchTasks(s, s.Add(p, lcg.Costly), tasks)
	}
}

func (*edgeFinding) Name() string { return "edge-finding" }

func (p *edgeFinding) Propagate(s *lcg.Store) bool {
	return p.sweep(s, func(s *lcg.Store, deadline int64) bool {
		return p.checkOverload(s, deadline) && p.findEdges(s, deadline)
	})
}

// checkOverload looks at the intervals that end at the deadline, shortest first.
func (p *edgeFinding) checkOverload(s *lcg.Store, deadline int64) bool {
	var total int64
	for k := len(p.byRelease) - 1; k >= 0; k-- {
		if w := &p.byRelease[k]; w.surelyEndsBy(deadline) {
			total += w.length
			if w.release+total > deadline {
				p.hit()
				why := s.Explanation()
				p.citeInterval(s, k, w.release+total-1, deadline)
				return s.Fail(s.Close(why))
			}
		}
		p.inside[k] = total
	}
	return true
}

// findEdges pushes each task that would overload an interval, were it to end by
// the deadline, behind the tasks of that interval.
func (p *edgeFinding) findEdges(s *lcg.Store, deadline int64) bool {
	// The tasks from position first on cannot all end before finish.
	first, finish := 0, int64(never)
	for k := range p.byRelease {
		w := &p.byRelease[k]
		if p.inside[k] == 0 && w.release >= finish {
			break
		}
		if end := w.release + p.inside[k]; p.inside[k] > 0 && end >= finish {
			first, finish = k, end
		}
		if w.surelyEndsBy(deadline) || finish+w.length <= deadline || !p.delays(s, w, finish) {
			continue
		}
		why := s.Explanation()
		p.citeInterval(s, first, finish+w.length-1, deadline)
		p.citeRelease(s, w, p.byRelease[first].release)
		if !p.delay(s, w, finish, why) {
			return false
		}
	}
	return true
}

// delays reports whether anything follows if a task cannot start before a time.
func (p *edgeFinding) delays(s *lcg.Store, w *window, time int64) bool {
	if w.optional() {
		return time > w.latestStart() && s.Max(w.gate) > 0
	}
	x, offset := p.start(w)
	return time-offset > s.Min(x)
}

// delay closes an explanation of why a task, if present, cannot start before a time,
// and draws the consequence that delays has promised.
func (p *edgeFinding) delay(s *lcg.Store, w *window, time int64, why lcg.Reason) bool {
	p.hit()
	if w.optional() {
		p.citeLatestStart(s, w, time-1)
		return s.SetMax(w.gate, 0, s.Close(why))
	}
	x, offset := p.start(w)
	return s.SetMin(x, time-offset, s.Close(why))
}
