package packing

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/order"
)

// box is a box in the placement at hand. Its dimensions are turned so that 0 is up.
type box struct {
	origin, size point
	// lo and hi bound the origin.
	lo, hi point
}

func (b *box) end(d int) int64 { return b.origin[d] + b.size[d] }

func (b *box) overlaps(origin, size *point) bool {
	for d := mostDimensions - 1; d >= 0; d-- {
		if origin[d] >= b.end(d) || b.origin[d] >= origin[d]+size[d] {
			return false
		}
	}
	return true
}

// rule fills the lowest free corner with the first box that fits there, and prefers one
// that closes the gap beside it (Burke, Kendall and Whitwell, "A new placement heuristic
// for the orthogonal stock-cutting problem", 2004).
type rule struct {
	*move.Mover
	dimensions int
	sides      [][]side
	// up is the model's dimension that is filled last.
	up int

	boxes []box
	floor point
	// corners is sorted with the lowest last.
	corners []point
	// standing holds the boxes that reach above the last corner, ahead those of them that
	// could hinder a box at that corner, and waiting those that are not placed.
	standing, ahead, waiting []int32
	steps                    []move.Step
}

func (r *rule) side(i int32, d int) *side { return &r.sides[i][(r.up+d)%r.dimensions] }

func (r *rule) measure() {
	for i := range r.boxes {
		b := box{size: point{1, 1, 1}}
		for d := range r.dimensions {
			s := r.side(int32(i), d)
			b.size[d], b.lo[d], b.hi[d] = max(r.Net.Evaluate(s.length), 0), s.domain.Min(), s.domain.Max()
			for _, limit := range s.limits {
				b.hi[d] = min(b.hi[d], r.Net.Evaluate(limit))
			}
			if i == 0 || b.lo[d] < r.floor[d] {
				r.floor[d] = b.lo[d]
			}
		}
		r.boxes[i] = b
	}
	r.Meter.Charge(40 * int64(len(r.boxes)))
}

// sorted returns the boxes by a key.
func (r *rule) sorted(key func(i int32) float64) []int32 {
	list, keys := make([]int32, len(r.boxes)), make([]float64, len(r.boxes))
	for i := range list {
		list[i], keys[i] = int32(i), key(int32(i))
	}
	r.Meter.Charge(200 * int64(len(list)))
	slices.SortStableFunc(list, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	return list
}

// First builds upwards in the dimension that the objective cares about, if it can tell,
// and otherwise in each in turn. It takes the tallest, widest or largest boxes first.
func (r *rule) First(attempt int) []int32 {
	r.up = (r.dimensions - 1 + attempt) % r.dimensions
	if d, ok := r.costlyDimension(); ok {
		r.up = d
	}
	r.measure()
	return r.sorted(func(i int32) float64 {
		size := r.boxes[i].size
		tall, wide := float64(size[0]), float64(size[1])*float64(size[2])
		return -[]float64{tall + wide/(1+wide), tall * wide, wide}[attempt%3]
	})
}

// costlyDimension finds the one dimension in which the objective would move boxes.
func (r *rule) costlyDimension() (dimension int, ok bool) {
	const questions = 16
	least, _ := r.Net.Bounds(r.Cost)
	dimension = -1
	frozen := r.Frozen
	r.Frozen = nil
	defer func() { r.Frozen = frozen }()
	for range questions {
		step, ok := r.Advice(r.Cost, least)
		for _, sides := range r.sides {
			d := slices.IndexFunc(sides, func(s side) bool { return ok && s.input == step.Input })
			if d >= 0 && dimension >= 0 && d != dimension {
				return 0, false
			}
			dimension = max(dimension, d)
		}
	}
	r.Meter.Charge(10 * questions * int64(len(r.sides)))
	return dimension, dimension >= 0
}

func (r *rule) Read() []int32 {
	return r.sorted(func(i int32) float64 {
		if s := r.side(i, 0); s.input >= 0 {
			return float64(r.Value(s.input))
		}
		return 0
	})
}

func (r *rule) Vary(list []int32) {
	i, j := r.Random.IntN(len(list)), r.Random.IntN(len(list))
	if r.Random.IntN(2) == 0 {
		list[i], list[j] = list[j], list[i]
	} else {
		order.Shift(list, i, j)
	}
}

func (r *rule) Place(list []int32) (missed float64) {
	r.measure()
	r.corners, r.standing, r.waiting = r.corners[:0], r.standing[:0], r.waiting[:0]
	for _, i := range list {
		if b := &r.boxes[i]; b.lo == b.hi {
			r.put(i, b.lo)
		} else {
			r.waiting = append(r.waiting, i)
			r.addCorner(b.lo)
		}
	}
	for len(r.waiting) > 0 && len(r.corners) > 0 {
		corner := r.corners[len(r.corners)-1]
		r.corners = r.corners[:len(r.corners)-1]
		r.fill(corner)
	}
	for _, i := range r.waiting {
		b := &r.boxes[i]
		b.origin = b.hi
		missed += float64(b.size[0]) * float64(b.size[1]) * float64(b.size[2])
	}
	return missed
}

func (r *rule) addCorner(p point) {
	at, known := slices.BinarySearchFunc(r.corners, p, func(a, b point) int {
		return cmp.Or(cmp.Compare(b[0], a[0]), cmp.Compare(b[2], a[2]), cmp.Compare(b[1], a[1]))
	})
	if r.Meter.Charge(80 + int64(len(r.corners)-at)); !known {
		r.corners = slices.Insert(r.corners, at, p)
	}
}

func (r *rule) put(i int32, origin point) {
	r.boxes[i].origin = origin
	r.standing = append(r.standing, i)
	for d := range r.dimensions {
		corner := origin
		corner[d] = r.boxes[i].end(d)
		r.addCorner(corner)
	}
}

// fill puts a box at a corner, or as far to its left as is free.
func (r *rule) fill(corner point) {
	r.standing = slices.DeleteFunc(r.standing, func(i int32) bool { return r.boxes[i].end(0) <= corner[0] })
	r.Meter.Charge(30 + 20*int64(len(r.standing)))
	left, right := r.floor[1], int64(1<<62)
	for _, i := range r.standing {
		switch b := &r.boxes[i]; {
		case b.origin[0] > corner[0] || b.origin[2] > corner[2] || b.end(2) <= corner[2]:
		case b.end(1) <= corner[1]:
			left = max(left, b.end(1))
		case b.origin[1] <= corner[1]:
			return
		default:
			right = min(right, b.origin[1])
		}
	}
	r.ahead = r.ahead[:0]
	for _, i := range r.standing {
		if b := &r.boxes[i]; b.end(1) > left && b.origin[1] < right && b.end(2) > corner[2] {
			r.ahead = append(r.ahead, i)
		}
	}
	// The box that closes the gap is sought among this many that fit.
	const lookahead = 12
	chosen, fitting := -1, 0
	var origin point
	for at, i := range r.waiting {
		b := &r.boxes[i]
		if r.Meter.Add(3); b.size[1] > right-left {
			continue
		}
		here := point{corner[0], max(left, b.lo[1]), corner[2]}
		if here[1]+b.size[1] > right || !r.fits(i, &here) {
			continue
		}
		closes := here[1]+b.size[1] == right || here[1] == b.hi[1]
		if chosen < 0 || closes {
			chosen, origin = at, here
		}
		if fitting++; closes || fitting == lookahead {
			break
		}
	}
	if chosen >= 0 {
		r.put(r.waiting[chosen], origin)
		r.waiting = slices.Delete(r.waiting, chosen, chosen+1)
	}
}

func (r *rule) fits(i int32, origin *point) bool {
	b := &r.boxes[i]
	r.Meter.Add(5)
	for d := range r.dimensions {
		if origin[d] < b.lo[d] || origin[d] > b.hi[d] {
			return false
		}
	}
	for _, other := range r.ahead {
		if r.Meter.Add(5); r.boxes[other].overlaps(origin, &b.size) {
			return false
		}
	}
	for d := range r.dimensions {
		if r.Meter.Add(8); !r.side(i, d).domain.Contains(origin[d]) {
			return false
		}
	}
	return true
}

func (r *rule) Steps() []move.Step {
	r.steps = r.steps[:0]
	for i := range r.boxes {
		for d := range r.dimensions {
			if s, origin := r.side(int32(i), d), r.boxes[i].origin[d]; s.input >= 0 {
				r.steps = append(r.steps, move.Step{Input: s.input, Value: move.Snap(s.domain, origin, origin)})
			}
		}
	}
	return r.steps
}
