package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// resource states that the energy of the tasks, height times length, fits between
// the first start and the last end. Without heights, each is 1.
func (z *linearizer) resource(starts, lengths, heights []flat.Var, limit affine) {
	if len(starts) == 0 {
		return
	}
	_, capacity := z.extentOf(limit)
	p := &busyTimes{capacity: capacity}
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	for i, v := range starts {
		length, height := z.variable(lengths[i]), constant(1)
		if heights != nil {
			height = z.variable(heights[i])
		}
		earliest, latest := z.model.Bounds(v)
		shortest, longest := z.extentOf(length)
		lowest, _ := z.extentOf(height)
		first, last = min(first, earliest), max(last, latest+longest)
		// The energy is at least this, as (length - shortest)(height - lowest) >= 0.
		z.add(lowest, length)
		z.add(shortest, height)
		z.add(-lowest, constant(shortest))
		if shortest > 0 && lowest > 0 {
			p.tasks = append(p.tasks, task{z.pinned(z.variable(v)), shortest, lowest})
		}
	}
	z.add(first-last, limit)
	z.atMost(0)
	if len(p.tasks) > 1 && capacity > 0 {
		z.separators = append(z.separators, p)
	}
}

// busyTimes cuts off points where tasks start too early together (Queyranne 1993).
// Tasks of total energy E that start from time r on fill a capacity C no faster
// than as a block of length E/C. So their midpoints, weighted by energy, average
// at least r + E/2C.
type busyTimes struct {
	tasks    []task
	capacity int64
}

// task is the part that a task is sure to occupy.
type task struct {
	start          affine
	length, height int64
}

// releaseTimes is about how many values of r are tried.
const releaseTimes = 8

func (p *busyTimes) separate(c *cutter) {
	midpoint := func(t task) float64 { return t.start.at(c.point) + float64(t.length)/2 }
	slices.SortStableFunc(p.tasks, func(a, b task) int { return cmp.Compare(midpoint(a), midpoint(b)) })
	releases := make([]int64, len(p.tasks))
	for i, t := range p.tasks {
		releases[i], _ = c.extentOf(t.start)
	}
	c.solver.Charge(300 * len(p.tasks))
	distinct := slices.Compact(slices.Sorted(slices.Values(releases)))
	for k := 0; k < len(distinct); k += 1 + len(distinct)/releaseTimes {
		release := distinct[k]
		var tasks []task
		var total, moment, squares, worst float64
		count := 0
		for i, t := range p.tasks {
			if releases[i] < release {
				continue
			}
			tasks = append(tasks, t)
			energy := float64(t.length) * float64(t.height)
			total, squares = total+energy, squares+energy*energy
			moment += energy * (midpoint(t) - float64(release))
			if miss := (total*total/float64(2*p.capacity) - moment) / math.Sqrt(squares); miss > worst {
				worst, count = miss, len(tasks)
			}
		}
		if count > 0 {
			p.cut(c, tasks[:count], release)
		}
	}
}

// cut proposes C·sum(energy·(2·start + length - 2r)) >= E².
func (p *busyTimes) cut(c *cutter, tasks []task, release int64) {
	var total int64
	for _, t := range tasks {
		energy := c.mulAdd(t.length, t.height, 0)
		total = c.mulAdd(1, energy, total)
		weight := c.mulAdd(p.capacity, energy, 0)
		c.add(2*weight, t.start)
		c.add(weight, constant(t.length-2*release))
	}
	c.propose(c.between(c.mulAdd(total, total, 0), open))
}
