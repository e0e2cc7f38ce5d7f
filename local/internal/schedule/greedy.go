package schedule

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/order"
)

// Ruiz and Stützle take out 4 jobs, and set the temperature to this part of the mean length.
const (
	ruined       = 4
	greedyWarmth = 0.04
)

// greedy is iterated greedy for the makespan of a flow shop: it takes a few jobs out of the
// order, puts each back at its best place, and then moves single jobs while that gains (Ruiz and
// Stützle, 2007). All places of one job are rated in the time of one schedule (Taillard, 1990).
type greedy struct {
	*line
	lengths [][]int64
	// mender seeks a feasible order while there is none.
	mender method
	// heads holds a row of zeros, and one for each place. Tails is one row.
	heads       [][]int64
	tails       []int64
	temperature float64

	jobs, trial, waiting []int32
	x                    *plan
	// current is the score of jobs, and known the part's gains when it was last looked at.
	current score
	known   int
	// offset is the cost beside the weighted makespan.
	offset int64
}

// newGreedy returns nil unless the line's lengths foretell the cost of some random orders.
func newGreedy(l *line, mender method) *greedy {
	const probes = 4
	lengths := l.Line.Lengths
	if lengths == nil || len(l.Costs) != 1 {
		return nil
	}
	n, stages := len(lengths), len(lengths[0])
	g := &greedy{line: l, lengths: lengths, mender: mender, x: l.newPlan(), known: nobody}
	g.heads = slices.Collect(slices.Chunk(make([]int64, (n+1)*stages), stages))
	g.tails = make([]int64, stages)
	for job, row := range lengths {
		g.jobs = append(g.jobs, int32(job))
		g.temperature += greedyWarmth * float64(l.Costs[0].Weight*total(row)) / float64(n*stages)
	}
	for probe := range probes {
		l.random.Shuffle(n, func(i, j int) { g.jobs[i], g.jobs[j] = g.jobs[j], g.jobs[i] })
		l.realise(g.x, g.jobs)
		offset := l.ownCost(g.x) - l.Costs[0].Weight*g.makespan(g.jobs)
		if probe > 0 && offset != g.offset {
			return nil
		}
		g.offset = offset
	}
	// The first order takes the longest jobs first (Nawaz, Enscore and Ham, 1983).
	slices.SortStableFunc(g.jobs, func(a, b int32) int { return cmp.Compare(total(lengths[b]), total(lengths[a])) })
	for _, job := range g.jobs {
		place, _ := g.bestPlace(g.trial, job)
		g.trial = slices.Insert(g.trial, place, job)
	}
	l.realise(g.x, g.trial)
	return g
}

func total(values []int64) (sum int64) {
	for _, v := range values {
		sum += v
	}
	return sum
}

// makespan also sets heads[k] to the ends of the first k jobs at each stage.
func (g *greedy) makespan(jobs []int32) (time int64) {
	for at, job := range jobs {
		lengths := g.lengths[job]
		before, row := g.heads[at][:len(lengths)], g.heads[at+1][:len(lengths)]
		time = 0
		for stage, length := range lengths {
			time = max(time, before[stage]) + length
			row[stage] = time
		}
	}
	g.meter.Charge(int64(len(jobs) * (2 + len(g.heads[0])*2/3)))
	return time
}

// bestPlace returns where a job makes an order shortest, and that makespan.
func (g *greedy) bestPlace(jobs []int32, job int32) (place int, least int64) {
	g.makespan(jobs)
	own := g.lengths[job]
	after := g.tails[:len(own)]
	clear(after)
	least = math.MaxInt64
	ties := 0
	for at := len(jobs); ; at-- {
		before := g.heads[at][:len(own)]
		var time, longest int64
		for stage, length := range own {
			time = max(time, before[stage]) + length
			longest = max(longest, time+after[stage])
		}
		if longest < least {
			place, least, ties = at, longest, 1
		} else if longest == least {
			if ties++; g.random.IntN(ties) == 0 {
				place = at
			}
		}
		if at == 0 {
			g.meter.Charge(int64(len(jobs) * (4 + len(own)*3/2)))
			return place, least
		}
		lengths := g.lengths[jobs[at-1]][:len(after)]
		time = 0
		for stage := len(after) - 1; stage >= 0; stage-- {
			time = max(time, after[stage]) + lengths[stage]
			after[stage] = time
		}
	}
}

// scoreOf asks the placer only if the makespan is not all, or the order may be the best.
func (g *greedy) scoreOf(jobs []int32, makespan int64) score {
	s := score{cost: g.offset + g.Costs[0].Weight*makespan}
	if g.judge != nil || s.beats(g.best.score) {
		g.realise(g.x, jobs)
		return g.x.score
	}
	return s
}

func (g *greedy) run(deadline int64) {
	if !g.best.feasible() {
		g.mender.run(deadline)
		return
	}
	if g.known != g.gains {
		g.read(g.best, g.trial)
		copy(g.x.free, g.best.free)
		if g.realise(g.x, g.trial); g.known == nobody || g.x.beats(g.current) {
			g.current = g.x.score
			copy(g.jobs, g.trial)
		}
	}
	for ok := true; ok; ok = g.before(deadline) {
		g.iterate()
	}
	g.known = g.gains
}

func (g *greedy) iterate() {
	jobs, out := g.trial, g.waiting[:0]
	copy(jobs, g.jobs)
	for range min(1+g.random.IntN(2*ruined-1), len(jobs)-1) {
		at := g.random.IntN(len(jobs))
		out = append(out, jobs[at])
		jobs = slices.Delete(jobs, at, at+1)
	}
	var makespan int64
	for _, job := range out {
		var place int
		place, makespan = g.bestPlace(jobs, job)
		jobs = slices.Insert(jobs, place, job)
	}
	g.trial, g.waiting = jobs, out
	result := g.scoreOf(jobs, makespan)
	if result.violation > g.current.violation {
		return
	}
	result = g.descend(jobs, makespan, result)
	if result.violation < g.current.violation || result.violation == g.current.violation && float64(result.cost-g.current.cost) <= g.temperature*g.random.ExpFloat64() {
		g.jobs, g.trial, g.current = g.trial, g.jobs, result
	}
}

// descend moves each job in turn to its best place, until a whole round has gained nothing.
func (g *greedy) descend(jobs []int32, makespan int64, result score) score {
	n := len(jobs)
	g.waiting = append(g.waiting[:0], jobs...)
	g.random.Shuffle(n, func(i, j int) { g.waiting[i], g.waiting[j] = g.waiting[j], g.waiting[i] })
	for turn, idle := 0, 0; idle < n; turn, idle = turn+1, idle+1 {
		job := g.waiting[turn%n]
		from := slices.Index(jobs, job)
		order.Shift(jobs, from, n-1)
		place, least := g.bestPlace(jobs[:n-1], job)
		if least == makespan && g.judge != nil {
			place = from
		}
		if order.Shift(jobs, n-1, place); least == makespan {
			continue
		}
		if moved := g.scoreOf(jobs, least); moved.beats(result) {
			result, makespan, idle = moved, least, 0
		} else {
			order.Shift(jobs, place, from)
		}
	}
	return result
}
