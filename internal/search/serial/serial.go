// Package serial places tasks one by one, each at the first time at which its resources have
// room: the serial schedule generation scheme (Kelley, 1963; Kolisch, 1996). The caller chooses
// the order, and knows the precedences.
//
// It serves those who only search. The propagators have profiles of their own.
package serial

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Scheduler holds what has been placed on some resources.
type Scheduler struct {
	resources []resource
	grids     []*grid
	meter     *work.Meter
}

// resource keeps its load in a lane if it has one, as bookings if it has setups, and
// otherwise in a profile.
type resource struct {
	capacity int64
	lane     lane
	profile  Profile

	setups       [][]int64
	longestSetup int64
	bookings     []booking
}

// booking is a use of a machine with setups. They are kept in the order of time.
type booking struct {
	start, end int64
	kind       int32
}

// Demand is the uses of a task, prepared for one scheduler.
type Demand struct {
	bundles []bundle
	uses    []tasks.Use
}

// bundle is the uses of one grid that begin and end together.
type bundle struct {
	grid           *grid
	offset, length int64
	heights        uint64
}

// New returns an empty scheduler. A positive number of cells says that the tasks are short,
// and that only the times from 0 up to that number matter.
func New(resources []tasks.Resource, cells int64, meter *work.Meter) *Scheduler {
	const bytesPerCell, mostCells = 8, 1 << 22
	s := &Scheduler{resources: make([]resource, len(resources)), meter: meter}
	for i, source := range resources {
		r := &s.resources[i]
		r.setups = source.Setups
		for _, row := range r.setups {
			r.longestSetup = max(r.longestSetup, slices.Max(row))
		}
		if cells > 0 && r.setups == nil && !source.IsMachine() {
			placed := false
			if len(s.grids) > 0 {
				r.lane, placed = s.grids[len(s.grids)-1].addLane(source.Capacity)
			}
			if !placed && int64(len(s.grids))*cells < mostCells {
				meter.Reserve(bytesPerCell * cells)
				s.grids = append(s.grids, &grid{cells: make([]uint64, cells)})
				r.lane, _ = s.grids[len(s.grids)-1].addLane(source.Capacity)
			}
		}
		s.SetCapacity(int32(i), source.Capacity)
	}
	return s
}

// SetCapacity sets a capacity that is not negative, and at most the resource's own.
func (s *Scheduler) SetCapacity(resource int32, capacity int64) {
	r := &s.resources[resource]
	if r.capacity = capacity; r.lane.grid != nil {
		r.lane.setCapacity(capacity)
	}
}

// Prepare returns the demand of some uses.
func (s *Scheduler) Prepare(uses []tasks.Use) (d Demand) {
	for _, u := range uses {
		l := s.resources[u.Resource].lane
		if l.grid == nil {
			d.uses = append(d.uses, u)
			continue
		}
		at := slices.IndexFunc(d.bundles, func(b bundle) bool { return b.grid == l.grid && b.offset == u.Offset && b.length == u.Length })
		if at < 0 {
			at, d.bundles = len(d.bundles), append(d.bundles, bundle{l.grid, u.Offset, u.Length, 0})
		}
		d.bundles[at].heights += uint64(u.Height) << l.shift
	}
	return d
}

// Reset removes all tasks.
func (s *Scheduler) Reset() {
	for _, g := range s.grids {
		s.meter.Add(g.used / 4)
		g.reset()
	}
	for i := range s.resources {
		r := &s.resources[i]
		r.profile.Reset()
		r.bookings = r.bookings[:0]
	}
	s.meter.Add(3 * int64(len(s.resources)))
}

// Earliest returns the first start from a given one on at which there is room for a demand. A
// use that is higher than its capacity waits until it is alone.
func (s *Scheduler) Earliest(d *Demand, start int64) int64 {
	// The start stands once it has suited all parts in a row.
	parts := len(d.bundles) + len(d.uses)
	for at, suited := 0, 0; suited < parts; at, suited = at+1, suited+1 {
		if at == parts {
			at = 0
		}
		var later int64
		if at < len(d.bundles) {
			b := &d.bundles[at]
			later = b.grid.earliest(start+b.offset, b.length, b.heights) - b.offset
			s.meter.Add(12 + (later-start+b.length)/2)
		} else {
			u := &d.uses[at-len(d.bundles)]
			later = s.fit(u, start+u.Offset) - u.Offset
		}
		if later > start {
			start, suited = later, 0
		}
	}
	return start
}

func (s *Scheduler) fit(u *tasks.Use, time int64) int64 {
	r := &s.resources[u.Resource]
	if r.setups == nil {
		time, passed := r.profile.Earliest(time, u.Length, max(r.capacity-u.Height, 0))
		s.meter.Add(int64(6 + min(passed, 1)*25 + 2*passed))
		return time
	}
	first := len(r.bookings)
	for first > 0 && r.bookings[first-1].end+r.longestSetup > time {
		first--
	}
	// Setups may break the triangle inequality, so a delay can clash with a booking that was passed.
	for settled := false; !settled; {
		settled = true
		s.meter.Add(int64(10 + 4*(len(r.bookings)-first)))
		for _, b := range r.bookings[first:] {
			if free := b.end + r.setups[b.kind][u.Kind]; free > time && time+u.Length+r.setups[u.Kind][b.kind] > b.start {
				time, settled = free, false
			}
		}
	}
	return time
}

// Behind returns the first start from a given one on at which a demand comes after all that its
// machines have so far.
func (s *Scheduler) Behind(d *Demand, start int64) int64 {
	for i := range d.uses {
		u := &d.uses[i]
		switch r := &s.resources[u.Resource]; {
		case len(r.bookings) > 0:
			start = max(start, r.bookings[len(r.bookings)-1].end-u.Offset)
		case r.capacity == 1 && r.profile.Len() > 0:
			start = max(start, r.profile.End()-u.Offset)
		}
	}
	return start
}

// Place takes up the resources of a demand.
func (s *Scheduler) Place(d *Demand, start int64) { s.add(d, start, 1) }

// Remove undoes Place.
func (s *Scheduler) Remove(d *Demand, start int64) { s.add(d, start, -1) }

func (s *Scheduler) add(d *Demand, start, sign int64) {
	for i := range d.bundles {
		b := &d.bundles[i]
		b.grid.add(start+b.offset, b.length, uint64(sign)*b.heights)
		s.meter.Add(10 + b.length/2)
	}
	for i := range d.uses {
		u := &d.uses[i]
		r, time := &s.resources[u.Resource], start+u.Offset
		if r.setups == nil {
			if time < r.profile.End() {
				s.meter.Add(int64(60 + r.profile.Len()/8))
			}
			s.meter.Add(8)
			r.profile.Add(time, u.Length, sign*u.Height)
			continue
		}
		at := len(r.bookings)
		for at > 0 && r.bookings[at-1].start >= time {
			at--
		}
		if s.meter.Add(int64(15 + 2*(len(r.bookings)-at))); sign > 0 {
			r.bookings = slices.Insert(r.bookings, at, booking{time, time + u.Length, u.Kind})
		} else {
			r.bookings = slices.Delete(r.bookings, at, at+1)
		}
	}
}
