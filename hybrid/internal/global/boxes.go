package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// Box is a rectangle: a start and a positive length along each axis.
type Box struct{ Start, Length [2]lcg.View }

// apart keeps boxes from overlapping, without a literal for each pair. One box can lie
// before or after another along either axis. Once the bounds rule out three of these
// ways, it enforces the fourth, which moves a box out of the region that the other
// forbids (Beldiceanu and Carlsson, "Sweep as a generic pruning technique applied to
// the non-overlapping rectangles constraint", 2001).
type apart struct {
	boxes []Box
	// seen holds the bounds of the last run, and due marks the boxes that have not been
	// compared with the others since theirs changed.
	seen [][2]placement
	due  []bool
	// longest is, by axis, the most that any box can measure.
	longest [2]int64
	// confined lists the boxes that have little room to move along some axis.
	confined []int32
}

// placement is where a task, or a box along one axis, can lie.
type placement struct{ earliest, latest, length int64 }

func place(s *lcg.Solver, start, length lcg.View) placement {
	return placement{s.Min(start), s.Max(start), s.Min(length)}
}

// way says that box first ends, along an axis, no later than box second starts.
type way struct {
	first, second *Box
	axis          int
}

// Apart requires that no two of the boxes overlap.
func Apart(s *lcg.Solver, boxes []Box) {
	p := &apart{boxes: boxes, seen: make([][2]placement, len(boxes)), due: make([]bool, len(boxes))}
	id := s.Add(p, lcg.Moderate)
	for _, b := range boxes {
		s.OnBounds(id, b.Start[:]...)
		s.OnMin(id, b.Length[:]...)
		for axis, length := range b.Length {
			p.longest[axis] = max(p.longest[axis], s.Max(length))
		}
	}
}

func (*apart) Name() string { return "boxes" }

func (p *apart) Propagate(s *lcg.Solver) bool {
	p.findConfined(s)
	for _, i := range p.confined {
		if !p.due[i] {
			continue
		}
		s.Charge(6 * len(p.confined))
		for _, j := range p.confined {
			if j != i && !separate(s, &p.boxes[i], &p.boxes[j]) {
				return false
			}
		}
		p.due[i] = false
	}
	return true
}

// findConfined passes over the boxes that could lie on one side of any other, along
// both axes. They always have two ways left.
func (p *apart) findConfined(s *lcg.Solver) {
	s.Charge(8 * len(p.boxes))
	p.confined = p.confined[:0]
	for i := range p.boxes {
		b, confined := &p.boxes[i], false
		for axis := range 2 {
			at := place(s, b.Start[axis], b.Length[axis])
			if at != p.seen[i][axis] {
				p.seen[i][axis], p.due[i] = at, true
			}
			confined = confined || at.latest-at.earliest < at.length+p.longest[axis]
		}
		if confined {
			p.confined = append(p.confined, int32(i))
		}
	}
}

func (w way) possible(s *lcg.Solver) bool {
	return s.Min(w.first.Start[w.axis])+s.Min(w.first.Length[w.axis]) <= s.Max(w.second.Start[w.axis])
}

// separate enforces the last way in which two boxes can lie apart.
func separate(s *lcg.Solver, a, b *Box) bool {
	ways := [...]way{{a, b, 0}, {b, a, 0}, {a, b, 1}, {b, a, 1}}
	left, last := 0, 0
	for k := range ways {
		if ways[k].possible(s) {
			left, last = left+1, k
		}
		if left > 1 {
			return true
		}
	}
	w := ways[last]
	start, length, later := w.first.Start[w.axis], w.first.Length[w.axis], w.second.Start[w.axis]
	earliest, shortest, latest := s.Min(start), s.Min(length), s.Max(later)
	push := func(moved *Box, x lcg.View, v int64, premises ...lcg.Atom) bool {
		if v <= s.Min(x) {
			return true
		}
		why := s.Explanation()
		for k, other := range ways {
			if k != last {
				other.citeImpossible(s, moved)
			}
		}
		s.BecauseAll(premises...)
		return s.SetMin(x, v, s.Close(why))
	}
	return push(w.second, later, earliest+shortest, start.AtLeast(earliest), length.AtLeast(shortest)) &&
		push(w.first, start.Neg(), shortest-latest, later.AtMost(latest), length.AtLeast(shortest)) &&
		push(w.first, length.Neg(), earliest-latest, later.AtMost(latest), start.AtLeast(earliest))
}

// citeImpossible asks as little as it can of the box that is being moved.
func (w way) citeImpossible(s *lcg.Solver, moved *Box) {
	start, length, later := w.first.Start[w.axis], w.first.Length[w.axis], w.second.Start[w.axis]
	earliest := s.Min(start)
	if w.first == moved {
		earliest = s.Max(later) - s.Min(length) + 1
	}
	s.BecauseMin(start, earliest)
	s.BecauseMin(length, s.Min(length))
	s.BecauseMax(later, earliest+s.Min(length)-1)
}
