package prop

import (
	"cmp"
	"math"
	"slices"
)

// sweep moves the box that is about to be branched on to the first column in which
// it has room (Beldiceanu and Carlsson, 2001). Pairs cannot see that several boxes
// block a column together. With this, placing boxes one by one from the left meets
// no failure while any room is left.
type sweep struct {
	sides     [][2]interval
	obstacles []obstacle
}

// obstacle is the corners, with both ends included, at which a box would overlap another.
type obstacle struct{ left, right, bottom, top int64 }

// blocked returns the starts at which a is sure to overlap b along their axis.
func (a interval) blocked(s *Store, b interval) (from, to int64) {
	return s.Max(b.start) - s.Min(a.length) + 1, s.Min(b.start) + s.Min(b.length) - 1
}

func (*sweep) Name() string { return "sweep" }

func (p *sweep) Filter(s *Store) bool {
	s.Charge(2 * len(p.sides))
	i := slices.IndexFunc(p.sides, func(box [2]interval) bool { return s.InFocus(box[0].start) })
	if i < 0 {
		return true
	}
	p.findObstacles(s, i)
	x, y := p.sides[i][0].start, p.sides[i][1].start
	for {
		next, full := p.scanColumn(s, s.Min(x), s.Min(y), s.Max(y))
		if !full {
			return true
		}
		if !s.RaiseMin(x, next) {
			return s.Blame(x, y)
		}
	}
}

// findObstacles lists those of box i from the bottom up.
func (p *sweep) findObstacles(s *Store, i int) {
	p.obstacles = p.obstacles[:0]
	for j, other := range p.sides {
		var o obstacle
		o.left, o.right = p.sides[i][0].blocked(s, other[0])
		o.bottom, o.top = p.sides[i][1].blocked(s, other[1])
		if j != i && o.left <= o.right && o.bottom <= o.top {
			p.obstacles = append(p.obstacles, o)
		}
	}
	slices.SortFunc(p.obstacles, func(a, b obstacle) int { return cmp.Compare(a.bottom, b.bottom) })
	s.Charge(8*len(p.sides) + 80*len(p.obstacles))
}

// scanColumn reports whether obstacles cover column x from bottom to top and, if
// so, the first column in which one of them has ended.
func (p *sweep) scanColumn(s *Store, x, bottom, top int64) (next int64, full bool) {
	s.Charge(10 + 2*len(p.obstacles))
	next = math.MaxInt64
	for _, o := range p.obstacles {
		if o.bottom > bottom || bottom > top {
			break
		}
		if o.left <= x && x <= o.right && o.top >= bottom {
			bottom = o.top + 1
			next = min(next, o.right+1)
		}
	}
	return next, bottom > top
}
