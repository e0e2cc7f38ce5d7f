package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// overload fails when the energy of the tasks within an interval, length times height,
// is more than the resource has there (Wolf and Schrader, "O(n log n) overload checking
// for the cumulative constraint", 2005). An optional task that would cause that is absent.
type overload struct {
	windows
	limit lcg.View
}

// Overload adds redundant reasoning to a resource. The sum of all energies must fit in 63 bits.
func Overload(s Registry, tasks []Task, limit lcg.View) {
	id := s.Add(&overload{newWindows(tasks, false, false), limit}, lcg.Costly)
	s.OnMin(id, limit.Neg())
	watchTasks(s, id, tasks)
}

func (*overload) Name() string { return "overload" }

func (p *overload) Propagate(s *lcg.Store) bool { return p.sweep(s, p.check) }

// check looks at the intervals that end at the deadline, shortest first.
func (p *overload) check(s *lcg.Store, deadline int64) bool {
	limit := s.Max(p.limit)
	// largest is the optional task within the interval that has most energy, which is extra.
	var largest *window
	var total, extra int64
	for k := len(p.byRelease) - 1; k >= 0; k-- {
		w := &p.byRelease[k]
		switch energy := w.length * w.height; {
		case w.deadline > deadline:
			continue
		case !w.optional():
			total += energy
		case energy > extra && s.Max(w.gate) > 0:
			largest, extra = w, energy
		}
		room := limit * (deadline - w.release)
		if total+extra <= room {
			continue
		}
		p.hit()
		why := s.Explanation()
		s.BecauseMax(p.limit, limit)
		// The explanation takes the longest interval that is still too short for the energy.
		end := func(energy int64) int64 { return max(w.release+(energy-1)/max(limit, 1), deadline) }
		if total > room {
			p.citeInterval(s, k, end(total), deadline)
			return s.Fail(s.Close(why))
		}
		p.citeInterval(s, k, end(total+extra), deadline)
		p.citeRelease(s, largest, w.release)
		p.citeLatestStart(s, largest, end(total+extra)-largest.length)
		if !s.SetMax(largest.gate, 0, s.Close(why)) {
			return false
		}
		extra = 0
	}
	return true
}
