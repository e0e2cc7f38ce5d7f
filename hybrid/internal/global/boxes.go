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

func place(s *lcg.Store, start, length lcg.View) placement {
	return placement{s.Min(start), s.Max(start), s.Min(length)}
}

// way says that box first ends, along an axis, no later than box second starts.
type way struct {
	first, second *Box
	axis          int
}

// Apart requires that no two of the boxes overlap.
func Apart(s Registry, boxes []Box) {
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

func (p *apart) Propagate(s *lcg.Store) bool {
	p.findConfined(s)
	for _, i := range p.confined {
		// A box that is pushed past one other mostly lands on the next.
		for pass := 0; pass < maxPasses && p.due[i]; pass++ {
			if !p.compare(s, i) {
				return false
			}
			p.due[i] = false
			p.look(s, i)
		}
	}
	return true
}

// maxPasses gives the other propagators their turn while a box crawls along.
const maxPasses = 16

// compare separates box i from the others that have at most one way left.
func (p *apart) compare(s *lcg.Store, i int32) bool {
	s.Charge(4 * len(p.confined))
	own := &p.seen[i]
	for _, j := range p.confined {
		other := &p.seen[j]
		if j == i || own[0].ways(&other[0])+own[1].ways(&other[1]) > 1 {
			continue
		}
		s.Charge(40)
		if !separate(s, &p.boxes[i], &p.boxes[j]) {
			return false
		}
	}
	return true
}

// ways counts the orders in which two boxes can follow each other along an axis.
func (a *placement) ways(b *placement) (n int) {
	if a.earliest+a.length <= b.latest {
		n++
	}
	if b.earliest+b.length <= a.latest {
		n++
	}
	return n
}

// look brings seen up to date for box i.
func (p *apart) look(s *lcg.Store, i int32) {
	b := &p.boxes[i]
	for axis := range 2 {
		if at := place(s, b.Start[axis], b.Length[axis]); at != p.seen[i][axis] {
			p.seen[i][axis], p.due[i] = at, true
		}
	}
}

// findConfined passes over the boxes that could lie on one side of any other, along
// both axes. They always have two ways left.
func (p *apart) findConfined(s *lcg.Store) {
	s.Charge(16 * len(p.boxes))
	p.confined = p.confined[:0]
	for i := range int32(len(p.boxes)) {
		p.look(s, i)
		x, y := &p.seen[i][0], &p.seen[i][1]
		if x.latest-x.earliest < x.length+p.longest[0] || y.latest-y.earliest < y.length+p.longest[1] {
			p.confined = append(p.confined, i)
		}
	}
}

func (w way) possible(s *lcg.Store) bool {
	return s.Min(w.first.Start[w.axis])+s.Min(w.first.Length[w.axis]) <= s.Max(w.second.Start[w.axis])
}

// separate enforces the last way in which two boxes can lie apart.
func separate(s *lcg.Store, a, b *Box) bool {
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
func (w way) citeImpossible(s *lcg.Store, moved *Box) {
	start, length, later := w.first.Start[w.axis], w.first.Length[w.axis], w.second.Start[w.axis]
	earliest := s.Min(start)
	if w.first == moved {
		earliest = s.Max(later) - s.Min(length) + 1
	}
	s.BecauseMin(start, earliest)
	s.BecauseMin(length, s.Min(length))
	s.BecauseMax(later, earliest+s.Min(length)-1)
}
