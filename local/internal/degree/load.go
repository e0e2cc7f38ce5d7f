package degree

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// taskArgs is the number of arguments for a task: its origin, length and height.
const taskArgs = 3

// overload adds up, over all times, the load above a capacity.
type overload struct {
	tasks []int64
	first int64
	// excess is the load less the capacity, at each time from first on.
	excess []int64
	total  int64
}

// Overload tracks a cumulative with a fixed capacity that is not negative, by
// its load at each time of the horizon.
func Overload(tasks []network.Node, capacity int64, horizon csp.Interval, step float64, charge func(int64)) network.Tracking {
	start := func(values []int64) network.Tracker {
		o := &overload{tasks: slices.Clone(values), first: horizon.Min}
		o.excess = slices.Repeat([]int64{-capacity}, int(horizon.Max-horizon.Min+1))
		for at := 0; at < len(values); at += taskArgs {
			charge(o.load(at, 1))
		}
		return o
	}
	return network.Tracking{Start: start, Args: tasks, Most: network.MaxDegree, Step: step}
}

func (o *overload) during(at int) []int64 {
	from := o.tasks[at] - o.first
	return o.excess[from : from+max(o.tasks[at+1], 0)]
}

func (o *overload) load(at int, sign int64) (work int64) {
	height := sign * o.tasks[at+2]
	if height == 0 {
		return 5
	}
	times, total := o.during(at), o.total
	for t, excess := range times {
		times[t] = excess + height
		total += max(excess+height, 0) - max(excess, 0)
	}
	o.total = total
	return 10 + 3*int64(len(times))/2
}

func (o *overload) Update(slot int, value int64) int64 {
	at := slot - slot%taskArgs
	work := o.load(at, -1)
	o.tasks[slot] = value
	return work + o.load(at, 1)
}

func (o *overload) Value() int64 { return min(o.total, network.MaxDegree) }

// Blame advises to move a task off an overloaded time.
func (o *overload) Blame(random *rand.Rand) network.Blame {
	b := network.Blame{Slot: taskArgs * random.IntN(len(o.tasks)/taskArgs)}
	for range len(o.tasks) / taskArgs {
		b.Slot = (b.Slot + taskArgs) % len(o.tasks)
		times := o.during(b.Slot)
		b.Work += 5 + int64(len(times))
		t := slices.IndexFunc(times, func(excess int64) bool { return excess > 0 })
		if t < 0 || o.tasks[b.Slot+2] <= 0 {
			continue
		}
		switch origin := o.tasks[b.Slot]; random.IntN(4) {
		case 0:
			b.Value, b.Advised = origin+int64(t-len(times)), true
		case 1:
			for t < len(times) && times[t] > 0 {
				t++
			}
			b.Value, b.Advised = origin+int64(t), true
		case 2:
			b.Slot += random.IntN(taskArgs)
		}
		break
	}
	return b
}

// SweptOverload returns the function for the load above a capacity, which is the last
// argument. It sorts the tasks' starts and ends, and so suits any horizon.
func SweptOverload() network.Func {
	const largestFactor = 1 << 20
	type change struct{ time, height int64 }
	var changes []change
	return func(args []int64) (total, work int64) {
		tasks, capacity := args[:len(args)-1], args[len(args)-1]
		changes = changes[:0]
		for at := 0; at < len(tasks); at += taskArgs {
			if origin, length, height := tasks[at], tasks[at+1], tasks[at+2]; length > 0 && height != 0 {
				changes = append(changes, change{origin, height}, change{origin + length, -height})
			}
		}
		slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.time, b.time) })
		total = min(max(-capacity, 0), network.MaxDegree)
		var load int64
		for i := 0; i+1 < len(changes); i++ {
			load += changes[i].height
			excess, duration := max(load-capacity, 0), changes[i+1].time-changes[i].time
			total = min(total+min(excess, largestFactor)*min(duration, largestFactor), network.MaxDegree)
		}
		return total, int64(len(tasks) + 8*len(changes)*bits.Len(uint(len(changes))))
	}
}
