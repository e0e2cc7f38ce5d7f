package prop

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// bytesPerOrder covers an Order's variable and propagator, and their place on the trail.
const bytesPerOrder = 600

// Order has a 0/1 variable that is 1 when the task that starts at A ends before
// the one at B starts, and 0 when it is the other way round.
type Order struct{ Var, A, B Var }

// interval is the extent of a task or a box along one axis.
type interval struct{ start, length Var }

func (a interval) mayPrecede(s *Store, b interval) bool {
	return s.Min(a.start)+s.Min(a.length) <= s.Max(b.start)
}

func (a interval) precede(s *Store, b interval) bool {
	return s.RaiseMin(b.start, s.Min(a.start)+s.Min(a.length)) &&
		s.LowerMax(a.start, s.Max(b.start)-s.Min(a.length)) &&
		s.LowerMax(a.length, s.Max(b.start)-s.Min(a.start))
}

func (p *poster) disjunctive(c *flat.Disjunctive) {
	n := len(c.Starts)
	p.Starts = append(p.Starts, c.Starts...)
	p.edgeFinding(c)
	pairs := len(p.Orders) + n*(n-1)/2
	if n > p.limit(params.NativeOrderedTasks) || pairs > p.limit(params.NativeOrderedPairs) || !p.fits(bytesPerOrder*pairs) {
		one := p.s.NewVar(csp.Range(1, 1))
		p.timetable(&flat.Cumulative{Starts: c.Starts, Lengths: c.Lengths, Heights: slices.Repeat([]Var{one}, n), Limit: one})
		return
	}
	for i := range n {
		for j := range i {
			p.order(interval{c.Starts[j], c.Lengths[j]}, interval{c.Starts[i], c.Lengths[i]})
		}
	}
}

func (p *poster) order(a, b interval) {
	name := [4]Var{a.start, a.length, b.start, b.length}
	if p.orders[name] {
		return
	}
	p.orders[name] = true
	v := p.s.NewVar(csp.Range(0, 1))
	scope := []Var{v, a.start, b.start}
	p.Orders = append(p.Orders, Order{v, a.start, b.start})
	p.raiseDegrees(scope)
	p.add(&ordering{a, b, v}, store.Cheap, store.BoundMoved, scope)
	p.s.On(store.MinRaised, a.length, b.length)
}

// ordering enforces an Order.
type ordering struct {
	a, b   interval
	aFirst Var
}

func (*ordering) Name() string { return "task-order" }

func (p *ordering) Filter(s *Store) bool {
	a, b := p.a, p.b
	if !s.Fixed(p.aFirst) {
		switch {
		case !a.mayPrecede(s, b):
			s.Fix(p.aFirst, 0)
		case !b.mayPrecede(s, a):
			s.Fix(p.aFirst, 1)
		default:
			return true
		}
	}
	if s.Min(p.aFirst) == 0 {
		a, b = b, a
	}
	if s.Max(a.start)+s.Max(a.length) <= s.Min(b.start) {
		return s.Entail()
	}
	return a.precede(s, b)
}

// boxes separates two rectangles once only one way to do so is left.
type boxes struct {
	sides [][2]interval
	// sizes holds the total size of each box's domains at its last check.
	sizes []int64
}

func (p *poster) boxes(c *flat.Boxes) {
	b := &boxes{sizes: make([]int64, len(c.X))}
	for i := range c.X {
		b.sides = append(b.sides, [2]interval{{c.X[i], c.Widths[i]}, {c.Y[i], c.Heights[i]}})
	}
	p.add(b, store.Moderate, store.BoundMoved, c.Scope())
	p.Starts = append(p.Starts, c.X...)
	if p.enabled(params.NativeSweep) {
		p.add(&sweep{sides: b.sides}, store.Costly|store.Idempotent, store.Focused, c.X)
		for i, x := range c.X {
			p.RowOf[x] = c.Y[i]
		}
	}
	p.project(c.X, c.Widths, c.Y, c.Heights)
	p.project(c.Y, c.Heights, c.X, c.Widths)
}

// project adds that the boxes which cross a line fit along it.
func (p *poster) project(starts, lengths, across, heights []Var) {
	lo, hi := p.s.Min(across[0]), p.s.Min(across[0])
	for i, v := range across {
		lo, hi = min(lo, p.s.Min(v)), max(hi, p.s.Max(v)+p.s.Max(heights[i]))
	}
	if hi-lo < csp.MaxValue/int64(len(starts)) {
		c := &flat.Cumulative{Starts: starts, Lengths: lengths, Heights: heights, Limit: p.s.NewVar(csp.Range(hi-lo, hi-lo))}
		p.timetable(c)
		p.overload(c)
	}
}

func (*boxes) Name() string { return "boxes" }

func (p *boxes) Filter(s *Store) bool {
	s.Charge(6 * len(p.sides))
	for i := range p.sides {
		a := &p.sides[i]
		size := s.Size(a[0].start) + s.Size(a[0].length) + s.Size(a[1].start) + s.Size(a[1].length)
		if size == p.sizes[i] {
			continue
		}
		s.SetLong(&p.sizes[i], size)
		s.Charge(10 * len(p.sides))
		for j := range p.sides {
			if b := &p.sides[j]; i != j && !separate(s, a, b) {
				return s.Blame(a[0].start, a[1].start, b[0].start, b[1].start)
			}
		}
	}
	return true
}

func separate(s *Store, a, b *[2]interval) bool {
	var first, second interval
	ways := 0
	for axis := 0; axis < 2 && ways < 2; axis++ {
		if a[axis].mayPrecede(s, b[axis]) {
			first, second, ways = a[axis], b[axis], ways+1
		}
		if b[axis].mayPrecede(s, a[axis]) {
			first, second, ways = b[axis], a[axis], ways+1
		}
	}
	return ways > 1 || ways == 1 && first.precede(s, second)
}
