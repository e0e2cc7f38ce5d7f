package search

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// The choices of value speak of a view, and decisions of its variable. Where the scale is
// negative, the least value of the one is at the greatest of the other. All numbers in
// this file are values of the variable.

// decide returns an open decision on x, which is not fixed.
func (a *annotation) decide(x flat.View, choice string) lcg.Atom {
	first, last := a.end(x, false), a.end(x, true)
	middle := first + (last-first)/2
	switch choice {
	case "indomain_max":
		return a.before(x, last).Not()
	case "outdomain_min":
		return a.upTo(x, first).Not()
	case "outdomain_max":
		return a.before(x, last)
	case "indomain_split":
		return a.upTo(x, middle)
	case "indomain_reverse_split":
		return a.upTo(x, middle).Not()
	case "indomain_split_random":
		if a.random.IntN(2) == 0 {
			return a.upTo(x, middle).Not()
		}
		return a.upTo(x, middle)
	case "indomain_interval":
		return a.upTo(x, endOfInterval(a.valuesOf(x), middle))
	case "indomain_middle":
		return a.assign(x, nearest(a.valuesOf(x), middle))
	case "indomain_median":
		return a.assign(x, median(a.valuesOf(x), middle))
	case "outdomain_median":
		return a.exclude(x, median(a.valuesOf(x), middle))
	case "indomain_random":
		return a.assign(x, a.anyValue(x))
	case "outdomain_random":
		return a.exclude(x, a.anyValue(x))
	}
	return a.upTo(x, first)
}

// end returns the value at which the view is least, or greatest.
func (a *annotation) end(x flat.View, greatest bool) int64 {
	lo, hi := a.Bounds(x.Var)
	if greatest == (x.Scale > 0) {
		return hi
	}
	return lo
}

// upTo states that the view is at most what it is at a value.
func (a *annotation) upTo(x flat.View, value int64) lcg.Atom {
	if x.Scale > 0 {
		return a.AtMost(x.Var, value)
	}
	return a.AtMost(x.Var, value-1).Not()
}

// before states that the view is less than it is at a value.
func (a *annotation) before(x flat.View, value int64) lcg.Atom {
	x.Scale = -x.Scale
	return a.upTo(x, value).Not()
}

func (a *annotation) assign(x flat.View, value int64) lcg.Atom {
	atom, open := a.towards(x.Var, value)
	if !open {
		// Only a range that is too wide to list can have a hole here.
		return a.upTo(x, value)
	}
	a.aim.v, a.aim.value, a.aim.level, a.aim.conflicts = x.Var, value, a.Solver.Level()+1, a.Solver.Conflicts()
	return atom
}

// exclude cuts off one side of the domain with the value, if that has no literal.
func (a *annotation) exclude(x flat.View, value int64) lcg.Atom {
	if l, known := a.Equality(x.Var, value); known && a.Solver.Open(l.Atom()) {
		return l.Atom().Not()
	}
	if value == a.end(x, false) {
		return a.upTo(x, value).Not()
	}
	return a.before(x, value)
}

// valuesOf lists what is left of a domain, as the view rises, or nothing if that is too
// wide. The result is valid until the next call.
func (a *annotation) valuesOf(x flat.View) []int64 {
	lo, hi := a.Bounds(x.Var)
	left := a.Flat.Domains[x.Var].Intersect(csp.Range(lo, hi))
	if left.Size() > listedValues {
		return nil
	}
	a.Solver.Charge(100 + 10*int(left.Size()))
	a.values = a.values[:0]
	for value := range left.All() {
		if l, known := a.Equality(x.Var, value); !known || a.Solver.Open(l.Atom()) {
			a.values = append(a.values, value)
		}
	}
	if x.Scale < 0 {
		slices.Reverse(a.values)
	}
	return a.values
}

func (a *annotation) anyValue(x flat.View) int64 {
	if values := a.valuesOf(x); len(values) > 0 {
		return values[a.random.IntN(len(values))]
	}
	lo, hi := a.Bounds(x.Var)
	return lo + a.random.Int64N(hi-lo+1)
}

// endOfInterval returns the last value before the first hole, or else the middle.
func endOfInterval(values []int64, middle int64) int64 {
	for i := 1; i < len(values); i++ {
		if distance(values[i-1], values[i]) > 1 {
			return values[i-1]
		}
	}
	return middle
}

func nearest(values []int64, middle int64) int64 {
	if len(values) == 0 {
		return middle
	}
	// The mean of the bounds may lie between two integers, so the distance is to both bounds.
	first, last := values[0], values[len(values)-1]
	offset := func(value int64) int64 { return distance(distance(first, value), distance(value, last)) }
	return slices.MinFunc(values, func(x, y int64) int { return cmp.Compare(offset(x), offset(y)) })
}

func median(values []int64, middle int64) int64 {
	if len(values) == 0 {
		return middle
	}
	return values[(len(values)-1)/2]
}

func distance(x, y int64) int64 { return max(x-y, y-x) }
