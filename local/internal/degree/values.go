// Package degree measures how far a global constraint is from holding. Each
// measure is 0 exactly when the constraint holds, and falls as it gets nearer.
package degree

import (
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// sparsestCounts bounds the values per argument for which counts are an array.
const sparsestCounts = 64

// counts holds how often each value occurs among some arguments.
type counts struct {
	values []int64
	except csp.Domain
	span   csp.Interval
	dense  []int32
	sparse map[int64]int32
	work   int64 // of one update
}

func newCounts(values []int64, span csp.Interval, except csp.Domain) counts {
	c := counts{values: slices.Clone(values), except: except, span: span, work: 18}
	if span.Max-span.Min < sparsestCounts*int64(len(values)) {
		c.dense = make([]int32, span.Max-span.Min+1)
	} else {
		c.sparse, c.work = map[int64]int32{}, 130
	}
	return c
}

func (c *counts) of(value int64) int32 {
	if c.dense != nil {
		return c.dense[value-c.span.Min]
	}
	return c.sparse[value]
}

// add returns the new count. An excepted value is not counted.
func (c *counts) add(value int64, amount int32) (count int32, counted bool) {
	if c.except != nil && c.except.Contains(value) {
		return 0, false
	}
	count = c.of(value) + amount
	switch {
	case c.dense != nil:
		c.dense[value-c.span.Min] = count
	case count == 0:
		delete(c.sparse, value)
	default:
		c.sparse[value] = count
	}
	return count, true
}

// repeats counts the arguments that repeat the value of an earlier one.
type repeats struct {
	counts
	total int64
	// suspects holds arguments that repeated a value at the last scan, and blames the number
	// of calls since. In a long list, a scan for each call would cost more than the moves.
	suspects []int
	blames   int
}

// Repeats tracks allDifferent over arguments whose values lie in the span.
func Repeats(args []network.Node, span csp.Interval, except csp.Domain) network.Tracking {
	start := func(values []int64) network.Tracker {
		r := &repeats{counts: newCounts(values, span, except)}
		for _, value := range values {
			r.enter(value)
		}
		return r
	}
	return network.Tracking{Start: start, Args: args, Most: int64(len(args)), Step: 1}
}

func (r *repeats) enter(value int64) {
	if count, _ := r.add(value, 1); count > 1 {
		r.total++
	}
}

func (r *repeats) Update(slot int, value int64) int64 {
	if count, _ := r.add(r.values[slot], -1); count > 0 {
		r.total--
	}
	r.values[slot] = value
	r.enter(value)
	return r.work
}

func (r *repeats) Value() int64 { return r.total }

// unusedSamples bounds the search for a value that no argument has.
const unusedSamples = 8

func (r *repeats) Blame(random *rand.Rand) network.Blame {
	b := r.suspect(random)
	for tries := random.IntN(unusedSamples); tries > 0 && !b.Advised; tries-- {
		b.Value = r.span.Min + random.Int64N(r.span.Max-r.span.Min+1)
		b.Advised = r.of(b.Value) == 0
		b.Work += r.work
	}
	return b
}

func (r *repeats) suspect(random *rand.Rand) network.Blame {
	const argsPerBlame = 32
	if r.blames++; r.blames*argsPerBlame > len(r.values) {
		r.suspects = r.suspects[:0]
	}
	for len(r.suspects) > 0 {
		at, last := random.IntN(len(r.suspects)), len(r.suspects)-1
		if r.of(r.values[r.suspects[at]]) > 1 {
			return network.Blame{Slot: r.suspects[at], Work: 2 * r.work}
		}
		r.suspects[at], r.suspects = r.suspects[last], r.suspects[:last]
	}
	r.blames = 0
	for slot, value := range r.values {
		if r.of(value) > 1 {
			r.suspects = append(r.suspects, slot)
		}
	}
	b := network.Blame{Work: r.work * int64(len(r.values)) / 4}
	if len(r.suspects) > 0 {
		b.Slot = r.suspects[random.IntN(len(r.suspects))]
	}
	return b
}

// distinct counts the values in use. With a limit, which is the last argument, it
// counts instead the arguments that must change so that no more values are in use.
type distinct struct {
	counts
	used    int64
	ofCount []int64 // the number of values with each count
	limited bool
	limit   int64
}

// Distinct tracks the number of values outside except.
func Distinct(args []network.Node, span csp.Interval, except csp.Domain) network.Tracking {
	start := func(values []int64) network.Tracker { return newDistinct(values, span, except) }
	return network.Tracking{Start: start, Args: args, Most: int64(len(args)), Step: 1}
}

// Surplus tracks the degree of "Distinct is at most the limit". Unlike the
// number of values, it falls with each argument that leaves a rare value.
func Surplus(args []network.Node, limit network.Node, span csp.Interval, except csp.Domain) network.Tracking {
	start := func(values []int64) network.Tracker {
		d := newDistinct(values[:len(args)], span, except)
		d.limited, d.limit = true, values[len(args)]
		return d
	}
	return network.Tracking{Start: start, Args: append(slices.Clip(args), limit), Most: int64(len(args)) + 1, Step: 1}
}

func newDistinct(values []int64, span csp.Interval, except csp.Domain) *distinct {
	d := &distinct{counts: newCounts(values, span, except), ofCount: make([]int64, len(values)+1)}
	for _, value := range values {
		d.shift(value, 1)
	}
	return d
}

func (d *distinct) shift(value int64, amount int32) {
	count, counted := d.add(value, amount)
	if !counted {
		return
	}
	d.ofCount[count-amount]--
	d.ofCount[count]++
	d.used = -d.ofCount[0] // which started at 0, and has lost one for each value in use
}

func (d *distinct) Update(slot int, value int64) int64 {
	if slot == len(d.values) {
		d.limit = value
		return d.work
	}
	d.shift(d.values[slot], -1)
	d.shift(value, 1)
	d.values[slot] = value
	return 2 * d.work
}

func (d *distinct) Value() int64 {
	if !d.limited {
		return d.used
	}
	changes, _ := d.rarest(d.used - max(d.limit, 0))
	if d.limit < 0 {
		changes++
	}
	return changes
}

// rarest returns the occurrences of that many rarest values, and the most of any one.
func (d *distinct) rarest(values int64) (total int64, most int32) {
	for values > 0 {
		most++
		taken := min(values, d.ofCount[most])
		total += taken * int64(most)
		values -= taken
	}
	return total, most
}

func (d *distinct) Blame(random *rand.Rand) network.Blame {
	if len(d.values) == 0 {
		return network.Blame{}
	}
	_, most := d.rarest(min(d.used, 1+random.Int64N(2)))
	b := network.Blame{Slot: random.IntN(len(d.values))}
	for tries := len(d.values); tries > 0 && d.of(d.values[b.Slot]) > most; tries-- {
		b.Slot = (b.Slot + 1) % len(d.values)
		b.Work += d.work / 3
	}
	b.Value, b.Advised = d.values[random.IntN(len(d.values))], true
	return b
}
