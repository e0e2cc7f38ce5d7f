package csp

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// MaxValue bounds the magnitude of every value, expression and sum in a model.
// It leaves solvers room to subtract one such quantity from another in 64 bits.
const MaxValue = 1<<61 - 1

// Interval is the integers from Min to Max, both included.
type Interval struct {
	Min, Max int64
}

// Domain is a set of integers: non-empty intervals in increasing order, with a
// gap between neighbours. Domains are shared, so never change one in place.
type Domain []Interval

// Range returns the domain lo..hi, which is empty when lo exceeds hi.
func Range(lo, hi int64) Domain {
	if lo > hi {
		return nil
	}
	return Domain{{lo, hi}}
}

// Values returns the domain of the given values, in any order.
func Values(values ...int64) Domain {
	intervals := make([]Interval, len(values))
	for i, v := range values {
		intervals[i] = Interval{v, v}
	}
	return merge(intervals)
}

// Union returns the domain that the given intervals cover, in any order.
func Union(intervals ...Interval) Domain {
	return merge(slices.Clone(intervals))
}

func merge(intervals []Interval) Domain {
	slices.SortFunc(intervals, func(a, b Interval) int { return cmp.Compare(a.Min, b.Min) })
	d := intervals[:0]
	for _, next := range intervals {
		last := len(d) - 1
		switch {
		case next.Min > next.Max:
		case last >= 0 && (next.Min <= d[last].Max || next.Min-1 == d[last].Max):
			d[last].Max = max(d[last].Max, next.Max)
		default:
			d = append(d, next)
		}
	}
	return slices.Clip(d)
}

// Min returns the least value of a non-empty domain.
func (d Domain) Min() int64 { return d[0].Min }

// Max returns the greatest value of a non-empty domain.
func (d Domain) Max() int64 { return d[len(d)-1].Max }

// Size returns the number of values.
func (d Domain) Size() int64 {
	var n int64
	for _, in := range d {
		n += in.Max - in.Min + 1
	}
	return n
}

// Contains reports whether v is in the domain.
func (d Domain) Contains(v int64) bool {
	if len(d) == 1 {
		return d[0].Min <= v && v <= d[0].Max
	}
	i := sort.Search(len(d), func(i int) bool { return d[i].Max >= v })
	return i < len(d) && d[i].Min <= v
}

// All yields the values in increasing order.
func (d Domain) All() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, in := range d {
			for v := in.Min; v < in.Max; v++ {
				if !yield(v) {
					return
				}
			}
			if !yield(in.Max) {
				return
			}
		}
	}
}

// Intersect returns the values that are in both domains.
func (d Domain) Intersect(other Domain) Domain {
	var both Domain
	for len(d) > 0 && len(other) > 0 {
		if lo, hi := max(d[0].Min, other[0].Min), min(d[0].Max, other[0].Max); lo <= hi {
			both = append(both, Interval{lo, hi})
		}
		if d[0].Max < other[0].Max {
			d = d[1:]
		} else {
			other = other[1:]
		}
	}
	return both
}

// Without returns the values of d that are not in other.
func (d Domain) Without(other Domain) Domain {
	gaps := make(Domain, 0, len(other)+1)
	from := int64(math.MinInt64)
	for _, in := range other {
		if in.Min > from {
			gaps = append(gaps, Interval{from, in.Min - 1})
		}
		if in.Max == math.MaxInt64 {
			return d.Intersect(gaps)
		}
		from = in.Max + 1
	}
	return d.Intersect(append(gaps, Interval{from, math.MaxInt64}))
}

// String spells the domain as XCSP3 does, such as "1 2 5..9".
func (d Domain) String() string {
	words := make([]string, len(d))
	for i, in := range d {
		words[i] = strconv.FormatInt(in.Min, 10)
		switch in.Max - in.Min {
		case 0:
		case 1:
			words[i] += " " + strconv.FormatInt(in.Max, 10)
		default:
			words[i] += ".." + strconv.FormatInt(in.Max, 10)
		}
	}
	return strings.Join(words, " ")
}
