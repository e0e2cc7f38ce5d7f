package degree

import (
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/serial"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// taskArgs is the number of arguments for a task: its origin, length and height.
const taskArgs = 3

// overload adds up, over all times, the load above a capacity.
type overload struct {
	tasks    []int64
	capacity int64
	profile  serial.Profile
	// duration is for how long the load is too high. The area may wrap round, but only as far as
	// it later wraps back.
	duration, area int64
}

// Overload tracks a cumulative whose capacity is the last argument.
func Overload(args []network.Node, step float64, charge func(int64)) network.Tracking {
	start := func(values []int64) network.Tracker {
		last := len(values) - 1
		o := &overload{tasks: slices.Clone(values[:last]), capacity: values[last]}
		for at := 0; at < last; at += taskArgs {
			charge(o.load(at, 1))
		}
		return o
	}
	return network.Tracking{Start: start, Args: args, Most: network.MaxDegree, Step: step}
}

func (o *overload) during(at int) csp.Interval {
	return csp.Interval{Min: o.tasks[at], Max: o.tasks[at] + o.tasks[at+1] - 1}
}

func (o *overload) excess(load int64) int64 { return max(load-max(o.capacity, 0), 0) }

// book accounts for a change of the excess during a stretch.
func (o *overload) book(stretch csp.Interval, before, after int64) {
	length := stretch.Max - stretch.Min + 1
	o.duration += length * (min(after, 1) - min(before, 1))
	o.area += length * (after - before)
}

func (o *overload) load(at int, sign int64) (work int64) {
	height := sign * o.tasks[at+2]
	if height == 0 || o.tasks[at+1] <= 0 {
		return 5
	}
	work = 70 + int64(o.profile.Len())/8
	o.profile.Loads(o.during(at), func(stretch csp.Interval, load int64) bool {
		o.book(stretch, o.excess(load), o.excess(load+height))
		work += 5
		return true
	})
	o.profile.Add(o.tasks[at], o.tasks[at+1], height)
	return work
}

func (o *overload) Update(slot int, value int64) int64 {
	if slot == len(o.tasks) {
		o.capacity, o.duration, o.area = value, 0, 0
		o.profile.Loads(csp.Interval{Min: -network.Infinity, Max: network.Infinity}, func(stretch csp.Interval, load int64) bool {
			o.book(stretch, 0, o.excess(load))
			return true
		})
		return 10 + 5*int64(o.profile.Len())
	}
	at := slot - slot%taskArgs
	work := o.load(at, -1)
	o.tasks[slot] = value
	return work + o.load(at, 1)
}

// Value counts a negative capacity once, for the time after the last task.
func (o *overload) Value() int64 {
	if o.area < o.duration || o.area > network.MaxDegree {
		return network.MaxDegree
	}
	return min(o.area+max(-o.capacity, 0), network.MaxDegree)
}

// Blame advises to move a task off an overloaded time, or now and then to raise the capacity.
func (o *overload) Blame(random *rand.Rand) network.Blame {
	const capacityOdds = 16
	if o.duration == 0 || random.IntN(capacityOdds) == 0 {
		return network.Blame{Slot: len(o.tasks), Value: max(o.capacity+1, 0), Advised: true}
	}
	b := network.Blame{Slot: taskArgs * random.IntN(len(o.tasks)/taskArgs)}
	for range len(o.tasks) / taskArgs {
		b.Slot = (b.Slot + taskArgs) % len(o.tasks)
		if b.Work += 5; o.tasks[b.Slot+1] <= 0 || o.tasks[b.Slot+2] <= 0 {
			continue
		}
		var crowded csp.Interval
		found := false
		o.profile.Loads(o.during(b.Slot), func(stretch csp.Interval, load int64) bool {
			b.Work += 20
			if o.excess(load) == 0 {
				return !found
			}
			if !found {
				crowded, found = stretch, true
			}
			crowded.Max = stretch.Max
			return true
		})
		if !found {
			continue
		}
		switch random.IntN(4) {
		case 0:
			b.Value, b.Advised = crowded.Min-o.tasks[b.Slot+1], true
		case 1:
			b.Value, b.Advised = crowded.Max+1, true
		case 2:
			b.Slot += random.IntN(taskArgs)
		}
		break
	}
	return b
}
